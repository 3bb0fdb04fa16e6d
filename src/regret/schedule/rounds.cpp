#include "regret/schedule/rounds.hpp"

#include <algorithm>
#include <cmath>

#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

bool paid(const Job::Standing& before, const Job& job) {
  const Job::Standing after = job.standing();
  const double regret_factor = after.upper / before.upper;
  if (regret_factor < 1 - kSchedule.paying_regret) return true;
  return !job.is_branching() && regret_factor * before.min_regret_lower <
                                    (1 - kSchedule.paying_ratio) * after.min_regret_lower;
}

// As many as leave the first one enough to do something on a table of this size.
int rounds_up_to(double last_round, double size) {
  const double first = std::max(kSchedule.least_round, kSchedule.least_round_passes * size);
  int rounds = 1;
  for (; last_round / kSchedule.round_growth > first; ++rounds)
    last_round /= kSchedule.round_growth;
  return rounds;
}

// A merged level's early answers prove nothing. They serve only to tell when to stop.
int merged_rounds(const Job& job, const Level& level, double last_round, Budget& budget) {
  if (job.clients_per_slot() == kInfinity || last_round < kSchedule.least_skipped_round) return 1;
  const double size =
      table_size(level, Neighbours::estimate_rows(level, level.sites_of(job.start()), budget));
  return rounds_up_to(last_round, size) < kSchedule.rounds_to_judge ? 1 : kSchedule.rounds_to_judge;
}

}  // namespace

double table_size(const Level& level, const Neighbours::Size& rows) {
  return rows.listed + kSchedule.rows_per_block * static_cast<double>(level.block_count());
}

bool run_rounds(Job& job, const Stage& stage, const StageWork& allowed,
                const std::function<bool()>& going, Budget& budget) {
  const auto [size, work, most_work] = allowed;
  // Work on a table that has outgrown the processor's cache takes longer, so it gets less.
  const double slowdown = 1 + std::min(size, kSchedule.auto_rows) / kSchedule.auto_rows;
  Budget entering = budget.part((kSchedule.entering + job.extra_entering()) * work / slowdown);
  job.enter(stage, entering);
  const double overdrawn = std::clamp(entering.spent() * slowdown / work - kSchedule.entering, 0.0,
                                      job.extra_entering());
  const double last_share = 1 - 1 / kSchedule.round_growth;
  double round = (1 - overdrawn) * work * last_share / slowdown;
  int rounds = stage.branching_pays() ? rounds_up_to(round, size)
                                      : merged_rounds(job, stage.level, round, budget);
  if (!stage.branching_pays() && rounds > 1) round *= last_share;
  round /= std::pow(kSchedule.round_growth, rounds - 1);

  bool helps = true;
  for (double given = 0; helps && going();
       round *= rounds > 0 ? kSchedule.round_growth : kSchedule.late_round_growth) {
    const Job::Standing before = job.standing();
    Budget share = budget.part(round);
    helps = job.run_round(share);
    given += round;
    --rounds;
    if (most_work == kInfinity) continue;
    if (rounds <= 0 && (job.meets_aims() || (given + round) * slowdown > most_work)) break;
    const bool worth_skipping = round * kSchedule.round_growth >= kSchedule.least_skipped_round;
    if (rounds == 1 && worth_skipping && job.standing().meets_aims && !paid(before, job)) break;
  }
  if (stage.coarse != nullptr) budget.context().enter_phase("bounding on every client");
  job.leave(budget);
  return helps;
}

}  // namespace univclust::regret
