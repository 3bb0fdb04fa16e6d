#pragma once

#include <optional>

#include "median/frontier.hpp"
#include "regret/pool.hpp"

namespace univclust::regret {

struct PlanHint {
  Mixture mixture;
  Field prices;
};

using PlanNode = median::Node<PlanHint>;

// What became of a set of plans. Bounds are on totals of cuts: regretᵖ for a norm.
struct PlanExpansion {
  double discarded = kInfinity;  // holds for the plans ruled out
  // Plans that no cut refutes. Without a branch site, they are all that is left of the node.
  Vector<Sites> survivors;
  std::optional<Index> branch_site;
  Vector<CutPointer> useful_cuts;
};

// Rules out what it can of the node's plans as having a total of at least `enough` under some cut
// or mixture of cuts, and updates the node's bound, states and hint.
PlanExpansion expand_plans(const Neighbours& neighbours, Pool pool, double enough, PlanNode& node,
                           Budget& budget);

}  // namespace univclust::regret
