#include <algorithm>
#include <optional>
#include <utility>

#include "regret/audit/auditor.hpp"
#include "regret/schedule/coarse_audit.hpp"
#include "regret/schedule/guided_bounds.hpp"
#include "regret/schedule/job.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

class AuditJob final : public Job {
 public:
  AuditJob(const Level& full, const Plan& plan, const KernelAudit& known, std::uint64_t seed,
           Budget& budget)
      : Job(full), random_(seed), costs_(full.costs_to(plan, budget)) {
    start_ = plan;
    gap_allowed_ = gap_allowed(full, costs_, budget);
    answer_ = {plan, known};
    answer_.regret.upper = std::min(known.upper, simple_upper_bound(full, costs_));
  }

  void enter(const Stage& stage, Budget& budget) override {
    stage_ = &stage;
    const Level& level = stage.level;
    neighbours_.emplace(level, level.sites_of(start_), stage.most_rows, budget);
    level_costs_ = level.costs_to(start_, budget);
    bounds_.emplace(
        RegretBounds{{level.sites_of(answer_.regret.rival), Tangent(level.units, 0.5)}});
  }

  bool run_round(Budget& budget) override {
    budget.context().enter_phase("searching for rivals");
    search(budget);
    budget.context().enter_phase("bounding the plan's regret");
    // A tree that need not close the whole gap is much smaller, so it comes first.
    if (stage_->branching_pays()) bound(kAims.gap - 1, budget);
    bound(0, budget);
    if (stage_->coarse == nullptr) {
      answer_.regret.narrow(
          {bounds_->worst.regret, bounds_->upper, full_.plan_of(bounds_->worst.rival)});
    }
    // An audit that leaves work over has done all it can.
    return budget.exhausted();
  }

  void leave(Budget& budget) override {
    if (stage_->coarse != nullptr) {
      Prolongation prolongation(full_, *stage_, *neighbours_, budget);
      answer_.regret.narrow(
          audit_on_full_level(prolongation, *bounds_, start_, costs_, {}, budget));
      level_sufficed_ = is_as_close_as_prices_go(answer_.regret, *bounds_);
      favourites_ = prolongation.favourites();
    }
    neighbours_.reset();
  }

  bool can_branch() const override { return true; }
  bool needs_branching() const override { return has_wide_gap(answer_.regret); }
  void branch(const Stage& stage, Budget& budget) override {
    level_sufficed_ =
        !audit_by_branching(full_, stage, answer_.plan, answer_.regret, random_, budget);
  }

  bool answered() const override {
    return answer_.regret.upper - answer_.regret.lower <= gap_allowed_;
  }

  bool meets_aims() const override {
    return answer_.regret.upper <= kAims.gap * answer_.regret.lower;
  }

  bool wants_finer_level() const override { return !meets_aims() && !level_sufficed_; }

 private:
  void take_scouted_plan(const Plan& plan, Budget& budget) override {
    answer_.regret.narrow(
        {compare(full_, costs_, full_.costs_to(plan, budget), Tangent(full_.units, 0.5), budget)
             .regret,
         kEndlessRegret, plan});
  }

  void bound(double close_enough, Budget& budget) {
    audit(*neighbours_, level_costs_,
          {.grain = regret_grain(stage_->level),
           .close_enough = close_enough,
           .branch = stage_->branching_pays()},
          *bounds_, budget);
  }

  void search(Budget& budget) {
    Budget searching = budget.part(budget.left() / 3);
    const RivalEffort effort{thorough_patience(stage_->level), kEndlessRegret};
    bounds_->worst =
        search_rivals(*neighbours_, level_costs_, bounds_->worst, effort, random_, searching);
  }

  Random random_;
  Field costs_;
  const Stage* stage_ = nullptr;
  std::optional<Neighbours> neighbours_;
  Field level_costs_;
  std::optional<RegretBounds> bounds_;
  bool level_sufficed_ = false;
};

}  // namespace

std::unique_ptr<Job> audit_job(const Level& full, const Plan& plan, const KernelAudit& known,
                               std::uint64_t seed, Budget& budget) {
  return std::make_unique<AuditJob>(full, plan, known, seed, budget);
}

}  // namespace univclust::regret
