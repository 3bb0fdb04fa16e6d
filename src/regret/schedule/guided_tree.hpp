#pragma once

#include <functional>

#include "kernel/swap_search.hpp"
#include "regret/schedule/prolongation.hpp"

// Branch and bound on a level that is too large to price node by node. A coarse level with the same
// sites finds each node's prices, and one scan of the full level proves what they are worth. Each
// node hands its children the difference between the two levels' gains, so their prices allow for
// it.
namespace univclust::regret {

struct GuidedProblem {
  const Level& full;
  const CoarseLevel& coarse;                              // with every site of the full level
  const Table& lists;                                     // the coarse level's
  const CoarseProblem& problem;                           // its pricing may be empty
  std::function<double(const Sites&, Budget&)> total_of;  // a choice's, on the full level
  std::function<double(double best)> enough;              // the bound that will do
};

struct GuidedBound {
  double bound;          // on the full level's least total
  kernel::Choice best;   // with its total there
  bool ran_out_of_work;  // and a finer level would only take more
};

GuidedBound bound_by_guided_tree(const GuidedProblem& task, Budget& budget);

}  // namespace univclust::regret
