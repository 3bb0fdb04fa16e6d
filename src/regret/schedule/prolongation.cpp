#include "regret/schedule/prolongation.hpp"

#include <algorithm>
#include <utility>

#include "kernel/relaxation.hpp"
#include "regret/schedule/contenders.hpp"
#include "regret/schedule/reach_transfer.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

CoarseProblem::FullCurves curves_of(const Term& full_term) {
  return [full_term](const Field& /*reach*/) {
    return [full_term](std::size_t block, kernel::Curve& curve, Budget& /*budget*/) {
      curve.set({&full_term, 1}, block);
    };
  };
}

namespace {

// The costs up to which the full level's clients pay.
Field reach_on(const Level& full, const CoarseLevel& coarse, const Table& lists,
               const CoarseProblem& problem, const kernel::Pricing& pricing, const Sites& choice,
               Budget& budget) {
  // With one slot, the ceilings are the best prices there are.
  if (full.rule.most == 1) return full.ceiling;
  const Term& first = problem.terms.front();
  Anchors anchors{pricing.usage, problem.full_kinks == nullptr ? nullptr : first.offset,
                  problem.full_kinks, 1 / first.slope};
  if (anchors.usage.empty()) {
    anchors.usage = BySite<double>(lists.site_count);
    for (const Site site : choice) anchors.usage[site] = 1;
  }
  return transfer_reach(
      full, coarse, lists,
      kernel::costs_at_prices(coarse.level, problem.terms, pricing.prices, lists.caps, budget),
      anchors, budget);
}

}  // namespace

void price_on(const Level& full, const CoarseLevel& coarse, const Table& lists,
              const CoarseProblem& problem, const kernel::Pricing& pricing, const Sites& choice,
              kernel::PricedProblem& priced, Budget& budget) {
  priced.reach = reach_on(full, coarse, lists, problem, pricing, choice, budget);
  priced.curve_of = problem.full_curves(priced.reach);
}

void Prolongation::bound(std::span<const ScanRequest> requests) {
  Vector<Progress> open;
  for (const ScanRequest& request : requests) {
    if (request.problems.empty()) continue;
    open.push_back(
        {&request, Vector<kernel::Pricing>(), Vector<double>(request.problems.size(), -kInfinity)});
    for (const CoarseProblem& problem : request.problems)
      open.back().pricings.push_back(*problem.pricing);
  }
  if (stage_.scans.count > 0 && stage_.scans.rehearsal_work > 0) {
    for (Progress& progress : open) rehearse(progress);
  }
  for (std::size_t count = 1; count <= stage_.scans.count && !open.empty(); ++count) {
    scan(open);
    Vector<Progress> left;
    for (Progress& progress : open) {
      if (take_scans(progress, count)) left.push_back(std::move(progress));
    }
    open = std::move(left);
  }
}

// Corrects each problem's prices by scans of the contenders alone, and keeps those that did best.
void Prolongation::rehearse(Progress& progress) {
  std::optional<Contenders> contenders;
  for (std::size_t at = 0; at < progress.pricings.size(); ++at) {
    const CoarseProblem& problem = progress.request->problems[at];
    kernel::Pricing pricing = progress.pricings[at];
    double best = -kInfinity;
    for (int corrections = 0;; ++corrections) {
      kernel::PricedProblem priced;
      price_on(full_, coarse_, lists_, problem, pricing, *problem.choice, priced, budget_);
      if (!contenders)
        contenders.emplace(full_, coarse_, lists_, priced, stage_.scans.rehearsal_work, 0, budget_);
      const kernel::ScanBound scanned = contenders->scan(priced, kInfinity, budget_);
      if (budget_.context().stopped_by_clock()) return;

      if (scanned.bound(full_.rule) <= best) break;
      best = scanned.bound(full_.rule);
      progress.pricings[at] = pricing;
      if (corrections == kScouting.rehearsed_corrections) break;
      correct(problem, contenders->stand_ins(), scanned.gains, pricing);
    }
  }
}

void Prolongation::scan(std::span<Progress> open) {
  std::size_t count = 0;
  for (const Progress& progress : open) count += progress.pricings.size();

  Vector<kernel::PricedProblem> priced(count);
  auto next = priced.begin();
  for (Progress& progress : open) {
    progress.scans.clear();
    const auto first = next;
    for (std::size_t at = 0; at < progress.pricings.size(); ++at, ++next) {
      const CoarseProblem& problem = progress.request->problems[at];
      price_on(full_, coarse_, lists_, problem, progress.pricings[at], *problem.choice, *next,
               budget_);
    }
    if (stage_.scans.work_by_cells > 0) scan_by_cells(progress, {first, next});
  }
  if (stage_.scans.work_by_cells == 0) scan_all(open, priced);
}

