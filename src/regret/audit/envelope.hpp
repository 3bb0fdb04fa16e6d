#pragma once

#include <cstddef>
#include <span>

#include "kernel/level.hpp"

namespace univclust::regret {

// A fact about one plan: in every scenario and against every rival,
//   plan's sum − slope × rival's sum ≤ lead,
// where a sum is of weighted costs.
struct Line {
  double slope;
  double lead;
};

// The range of the plan's sum over the scenarios that can be worst. No rival serves a client better
// than its nearest candidate does, so a client who has that needs only its least weight.
struct SumRange {
  double least;
  double most;
};

SumRange sum_range(const Level& level, const Field& plan);

// The highest regret that the lines allow for one value of the plan's sum.
struct EnvelopePoint {
  double plan_sum = 0;
  double rival_sum = 0;
  Regret regret{};
  std::size_t line = 0;  // the one that sets rival_sum
};

EnvelopePoint envelope_at(const Units& units, std::span<const Line> lines, double plan_sum);

// The change in a lead that moves the regret by about this much, where the plan has that sum.
double lead_for(const Units& units, Regret change, double plan_sum);

// An upper bound on the plan's regret. The lines fence in a polygon of pairs of sums, and regret is
// quasi-convex in such a pair, so its maximum is at a corner. There is at least one line.
EnvelopePoint envelope_peak(const Units& units, std::span<const Line> lines, const SumRange& range);

}  // namespace univclust::regret
