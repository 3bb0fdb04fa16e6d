#pragma once

#include <optional>

#include "regret/schedule/job.hpp"
#include "regret/search/nominal_solver.hpp"

namespace univclust::regret {

// There is one scenario, so the best plan regrets nothing and any other regrets its extra cost.
class LeastCostJob final : public Job {
 public:
  // With a `tolerance`, that is how close its bounds must come, in place of what `optimal` needs.
  LeastCostJob(const Level& full, const Plan& start, std::uint64_t seed,
               std::optional<Regret> tolerance, Budget& budget);

  void enter(const Stage& stage, Budget& budget) override;
  bool run_round(Budget& budget) override;
  void leave(Budget& budget) override;
  bool answered() const override { return answer_.regret.upper <= gap_allowed_; }
  bool meets_aims() const override;
  bool wants_finer_level() const override { return !meets_aims() && !level_sufficed_; }

  // The answer's cost and a lower bound on any plan's, both without the required sites' opening.
  Regret cost() const { return full_.units.root(unavoidable_ + excess_); }
  Regret least_cost_lower() const { return full_.units.root(unavoidable_ + bound_); }

 private:
  Term excess_term() const { return {&full_.high, &full_.high, &full_.least}; }
  void take_scouted_plan(const Plan& plan, Budget& budget) override { offer(plan, budget); }
  void offer(const Plan& plan, Budget& budget);
  bool meets_rule() const;
  void raise_bound(double bound);
  void pass_on_tolerance();

  Random random_;
  std::optional<Regret> tolerance_;
  Regret cost_at_tolerance_;
  const Stage* stage_ = nullptr;
  std::optional<NominalSolver> nominal_;
  double unavoidable_;  // the total of the least costs
  double excess_ = kInfinity;
  double bound_ = 0;  // on the excess
  bool level_sufficed_ = false;
};

}  // namespace univclust::regret