void Prolongation::scan_all(std::span<Progress> open,
                            std::span<const kernel::PricedProblem> priced) {
  BySite<kernel::NearestClient> nearest(full_.site_count());
  const bool needs_nearest = !stand_ins_ && coarse_.level.site_count() < full_.site_count();
  Vector<kernel::ScanBound> scanned =
      kernel::scan_bounds(full_, priced, needs_nearest ? &nearest : nullptr, budget_);
  if (scanned.empty()) return;
  if (!stand_ins_) stand_ins_.emplace(full_, coarse_, lists_, nearest, budget_);
  auto next = scanned.begin();
  for (Progress& progress : open) {
    for (; progress.scans.size() < progress.pricings.size(); ++next)
      progress.scans.push_back({next->bound(full_.rule), std::move(next->gains)});
  }
}

void Prolongation::scan_by_cells(Progress& progress,
                                 std::span<const kernel::PricedProblem> priced) {
  if (!cells_)
    stand_ins_.emplace(cells_.emplace(full_, coarse_.level, budget_).centers(),
                       coarse_.level.site_count());
  for (std::size_t at = 0; at < priced.size(); ++at) {
    const CoarseProblem& problem = progress.request->problems[at];
    Budget share = budget_.part((stage_.scans.work_by_cells - progress.work_by_cells) /
                                static_cast<double>(priced.size() - at));
    std::optional<kernel::CellBound> scanned =
        cells_->scan(priced[at], *problem.choice, problem.slack, share);
    progress.work_by_cells += share.spent();
    if (!scanned) return;
    progress.scans.push_back({scanned->proof.bound(full_.rule), std::move(scanned->known)});
  }
}

// After the `count`th scan. Returns whether the prices were corrected for another.
bool Prolongation::take_scans(Progress& progress, std::size_t count) {
  const Vector<CoarseProblem>& problems = progress.request->problems;
  if (progress.scans.size() < problems.size()) return false;
  bool improved = false;
  for (std::size_t at = 0; at < problems.size(); ++at) {
    improved |= progress.scans[at].bound > progress.bounds[at];
    progress.bounds[at] = std::max(progress.bounds[at], progress.scans[at].bound);
    if (count == 1) stand_ins_->add_favourites(full_, progress.scans[at].gains, favourites_);
  }
  const bool affords_another =
      count < stage_.scans.count &&
      progress.work_by_cells * (1 + 1 / static_cast<double>(count)) <= stage_.scans.work_by_cells;
  if (progress.request->take(progress.bounds) || !improved || !affords_another ||
      full_.rule.most == 1)
    return false;
  for (std::size_t at = 0; at < problems.size(); ++at)
    correct(problems[at], *stand_ins_, progress.scans[at].gains, progress.pricings[at]);
  return true;
}

void Prolongation::correct(const CoarseProblem& problem, const StandIns& stand_ins,
                           const BySite<double>& gains, kernel::Pricing& pricing) {
  Table table = transformed(lists_, problem.terms, budget_);
  double target =
      kernel::evaluate(table, *problem.choice, budget_).value - table.opening_of(*problem.choice);
  const BySite<double> foreseen = kernel::Lagrangian(table, pricing.prices, budget_).gains();
  const BySite<Site> strongest = stand_ins.strongest(gains);
  // The relaxation reads opening costs by themselves, so the table needs no overhead for them.
  if (table.opening.empty()) table.opening = BySite<double>(table.site_count);
  for (const Site site : table.sites)
    table.opening[site] -= gains[strongest[site]] - foreseen[site];
  target += table.opening_of(*problem.choice);

  kernel::Relaxation relaxation(table, std::move(pricing), budget_);
  Budget slice = budget_.part(kSchedule.correction_passes * table.size());
  relaxation.settle(target, kInfinity, slice);
  pricing = relaxation.pricing();
  if (!problem.try_plan) return;
  Sites sites = relaxation.favourites();
  for (Site& site : sites) site = strongest[site];
  problem.try_plan(full_.plan_of(full_.sites_of(full_.candidates_of(sites))));
}

}  // namespace univclust::regret
