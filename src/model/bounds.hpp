#pragma once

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

struct BoundedPlan {
  Plan plan;
  Audit regret;
  double min_regret_lower = 0;
};

}  // namespace univclust
