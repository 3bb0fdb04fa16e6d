#include "regret/schedule/least_cost_job.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/grain.hpp"
#include "regret/audit/auditor.hpp"
#include "regret/audit/envelope.hpp"
#include "regret/schedule/prolongation.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

LeastCostJob::LeastCostJob(const Level& full, const Plan& start, std::uint64_t seed,
                           std::optional<Regret> tolerance, Budget& budget)
    : Job(full),
      random_(seed),
      tolerance_(tolerance),
      unavoidable_(sum_range(full, full.least).most) {
  offer(start, budget);
}

void LeastCostJob::enter(const Stage& stage, Budget& budget) {
  stage_ = &stage;
  const Level& level = stage.level;
  nominal_.emplace(level, level.high, level.sites_of(start_), stage.most_rows, random_.next(),
                   budget);
  if (stage.kind == Stage::Kind::full) offer(level.plan_of(nominal_->plan()), budget);
  if (tolerance_) pass_on_tolerance();
}

// Under a norm, what the tolerance allows of a total shrinks with the cost.
void LeastCostJob::pass_on_tolerance() {
  cost_at_tolerance_ = cost();
  const double share = std::min(1.0, gap_allowed_ / cost());
  const double slope = full_.units.objective().takes_root() ? full_.units.objective().p : 1;
  nominal_->set_tolerance(kShareOfTolerance * (unavoidable_ + nominal_->excess()) *
                          -std::expm1(slope * std::log1p(-share)));
}

bool LeastCostJob::run_round(Budget& budget) {
  nominal_->run_round(stage_->branching_pays(), budget);
  if (stage_->kind == Stage::Kind::full) {
    offer(full_.plan_of(nominal_->plan()), budget);
    raise_bound(nominal_->excess_bound());
  }
  if (tolerance_ && nominal_->finished() && !answered() && cost() < cost_at_tolerance_)
    pass_on_tolerance();
  return !nominal_->finished();
}

void LeastCostJob::leave(Budget& budget) {
  offer(stage_->level.plan_of(nominal_->plan()), budget);
  if (stage_->scans.count > 0 && !nominal_->pricing().empty() && !answered()) {
    Prolongation prolongation(full_, *stage_, nominal_->neighbours(), budget);
    const Term term = excess_term();
    const CoarseProblem problem{{nominal_->term()},
                                &nominal_->pricing(),
                                &nominal_->plan(),
                                curves_of(term),
                                nullptr,
                                kByCells.slack_of_cost * excess_,
                                [&](const Plan& plan) { offer(plan, budget); }};
    int scans = 0;
    const ScanRequest request{
        Vector<CoarseProblem>{problem}, [&](std::span<const double> bounds) {
          const Regret before = answer_.regret.upper;
          raise_bound(bounds[0]);
          return answered() ||
                 (scans++ > 0 && meets_rule() &&
                  before - answer_.regret.upper < kSchedule.paying_scan * before) ||
                 answer_.regret.upper <= kAims.known_gap / kAims.scan_margin * cost();
        }};
    prolongation.bound({&request, 1});
    favourites_ = prolongation.favourites();
    level_sufficed_ = meets_rule() && nominal_->excess() - nominal_->excess_bound() >=
                                          kAims.gap_of_cost_relaxation * (excess_ - bound_);
  }
  nominal_.reset();
}

bool LeastCostJob::meets_aims() const {
  return answered() || (!tolerance_ && answer_.regret.upper <= kAims.known_gap * cost());
}

bool LeastCostJob::meets_rule() const {
  return !tolerance_ && answer_.regret.upper <= kAims.widest_known_gap * cost();
}

void LeastCostJob::offer(const Plan& plan, Budget& budget) {
  if (plan == answer_.plan) return;
  const Field costs = full_.costs_to(plan, budget);
  const double excess = total(costs, excess_term());
  if (excess >= excess_) return;
  excess_ = excess;
  gap_allowed_ = tolerance_ ? *tolerance_ : gap_allowed(full_, costs, budget);
  answer_.plan = answer_.regret.rival = start_ = plan;
  raise_bound(bound_);
}

void LeastCostJob::raise_bound(double bound) {
  const Units& units = full_.units;
  bound_ = std::max(bound_, kernel::round_up(bound - Units::kUnderflow, units.grain()));
  // In a sum, the unavoidable cost would only take digits away.
  const double common = units.objective().takes_root() ? unavoidable_ : 0;
  answer_.regret.upper =
      excess_ <= 0 ? kNoRegret
                   : units.root(common + excess_ + Units::kUnderflow) - units.root(common + bound_);
}

}  // namespace univclust::regret
