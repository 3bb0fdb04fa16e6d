#pragma once

#include "regret/audit/auditor.hpp"
#include "regret/search/plan_search.hpp"

namespace univclust::regret {

// The plan with the lowest proved upper bound on its regret so far.
class AuditedPlan {
 public:
  AuditedPlan(const RatedPlan& first, const AuditGoal& goal)
      : goal_(goal), sites_(first.sites), bounds_{first.worst} {}

  const Sites& sites() const { return sites_; }
  const RegretBounds& bounds() const { return bounds_; }
  const AuditGoal& goal() const { return goal_; }
  // A plan with this much regret is no better than this one, to the tolerance.
  Regret cutoff() const;

  // Audits this plan while the gap between its bounds is wide.
  void narrow_wide_gap(SearchState& state, Budget& budget);

  // Audits a plan, this one included, and adopts it if it is proved better. Returns a lower bound
  // on its regret, and may stop once that is above `violated_above`.
  Regret audit_and_adopt(SearchState& state, RatedPlan rated, Regret violated_above,
                         Budget& budget);

 private:
  Regret audit_toward(const AuditGoal& goal, SearchState& state, RatedPlan rated, Budget& budget);

  AuditGoal goal_;
  Sites sites_;
  RegretBounds bounds_;
};

}  // namespace univclust::regret
