#include "regret/schedule/stages.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/neighbours.hpp"
#include "kernel/table_memory.hpp"
#include "model/small.hpp"
#include "regret/schedule/coarsening.hpp"
#include "regret/schedule/rounds.hpp"
#include "regret/schedule/scan_costs.hpp"
#include "regret/schedule/scouting.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

double plan_count(const Level& level) {
  double plans = 0;
  for (Index size = level.rule.least; size <= level.rule.most && plans < kInfinity; ++size) {
    plans += count_of_plans(level.site_count(), size);
  }
  return plans;
}

bool is_small(const Level& level) {
  const double plans = plan_count(level);
  const auto clients = static_cast<double>(level.clients.size());
  return level.instance->scenarios.count() <= kMostSmallClients && plans <= kMostSmallPlans &&
         (clients <= kMostSmallClients || plans * clients <= kSchedule.most_enumerated_pairs);
}

class Stages {
 public:
  Stages(const Level& full, Job& job, const Effort& effort, Budget& budget)
      : full_(full),
        job_(job),
        effort_(effort),
        context_(budget.context()),
        budget_(budget),
        auto_rows_(std::min(kSchedule.auto_rows, effort.most_rows)) {}

  bool run() {
    if (!going()) return true;
    context_.enter_phase("listing neighbours");
    estimate_rows();
    if (full_size() <= auto_rows_) {
      const bool helps = run_full(effort_.work, can_guide() ? effort_.work : effort_.most_work);
      branch_with_guide();
      return helps;
    }

    // Plans of one site are few enough to rule out one by one, a scan at a time.
    if (full_.rule.is_plain() && full_.rule.most == 1 && is_small(full_) && !full_fits())
      rule_out_single_sites();
    if (!is_on_a_map(full_) && going()) {
      context_.enter_phase("searching for plans");
      scout_sites(full_, job_, rows_.listed, auto_rows_ / kScouting.small_level,
                  effort_.work / kSchedule.quick_level, budget_);
    }
    // A quick level first, so that a time limit finds bounds in place.
    run_coarse(auto_rows_ / kSchedule.quick_level, effort_.work / kSchedule.quick_level, 1);
    if (going() && !(is_small(full_) && full_fits())) {
      job_.after_quick_stage(budget_);
      run_coarse(auto_rows_, effort_.work * kSchedule.main_level_work);
    }
    if (branch_with_guide() || !going()) return true;
    if (!effort_.endless && !finer_level_could_help()) return true;
    const Plan before = job_.answer().plan;
    const bool helps = run_finer_levels();
    if (job_.answer().plan != before) branch_with_guide();
    return helps;
  }

 private:
  bool going() {
    const KernelAnswer& answer = job_.answer();
    if (effort_.reports_progress) {
      context_.report_bounds(job_.to_user(answer.regret.lower), job_.to_user(answer.regret.upper),
                             job_.to_user(answer.min_regret_lower));
    }
    return !job_.answered() && !context_.time_is_up();
  }

  bool run_finer_levels() {
    extra_ = !effort_.endless;
    double rows = auto_rows_;
    for (double work = effort_.work; going(); work *= 2) {
      estimate_rows();
      if (full_fits()) return run_full(work, work);
      if (rows == effort_.most_rows && work > kSchedule.round_growth * effort_.work)
        return give_up();
      rows = std::min(2 * rows, effort_.most_rows);
      run_coarse(rows, work);
      if (!effort_.endless) return effort_.work < kSchedule.round_growth * kSchedule.most_work;
    }
    return true;
  }

  // How many clients a level keeps that is to guide the branching.
  double guide_size() const {
    const auto clients = static_cast<double>(full_.clients.size());
    const double affordable = std::min(kGuided.most_rows, auto_rows_) / full_size() * clients;
    return std::min(
        {kGuided.clients_per_slot * full_.slots, affordable, clients / kGuided.least_merging});
  }

  bool can_guide() const {
    return !effort_.endless && job_.can_branch() && full_.rule.is_plain() && full_.slots > 1 &&
           full_.slots <= kGuided.most_slots && is_on_a_map(full_) &&
           guide_size() >= kGuided.least_clients_per_slot * full_.slots &&
           kGuided.least_scans * scan_costs().bare_scan() <= effort_.work;
  }

