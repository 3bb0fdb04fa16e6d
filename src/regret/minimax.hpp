#pragma once

#include <optional>

#include "regret/auditor.hpp"
#include "regret/mixed_rival.hpp"
#include "regret/plan_node.hpp"

namespace univclust::regret {

// Minimises regret on one level, in rounds. Plan and bounds are valid after any round, however it
// ended, and never get worse.
class Minimax {
 public:
  // With `goal.branch` off it only searches and finds prices, which is all a coarse level is for.
  Minimax(Neighbours neighbours, const Vector<Sites>& starts, const AuditGoal& goal,
          std::size_t most_cuts, std::uint64_t seed, Budget& budget);

  void run_round(Budget& budget);

  const Sites& plan() const { return plan_; }
  const Verdict& verdict() const { return verdict_; }
  const MixedRival& mixed_rival() const { return mixed_; }
  const Pool& pool() const { return pool_; }
  const Neighbours& neighbours() const { return neighbours_; }
  double min_regret_lower() const;
  bool finished() const { return min_regret_lower() >= enough() || (tree_ && tree_->empty()); }

 private:
  const Units& units() const { return neighbours_.level().units; }
  // A plan with this much regret is no better than ours, to the tolerance.
  double enough() const;
  void search_and_mix(Budget& budget);
  // Audits the contender and adopts it if it is proved better. Returns a lower bound on its regret.
  double put_on_trial(Contender contender, double violated_above, Budget& budget);
  void branch(Budget& budget);
  // Returns a lower bound on the plan's total under the best cut.
  double examine(Sites plan, Budget& budget);

  Neighbours neighbours_;
  AuditGoal goal_;
  std::size_t most_cuts_;
  Random random_;
  Pool pool_;
  Contender leader_;  // the best plan by search alone
  Sites plan_;        // the plan with the lowest proved upper bound
  Verdict verdict_;
  MixedRival mixed_;
  bool mixture_converged_ = false;
  int idle_searches_ = 0;
  std::optional<median::Frontier<PlanHint>> tree_;
};

}  // namespace univclust::regret
