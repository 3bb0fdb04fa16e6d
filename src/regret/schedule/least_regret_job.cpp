#include <algorithm>
#include <optional>
#include <utility>

#include "regret/schedule/coarse_audit.hpp"
#include "regret/schedule/guided_bounds.hpp"
#include "regret/schedule/job.hpp"
#include "regret/schedule/single_site_bounds.hpp"
#include "regret/search/minimax_solver.hpp"
#include "regret/search/nominal_solver.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

namespace {

class LeastRegretJob final : public Job {
 public:
  LeastRegretJob(Uncertainty& demand, const Plan& start, std::uint64_t seed,
                 KnownDemandPlan known_demand_plan, Budget& budget)
      : Job(demand.level()),
        demand_(demand),
        random_(seed),
        nominal_plan_(start),
        known_demand_plan_(std::move(known_demand_plan)) {
    start_ = start;
    offer_unaudited(start, budget);
  }

  // The best plan for the nominal scenario regrets at most twice the minimum, for a sum under
  // ranges, and so makes a good start.
  void enter(const Stage& stage, Budget& budget) override {
    stage_ = &stage;
    if (stage.is_extra && lacks_only_an_audit()) {
      audit_ = audit_job(full_, answer_.plan, answer_.regret, random_.next(), budget);
      return audit_->enter(stage, budget);
    }
    const Level& level = stage.level;
    const double usual_work = budget.left() / (1 + extra_entering() / kSchedule.entering);
    Vector<Sites> starts;
    if (prepared_ || !full_.instance->incumbent.empty()) starts.push_back(level.sites_of(start_));
    NominalSolver nominal(level, demand_.nominal_weights(level), level.sites_of(nominal_plan_),
                          stage.most_rows, random_.next(), budget);
    refine(nominal, budget);
    nominal_is_in_doubt_ = nominal.excess() - nominal.excess_bound() >
                           kRounds.nominal_doubt * demand_.spread() * nominal.excess();
    starts.push_back(nominal.plan());
    nominal_plan_ = level.plan_of(nominal.plan());
    if (!std::exchange(prepared_, true)) {
      demand_.prepare(nominal_plan_, budget);
      offer_unaudited(std::exchange(answer_, {}).plan, budget);
      offer_unaudited(nominal_plan_, budget);
    }
    if (budget.context().stopped_by_clock()) return offer_unaudited(nominal_plan_, budget);

    if (stage.coarse != nullptr) merged_ = demand_.merged(*stage.coarse, nominal_plan_, budget);
    // A scan takes a term for each cut of a mixture, unless they are linear.
    const bool cuts_are_free = stage.coarse == nullptr || !full_.instance->scenarios.empty();
    const std::size_t most_cuts =
        cuts_are_free ? kGame.most_cuts
                      : std::clamp(stage.scans.terms, kGame.least_cuts, kGame.most_cuts);
    const double spent = std::min(budget.spent(), usual_work);
    Budget rating(budget.context(), std::max(usual_work - spent, spent / 3));
    minimax_.emplace(merged_ ? *merged_ : demand_, nominal.neighbours(), starts,
                     AuditGoal{.grain = regret_grain(level), .branch = stage.branching_pays()},
                     most_cuts, random_.next(), rating);
  }

  bool run_round(Budget& budget) override {
    if (audit_) {
      Budget share = budget.part(kSchedule.audit_effort * budget.left());
      return audit_->run_round(share);
    }
    minimax_->run_round(budget);
    if (stage_->coarse == nullptr) collect(budget);
    return !minimax_->finished();
  }

  void leave(Budget& budget) override {
    if (audit_) {
      audit_->leave(budget);
      answer_.regret.narrow(std::exchange(audit_, nullptr)->answer().regret);
    }
    if (minimax_ && stage_->coarse != nullptr) collect_from_coarse_level(budget);
    minimax_.reset();
    merged_.reset();
  }

  // Where many plans cost nearly the same, two searches end at different ones, and either may
  // regret less. So the one for known demand competes, in the place of the quick stage's.
  void after_quick_stage(Budget& budget) override {
    if (nominal_is_in_doubt_ && known_demand_plan_)
      favourites_.insert(favourites_.begin(), std::exchange(start_, known_demand_plan_(budget)));
  }

