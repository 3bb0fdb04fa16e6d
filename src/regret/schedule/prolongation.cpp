#include "regret/schedule/prolongation.hpp"

#include <algorithm>
#include <utility>

#include "kernel/relaxation.hpp"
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

Vector<Index> ranked_candidates(const Level& level, Sites sites, const BySite<double>& scores) {
  sites = highest_sites(std::move(sites), kSchedule.most_favourites + 2 * std::size_t{level.slots},
                        scores);
  std::ranges::sort(sites, {}, [&](Site site) { return std::pair(-scores[site], site); });
  return level.candidates_of(sites);
}

void Prolongation::bound(std::span<const CoarseProblem> problems,
                         const std::function<bool(std::span<const double>)>& take) {
  Vector<kernel::Pricing> pricings;
  for (const CoarseProblem& problem : problems) pricings.push_back(*problem.pricing);
  Vector<double> bounds(problems.size(), -kInfinity);
  const bool by_cells = stage_.scans.work_by_cells > 0;
  Budget for_cells = budget_.part(stage_.scans.work_by_cells);
  for (std::size_t scan = 1; scan <= stage_.scans.count; ++scan) {
    Vector<kernel::PricedProblem> priced(problems.size());
    for (std::size_t at = 0; at < problems.size(); ++at) {
      priced[at].reach = reach_on(full_, coarse_, lists_, problems[at], pricings[at],
                                  *problems[at].choice, budget_);
      priced[at].curve_of = problems[at].full_curves(priced[at].reach);
    }
    const Vector<Scan> scanned =
        by_cells ? scan_by_cells(problems, priced, for_cells) : scan_all(priced);
    if (scanned.size() < problems.size()) return;

    bool improved = false;
    for (std::size_t at = 0; at < problems.size(); ++at) {
      improved |= scanned[at].bound > bounds[at];
      bounds[at] = std::max(bounds[at], scanned[at].bound);
      if (scan == 1) favour(scanned[at].gains);
    }
    const bool affords_another = scan < stage_.scans.count &&
                                 for_cells.left() >= for_cells.spent() / static_cast<double>(scan);
    if (take(bounds) || !improved || !affords_another || full_.rule.most == 1) return;
    for (std::size_t at = 0; at < problems.size(); ++at)
      correct(problems[at], scanned[at].gains, pricings[at]);
  }
}

Vector<Prolongation::Scan> Prolongation::scan_all(std::span<const kernel::PricedProblem> priced) {
  BySite<kernel::NearestClient> nearest(full_.site_count());
  const bool needs_nearest = stand_in_.empty() && coarse_.level.site_count() < full_.site_count();
  Vector<Scan> scans;
  for (kernel::ScanBound& scanned :
       kernel::scan_bounds(full_, priced, needs_nearest ? &nearest : nullptr, budget_))
    scans.push_back({scanned.bound(full_.rule), std::move(scanned.gains)});
  if (stand_in_.empty() && !scans.empty()) find_stand_ins(nearest);
  return scans;
}

Vector<Prolongation::Scan> Prolongation::scan_by_cells(
    std::span<const CoarseProblem> problems, std::span<const kernel::PricedProblem> priced,
    Budget& budget) {
  if (!cells_) stand_in_ = cells_.emplace(full_, coarse_.level, budget_).centers();
  Vector<Scan> scans;
  for (std::size_t at = 0; at < problems.size(); ++at) {
    Budget share = budget.part(budget.left() / static_cast<double>(problems.size() - at));
    std::optional<kernel::CellBound> scanned =
        cells_->scan(priced[at], *problems[at].choice, problems[at].slack, share);
    if (!scanned) break;
    scans.push_back({scanned->proof.bound(full_.rule), std::move(scanned->known)});
  }
  return scans;
}

// An absent site is stood in for by the coarse site that is nearest to its own nearest client.
void Prolongation::find_stand_ins(const BySite<kernel::NearestClient>& nearest) {
  stand_in_ = BySite<Site>(full_.site_count(), kNoSite);
  for (const Site site : first_sites(full_.site_count())) {
    stand_in_[site] = coarse_.level.site_of[full_.candidate_of[site]];
    if (stand_in_[site] != kNoSite || nearest[site].cost == kInfinity) continue;
    const Index merged = coarse_.merged_into[nearest[site].client];
    const std::size_t block = merged / kLanes;
    double least = kInfinity;
    for (std::size_t row = lists_.row_start[block]; row < lists_.row_start[block + 1]; ++row) {
      const std::size_t run = (row - lists_.row_start[block]) / Table::kRun;
      if (lists_.floors[lists_.first_floor(block) + run][merged % kLanes] >= least) break;
      if (lists_.rows[row][merged % kLanes] >= least) continue;
      least = lists_.rows[row][merged % kLanes];
      stand_in_[site] = lists_.row_site[row];
    }
    budget_.spend(200);
  }
}

// For each coarse site, the one that gains most among those it stands in for, itself included.
BySite<Site> Prolongation::strongest_by_stand_in(const BySite<double>& gains) const {
  BySite<Site> strongest(coarse_.level.site_count(), kNoSite);
  for (const Site site : first_sites(full_.site_count())) {
    if (stand_in_[site] == kNoSite) continue;
    Site& best = strongest[stand_in_[site]];
    if (best == kNoSite || gains[site] > gains[best]) best = site;
  }
  return strongest;
}

void Prolongation::correct(const CoarseProblem& problem, const BySite<double>& gains,
                           kernel::Pricing& pricing) {
  Table table = transformed(lists_, problem.terms, budget_);
  double target =
      kernel::evaluate(table, *problem.choice, budget_).value - table.opening_of(*problem.choice);
  const BySite<double> foreseen = kernel::Lagrangian(table, pricing.prices, budget_).gains();
  const BySite<Site> strongest = strongest_by_stand_in(gains);
  // The relaxation reads opening costs by themselves, so the table needs no overhead for them.
  if (table.opening.empty()) table.opening = BySite<double>(table.site_count);
  for (const Site site : table.sites)
    table.opening[site] -= gains[strongest[site]] - foreseen[site];
  target += table.opening_of(*problem.choice);

  kernel::Relaxation relaxation(table, std::move(pricing), budget_);
  Budget slice = budget_.part(kSchedule.correction_passes * table.size());
  relaxation.settle(target, kInfinity, slice);
  pricing = relaxation.pricing();
}

// The best sites of all tend to crowd in one place, so the best of each place count too.
void Prolongation::favour(const BySite<double>& gains) {
  favourites_.push_back(ranked_candidates(full_, first_sites(full_.site_count()), gains));
  favourites_.push_back(ranked_candidates(full_, strongest_by_stand_in(gains).values(), gains));
}

}  // namespace univclust::regret
