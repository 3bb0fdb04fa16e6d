#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>

namespace univclust {

// The standard fixes the engine's output but not the distributions', so those are spelled out.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t next() { return engine_(); }
  std::size_t below(std::size_t count) { return engine_() % count; }
  double unit() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

  template <typename Range>
  void shuffle(Range& items) {
    for (std::size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[below(count)]);
    }
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace univclust
