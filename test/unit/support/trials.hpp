#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "support/specimen.hpp"

namespace univclust::test {

// Runs `trial` on seeds from 0 and stops at the first that fails. UNIVCLUST_TRIALS=n runs n times
// as many, and UNIVCLUST_SEED=s runs that seed alone.
template <typename Trial>
void for_seeds(std::uint64_t count, const Trial& trial) {
  const auto setting = [](const char* name, std::uint64_t fallback) -> std::uint64_t {
    const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe)
    return text == nullptr ? fallback : std::stoull(text);
  };
  const std::uint64_t last = setting("UNIVCLUST_SEED", count * setting("UNIVCLUST_TRIALS", 1) - 1);
  for (std::uint64_t seed = setting("UNIVCLUST_SEED", 0); seed <= last; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    EXPECT_NO_THROW(trial(seed));
    if (testing::Test::HasFailure()) return;
  }
}

// A suite that runs once for each of all_objectives().
class PerObjective : public testing::TestWithParam<NamedObjective> {
 public:
  static std::string name_of(const testing::TestParamInfo<NamedObjective>& info) {
    return info.param.name;
  }

 protected:
  static const Objective& objective() { return GetParam().objective; }
};

}  // namespace univclust::test