  bool can_branch() const override { return full_.instance->scenarios.empty(); }
  bool needs_branching() const override {
    return has_wide_gap(answer_.regret) || answer_.min_regret_lower < needed_minimum();
  }
  void branch(const Stage& stage, Budget& budget) override {
    Budget share = budget.part(kGuided.audit_share * budget.left());
    const bool audited =
        audit_by_branching(full_, stage, answer_.plan, answer_.regret, random_, share);
    const bool bounded =
        bound_minimum_by_branching(demand_, stage, needed_minimum(), answer_, random_, budget);
    level_sufficed_ = !audited || !bounded;
  }

  Field typical_weights(const Level& level) const override {
    return demand_.nominal_weights(level);
  }
  double to_user(Regret regret) const override { return demand_.to_user(regret); }
  bool answered() const override {
    return answer_.regret.upper - answer_.min_regret_lower <= gap_allowed_;
  }
  bool meets_aims() const override {
    return are_close(answer_.regret.lower, answer_.regret.upper, answer_.min_regret_lower);
  }
  Standing standing() const override {
    if (!minimax_ || stage_->kind != Stage::Kind::merged) return Job::standing();
    const RegretBounds& bounds = minimax_->bounds();
    const Regret least = minimax_->min_regret_lower();
    return {bounds.upper, least, are_close(bounds.worst.regret, bounds.upper, least)};
  }
  double clients_per_slot() const override {
    return kCoarsening.clients_per_slot_and_spread / demand_.spread();
  }

  double extra_entering() const override {
    const double narrowness = 1 - demand_.spread() / kSchedule.narrow_spread;
    const double largeness = std::min(1.0, full_.slots / kSchedule.many_slots - 1);
    return kSchedule.extra_entering * std::max({0.0, narrowness, largeness});
  }

  int scanned_bounds() const override { return 2; }
  bool is_branching() const override { return minimax_ && minimax_->is_branching(); }
  bool wants_finer_level() const override { return !meets_aims() && !level_sufficed_; }

 private:
  void take_scouted_plan(const Plan& plan, Budget& budget) override {
    nominal_plan_ = plan;
    offer_unaudited(plan, budget);
  }

  bool are_close(Regret lower, Regret upper, Regret min_regret_lower) const {
    if (full_.instance->scenarios.relative &&
        to_user(upper - min_regret_lower) <= kAims.relative_gap)
      return true;
    return upper <= kAims.gap * lower && upper <= kAims.ratio * min_regret_lower;
  }

  Regret needed_minimum() const { return answer_.regret.upper / kAims.widest_ratio; }

  bool lacks_only_an_audit() const {
    return full_.instance->scenarios.empty() &&
           answer_.regret.upper <= kAims.ratio * answer_.min_regret_lower;
  }

  // The narrower the ranges, the more of a plan's regret is plain extra cost.
  void refine(NominalSolver& nominal, Budget& budget) const {
    const double tolerance = kRounds.nominal_accuracy * demand_.spread() * nominal.excess();
    nominal.set_tolerance(tolerance);
    double work = kRounds.first_nominal_passes * nominal.neighbours().table().size();
    for (int idle = 0;
         idle < kRounds.idle_nominal_rounds && !nominal.finished() && !budget.exhausted();
         work *= 2) {
      const double before = nominal.excess();
      Budget round = budget.part(work);
      nominal.run_round(false, round);
      idle = nominal.excess() < before - tolerance / 2 ? 0 : idle + 1;
    }
  }

  KernelAudit proved_on_level() const {
    const RegretBounds& bounds = minimax_->bounds();
    return {bounds.worst.regret, bounds.upper, stage_->level.plan_of(bounds.worst.rival)};
  }

  void collect(Budget& budget) {
    start_ = full_.plan_of(minimax_->plan());
    answer_.min_regret_lower = std::max(answer_.min_regret_lower, minimax_->min_regret_lower());
    offer(start_, proved_on_level(), full_.costs_to(start_, budget), budget);
  }

