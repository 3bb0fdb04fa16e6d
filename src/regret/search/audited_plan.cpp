#include "regret/search/audited_plan.hpp"

#include <algorithm>
#include <utility>

#include "kernel/grain.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

Regret AuditedPlan::cutoff() const {
  return Regret(
      kernel::cutoff_below(bounds_.upper.value(), 2 * bounds_.tolerance.value(), goal_.grain));
}

void AuditedPlan::narrow_wide_gap(SearchState& state, Budget& budget) {
  if (!goal_.branch || bounds_.upper <= kAims.widest_gap * bounds_.worst.regret) return;
  AuditGoal goal = goal_;
  goal.close_enough = kAims.widest_gap - 1;
  audit_toward(goal, state, {sites_, bounds_.worst}, budget);
}

Regret AuditedPlan::audit_and_adopt(SearchState& state, RatedPlan rated, Regret violated_above,
                                    Budget& budget) {
  AuditGoal goal = goal_;
  if (rated.sites != sites_) goal.violated_above = std::min(violated_above, bounds_.upper);
  return audit_toward(goal, state, std::move(rated), budget);
}

Regret AuditedPlan::audit_toward(const AuditGoal& goal, SearchState& state, RatedPlan rated,
                                 Budget& budget) {
  const bool adopted = rated.sites == sites_;
  RegretBounds bounds = adopted ? bounds_ : RegretBounds{rated.worst};
  if (rated.worst.regret > bounds.worst.regret) bounds.worst = rated.worst;

  state.uncertainty->audit(state.neighbours, rated.sites, goal, bounds, budget);
  state.add_cut(bounds.worst, budget);

  const Regret lower = bounds.worst.regret;
  if (rated.sites == state.leader.sites) state.leader.worst = bounds.worst;
  if (adopted || std::pair(bounds.upper, lower) < std::pair(bounds_.upper, bounds_.worst.regret)) {
    sites_ = std::move(rated.sites);
    bounds_ = std::move(bounds);
  }
  if (bounds_.worst.regret < state.leader.worst.regret) state.leader = {sites_, bounds_.worst};
  return lower;
}

}  // namespace univclust::regret
