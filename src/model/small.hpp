#pragma once

#include <algorithm>
#include <cstddef>

namespace univclust {

// Whether `auto` goes on to a proof, whatever that takes. It leaves a margin over the 100,000
// plans and 1,000 clients that the manual promises.
inline bool is_small_problem(std::size_t clients, std::size_t sites, std::size_t slots) {
  constexpr double kMostPlans = 150e3;
  constexpr std::size_t kMostClients = 1500;
  double plans = 1;
  for (std::size_t pick = 0; pick < std::min(slots, sites - slots) && plans <= kMostPlans; ++pick) {
    plans *= static_cast<double>(sites - pick) / static_cast<double>(pick + 1);
  }
  return plans <= kMostPlans && clients <= kMostClients;
}

}  // namespace univclust