  void collect_from_coarse_level(Budget& budget) {
    start_ = stage_->level.plan_of(minimax_->plan());
    const Field costs = full_.costs_to(start_, budget);
    Prolongation prolongation(full_, *stage_, minimax_->neighbours(), budget);
    // Under scenarios, a plan that was never audited has no rival to carry over.
    KernelAudit regret{kNoRegret, kEndlessRegret, start_};
    std::optional<MixtureTerms> terms;
    ScanRequest for_minimum = request_for_minimum(terms, budget);
    if (full_.instance->scenarios.empty()) {
      regret = audit_on_full_level(prolongation, minimax_->bounds(), start_, costs,
                                   std::move(for_minimum), budget);
    } else {
      if (minimax_->bounds().hold_on_full_level) regret = proved_on_level();
      prolongation.bound({&for_minimum, 1});
    }
    offer(start_, regret, costs, budget);
    if (stage_->kind == Stage::Kind::site_batch) {
      if (!single_sites_) single_sites_.emplace(full_);
      single_sites_->raise(stage_->level, *minimax_, start_, regret.lower, budget);
      answer_.min_regret_lower = single_sites_->least();
      favourites_ = {single_sites_->most_promising()};
    } else {
      level_sufficed_ =
          answer_.regret.upper > kAims.gap * answer_.regret.lower &&
          is_as_close_as_prices_go(answer_.regret, minimax_->bounds()) &&
          answer_.min_regret_lower >= kAims.gap_of_relaxation * minimax_->mixture_bound().bound;
      favourites_ = {nominal_plan_};
    }
    favourites_.insert(favourites_.end(), prolongation.favourites().begin(),
                       prolongation.favourites().end());
  }

  // It refers to the terms.
  ScanRequest request_for_minimum(std::optional<MixtureTerms>& terms, Budget& budget) {
    const MixtureBound& mixed = minimax_->mixture_bound();
    if (stage_->kind == Stage::Kind::site_batch || mixed.pricing.empty() ||
        stage_->scans.count == 0 || mixed.bound <= answer_.min_regret_lower)
      return {};
    const CoarseProblem problem{terms.emplace(stage_->level, mixed.mixture, budget).terms(),
                                &mixed.pricing,
                                &mixed.reply,
                                [this, &mixed, &budget](const Field& reach) {
                                  return demand_.curves_of(stage_->level, mixed.mixture, reach,
                                                           budget);
                                },
                                nullptr,
                                kByCells.slack_of_minimum * full_.units.power(mixed.bound)};
    return {Vector<CoarseProblem>{problem}, [this, &mixed](std::span<const double> bounds) {
              const Regret proved = min_regret_from(full_.units, bounds[0]);
              answer_.min_regret_lower = std::max(answer_.min_regret_lower, proved);
              return proved >= (1 - kAims.lost_in_scan) * mixed.bound;
            }};
  }

  void offer_unaudited(const Plan& plan, Budget& budget) {
    offer(plan, {kNoRegret, kEndlessRegret, plan}, full_.costs_to(plan, budget), budget);
  }

  void offer(const Plan& plan, KernelAudit regret, const Field& costs, Budget& budget) {
    regret.upper = std::min(regret.upper, demand_.simple_upper_bound(costs, budget));
    if (plan == answer_.plan) return answer_.regret.narrow(std::move(regret));
    if (regret.upper > answer_.regret.upper) return;
    answer_.plan = plan;
    answer_.regret = std::move(regret);
    gap_allowed_ = demand_.gap_allowed(costs, budget);
  }

  Uncertainty& demand_;
  Random random_;
  Plan nominal_plan_;
  KnownDemandPlan known_demand_plan_;
  bool nominal_is_in_doubt_ = false;
  bool prepared_ = false;
  const Stage* stage_ = nullptr;
  std::unique_ptr<Uncertainty> merged_;
  std::optional<MinimaxSolver> minimax_;
  std::optional<SingleSiteBounds> single_sites_;
  std::unique_ptr<Job> audit_;  // takes over a stage
  bool level_sufficed_ = false;
};

}  // namespace

std::unique_ptr<Job> least_regret_job(Uncertainty& demand, const Plan& start, std::uint64_t seed,
                                      Budget& budget, KnownDemandPlan known_demand_plan) {
  return std::make_unique<LeastRegretJob>(demand, start, seed, std::move(known_demand_plan),
                                          budget);
}

}  // namespace univclust::regret
