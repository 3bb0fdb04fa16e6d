#include <algorithm>
#include <optional>
#include <utility>

#include "regret/job.hpp"
#include "regret/lift.hpp"
#include "regret/minimax.hpp"
#include "regret/ordinary.hpp"

namespace univclust::regret {
namespace {

class LeastRegretJob final : public Job {
 public:
  LeastRegretJob(const Level& full, std::uint64_t seed, Budget& budget) : Job(full), random_(seed) {
    start_ = full.plan_of(seed_plan(full, full.instance->incumbent, random_, budget));
    offer(start_, {0, kInfinity, start_}, full.costs_to(start_, budget));
  }

  // The best plan for the middle scenario regrets at most twice the minimum, for a sum, and so
  // makes a good start.
  void enter(const Stage& stage, Budget& budget) override {
    stage_ = &stage;
    const Level& level = stage.level;
    Vector<Sites> starts;
    if (resumed_ || !full_.instance->incumbent.empty()) starts.push_back(level.sites_of(start_));
    Ordinary ordinary(level, level.sites_of(start_), stage.most_rows, random_.next(), budget);
    Budget searching = budget.part(budget.left() / 4);
    ordinary.search(searching);
    // Prices lead to better plans than kicks do, and with narrow ranges little else matters.
    Budget pricing = budget.part(budget.left() * 2 / 3);
    ordinary.prove(false, pricing);
    starts.push_back(ordinary.plan());
    if (budget.context().stopped_by_clock()) {
      const Plan plan = level.plan_of(ordinary.plan());
      return offer(plan, {0, kInfinity, plan}, full_.costs_to(plan, budget));
    }
    const std::size_t most_cuts = stage.coarse == nullptr
                                      ? kMostCuts
                                      : std::clamp<std::size_t>(stage.lift_terms, 8, kMostCuts);
    minimax_.emplace(ordinary.neighbours(), starts,
                     AuditGoal{.grain = regret_grain(level), .branch = stage.branch}, most_cuts,
                     random_.next(), budget);
    resumed_ = true;
  }

  bool run_round(Budget& budget) override {
    minimax_->run_round(budget);
    if (stage_->coarse == nullptr) collect(budget);
    return !minimax_->finished();
  }

  void leave(Budget& budget) override {
    if (minimax_) collect(budget);
    minimax_.reset();
  }

  bool answered() const override {
    return bounds_meet(full_, costs_, answer_.min_regret_lower, answer_.regret.upper);
  }

 private:
  static constexpr std::size_t kMostCuts = 400;

  void collect(Budget& budget) {
    const Verdict& verdict = minimax_->verdict();
    start_ = stage_->level.plan_of(minimax_->plan());
    Field costs = full_.costs_to(start_, budget);
    Audit regret{verdict.threat.regret, verdict.upper, stage_->level.plan_of(verdict.threat.rival)};
    double min_regret = minimax_->min_regret_lower();
    if (stage_->coarse != nullptr) {
      Lift lift(full_, *stage_->coarse, minimax_->neighbours(), budget);
      regret = lift.audit(verdict, start_, costs, stage_->lift_terms);
      if (stage_->branch) {
        const auto& cuts = minimax_->pool().cuts();
        min_regret = std::min(
            min_regret,
            lift.bound_absent_sites(std::span(cuts).first(std::min<std::size_t>(cuts.size(), 24)),
                                    min_regret));
      } else {
        min_regret = stage_->lift_terms > 0 ? lift.bound_min_regret(minimax_->mixed_rival()) : 0;
      }
      favour(lift.promising());
    }
    answer_.min_regret_lower = std::max(answer_.min_regret_lower, min_regret);
    offer(start_, std::move(regret), std::move(costs));
  }

  void offer(const Plan& plan, Audit regret, Field costs) {
    regret.upper = std::min(regret.upper, simple_upper_bound(full_, costs));
    if (plan == answer_.plan) return narrow(answer_.regret, std::move(regret));
    if (regret.upper >= answer_.regret.upper) return;
    answer_.plan = plan;
    answer_.regret = std::move(regret);
    costs_ = std::move(costs);
  }

  Random random_;
  const Stage* stage_ = nullptr;
  std::optional<Minimax> minimax_;
  bool resumed_ = false;
  Field costs_;
};

}  // namespace

std::unique_ptr<Job> least_regret_job(const Level& full, std::uint64_t seed, Budget& budget) {
  return std::make_unique<LeastRegretJob>(full, seed, budget);
}

}  // namespace univclust::regret
