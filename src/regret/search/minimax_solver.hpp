#pragma once

#include <optional>

#include "regret/search/plan_tree.hpp"

// Finding the plan of least regret, and bounding that minimum. Every worst case that turns up
// becomes a cut, which bounds the regret of all plans from below, and goes into a pool. The plan
// search swaps sites until no cut rejects the plan, and then looks for a new worst case. Beside it,
// a zero-sum game between plans and cuts finds a mixture of cuts whose least average, a kernel
// problem, bounds the minimum regret. Once that game has converged, a tree of plans branches on
// sites and adapts the mixture in each node. Only a plan that an audit has bounded is returned.
namespace univclust::regret {

// Minimises regret on one level, in rounds. Plan and bounds are valid after any round, however it
// ended, and never get worse.
class MinimaxSolver {
 public:
  // With `goal.branch` off it only searches and finds prices, which is all a coarse level is for.
  // The last start is the best plan for the nominal scenario.
  MinimaxSolver(Uncertainty& uncertainty, Neighbours neighbours, const Vector<Sites>& starts,
                const AuditGoal& goal, std::size_t most_cuts, std::uint64_t seed, Budget& budget);
  MinimaxSolver(const MinimaxSolver&) = delete;
  MinimaxSolver& operator=(const MinimaxSolver&) = delete;

  void run_round(Budget& budget);

  const Sites& plan() const { return best_.sites(); }
  const RegretBounds& bounds() const { return best_.bounds(); }
  const MixtureBound& mixture_bound() const { return mixed_; }
  const CutPool& pool() const { return state_.pool; }
  const Neighbours& neighbours() const { return state_.neighbours; }
  Regret min_regret_lower() const;
  bool is_branching() const { return tree_.has_value(); }
  bool finished() const {
    return min_regret_lower() >= best_.cutoff() || (tree_ && tree_->empty());
  }

 private:
  void search_and_mix(Budget& budget);
  void keep(const MixtureBound& mixed);
  void bound_by_plan_and_rival(Budget& budget);
  void narrow_wide_ratio(Budget& budget);

  std::size_t most_cuts_;
  std::optional<RatedPlan> nominal_;  // until its first cuts have been tried
  Sites mixed_plan_;                  // the last plan whose were
  SearchState state_;
  AuditedPlan best_;
  MixtureBound mixed_;      // the one that proves most
  MixtureBound promising_;  // and the one that might
  bool mixture_converged_ = false;
  int idle_searches_ = 0;
  std::optional<PlanTree> tree_;
};

}  // namespace univclust::regret
