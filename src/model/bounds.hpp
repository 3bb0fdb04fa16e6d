#pragma once

#include <algorithm>
#include <utility>

#include "model/instance.hpp"

namespace univclust {

// Bounds count as met when they differ by at most this share of the plan's cost.
inline constexpr double kOptimalityTolerance = 1e-7;

// What is proved about one plan's regret.
struct Audit {
  double lower = 0;  // the plan regrets this much in its worst scenario against `rival`
  double upper = kInfinity;
  Plan rival;
};

// Keeps the better of each bound from two audits of one plan.
inline void narrow(Audit& audit, Audit other) {
  audit.upper = std::min(audit.upper, other.upper);
  if (other.lower <= audit.lower) return;
  audit.lower = other.lower;
  audit.rival = std::move(other.rival);
}

struct BoundedPlan {
  Plan plan;
  Audit regret;
  double min_regret_lower = 0;
};

}  // namespace univclust
