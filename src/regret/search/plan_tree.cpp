#include "regret/search/plan_tree.hpp"

#include <algorithm>
#include <utility>

#include "regret/search/checks.hpp"

namespace univclust::regret {

PlanTree::PlanTree(SearchState& state, AuditedPlan& best, const MixtureBound& root,
                   const Context& context)
    : state_(state), best_(best), tree_(kernel::node_capacity(state.neighbours.table(), context)) {
  const Level& level = state.level();
  tree_.push(
      {level.units.power(root.bound), SiteStates(level.site_count(), SiteState::free),
       std::make_shared<const PlanWarmStart>(PlanWarmStart{root.mixture, root.pricing.prices})});
}

void PlanTree::expand_batch(Budget& budget) {
  const double enough = cutoff();
  tree_.expand_batch(
      kernel::nodes_at_once(state_.neighbours.table(), budget.context()), enough, budget,
      [&](std::size_t /*nodes*/) { return budget.left(); },
      [&](PlanNode& node, Budget& own) {
        PlanNode before = node;
        return std::pair(expand_plans(state_, enough, node, own), std::move(before));
      },
      [&](const PlanNode& node, std::pair<PlanExpansion, PlanNode>& expanded) {
        kernel::NodeOutcome outcome = absorb(node, expanded.first, budget);
        check_plan_node(
            *state_.uncertainty,
            {expanded.second.states, node.states, node.bound, outcome, expanded.second.regions},
            budget.context());
        return outcome;
      });
}

kernel::NodeOutcome PlanTree::absorb(const PlanNode& node, PlanExpansion& expansion,
                                     Budget& budget) {
  for (const CutPointer& cut : expansion.useful_cuts) state_.pool.add(cut);
  double survivors_bound = kInfinity;
  for (Sites& plan : expansion.survivors) {
    survivors_bound = std::min(survivors_bound,
                               budget.exhausted() ? -kInfinity : examine(std::move(plan), budget));
  }
  kernel::NodeOutcome outcome = expansion;
  if (outcome.branch_site) return outcome;
  outcome.interrupted = survivors_bound < cutoff() && budget.exhausted();
  if (!outcome.interrupted) outcome.prune(std::max(node.bound, survivors_bound));
  return outcome;
}

double PlanTree::examine(Sites plan, Budget& budget) {
  const double total =
      state_.pool.refute(state_.neighbours.costs_to(plan, budget), cutoff(), budget);
  if (total > -kInfinity) return total;
  RatedPlan rated = rate_plan(state_, std::move(plan), best_.cutoff(), budget);
  Regret regret = rated.worst.regret;
  if (regret < best_.cutoff()) {
    regret = best_.audit_and_adopt(state_, std::move(rated), best_.cutoff(), budget);
  }
  return state_.level().units.power(regret);
}

}  // namespace univclust::regret