  bool finer_level_could_help() const {
    if (job_.wants_finer_level()) return full_fits() || scan_costs().affords_more(effort_.work);
    // Without a guide, only the full level can branch.
    return job_.needs_branching() && job_.can_branch() && !can_guide() && full_fits() &&
           full_.slots <= kSchedule.most_slots_to_branch;
  }

  // Returns whether the bounds needed it, and are now close enough.
  bool branch_with_guide() {
    if (!going() || !can_guide() || !job_.needs_branching()) return false;
    context_.enter_phase("merging clients");
    const CoarseLevel coarse =
        merge_clients(full_, static_cast<std::size_t>(guide_size()), context_);
    Budget share = budget_.part(kGuided.work * effort_.work);
    job_.branch({Stage::Kind::merged, coarse.level, &coarse, effort_.most_rows}, share);
    return !going() || !job_.needs_branching();
  }

  bool give_up() {
    context_.notice("the neighbour lists that a proof needs do not fit in memory",
                    "The bounds hold. Raise univclust.memory_limit to narrow them.");
    return false;
  }

  void estimate_rows() {
    rows_ = Neighbours::estimate_rows(full_, full_.sites_of(job_.start()), budget_);
  }
  ScanCosts scan_costs() const { return {full_, rows_, job_.scanned_bounds()}; }
  double blocks() const { return static_cast<double>(full_.block_count()); }
  double full_size() const { return table_size(full_, rows_); }
  bool full_fits() const {
    return rows_.listed + kTableMemory.fields_per_table * blocks() <= effort_.most_rows;
  }

  bool run_full(double work, double most_work) {
    return run_stage({Stage::Kind::full, full_, nullptr, effort_.most_rows}, full_size(), work,
                     effort_.endless ? kInfinity : most_work);
  }

  bool run_stage(Stage stage, double size, double work, double most_work) {
    stage.is_extra = extra_;
    return run_rounds(
        job_, stage, {size, work, most_work}, [&] { return going(); }, budget_);
  }

  Stage stage_on(Stage::Kind kind, const CoarseLevel& coarse, double work,
                 std::size_t most_scans) const {
    return {kind, coarse.level, &coarse, effort_.most_rows,
            scan_costs().allowance(coarse.level, work, most_scans)};
  }

  void run_coarse(double size, double work, std::size_t most_scans = kSchedule.most_scans) {
    if (!going()) return;
    context_.enter_phase("merging clients");
    const CoarseLevel coarse = coarsen(full_, rows_.listed, size, job_, context_);
    if (going()) run_stage(stage_on(Stage::Kind::merged, coarse, work, most_scans), size, work, 0);
  }

  void rule_out_single_sites() {
    const double size =
        std::max(auto_rows_ / kSchedule.site_batch,
                 std::min(effort_.most_rows / 2, kSchedule.least_batch_sites * blocks()));
    for (int batch = 0; batch < kSchedule.most_site_batches && going(); ++batch) {
      context_.enter_phase("ruling out sites");
      const CoarseLevel sites = batch_of_sites(full_, size, job_, context_);
      run_stage(stage_on(Stage::Kind::site_batch, sites, kInfinity, 1), size, effort_.work, 0);
    }
  }

  const Level& full_;
  Job& job_;
  const Effort& effort_;
  Context& context_;
  Budget& budget_;
  double auto_rows_;
  bool extra_ = false;
  Neighbours::Size rows_;
};

}  // namespace

Effort usual_effort(const Level& full, Method method, double share, const Context& context) {
  const auto clients = static_cast<double>(full.clients.size());
  if (full.units.objective().takes_root()) share *= kSchedule.norm_effort;
  const double work = std::clamp(kSchedule.work_rate * clients * std::sqrt(full.site_count()),
                                 kSchedule.least_work, kSchedule.most_work);
  return {share * work, share * kSchedule.most_work, method == Method::exact || is_small(full),
          affordable_rows(full, context)};
}

bool run_stages(const Level& full, Job& job, const Effort& effort, Budget& budget) {
  Budget unlimited(budget.context());
  const bool helps = Stages(full, job, effort, unlimited).run();
  budget.spend(unlimited.spent());
  return helps;
}

}  // namespace univclust::regret
