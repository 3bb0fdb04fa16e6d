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
  for (std::size_t scan = 1; scan <= stage_.scans; ++scan) {
    Vector<kernel::PricedProblem> priced(problems.size());
    for (std::size_t at = 0; at < problems.size(); ++at) {
      priced[at].reach = reach_on(full_, coarse_, lists_, problems[at], pricings[at],
                                  *problems[at].choice, budget_);
      priced[at].curve_of = problems[at].full_curves(priced[at].reach);
    }
    BySite<kernel::NearestClient> nearest(full_.site_count());
    const bool needs_nearest = stand_in_.empty() && coarse_.level.site_count() < full_.site_count();
    const Vector<kernel::ScanBound> scanned =
        kernel::scan_bounds(full_, priced, needs_nearest ? &nearest : nullptr, budget_);
    if (scanned.empty()) return;
    if (stand_in_.empty()) find_stand_ins(nearest);

    bool improved = false;
    for (std::size_t at = 0; at < problems.size(); ++at) {
      const double bound = scanned[at].bound(full_.rule);
      improved |= bound > bounds[at];
      bounds[at] = std::max(bounds[at], bound);
      if (scan == 1) favour(scanned[at]);
    }
    if (take(bounds) || !improved || scan == stage_.scans || full_.rule.most == 1) return;
    for (std::size_t at = 0; at < problems.size(); ++at)
      correct(problems[at], scanned[at], pricings[at]);
  }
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

void Prolongation::correct(const CoarseProblem& problem, const kernel::ScanBound& scanned,
                           kernel::Pricing& pricing) {
  Table table = transformed(lists_, problem.terms, budget_);
  double target =
      kernel::evaluate(table, *problem.choice, budget_).value - table.opening_of(*problem.choice);
  const BySite<double> foreseen = kernel::Lagrangian(table, pricing.prices, budget_).gains();
  const BySite<Site> strongest = strongest_by_stand_in(scanned.gains);
  // The relaxation reads opening costs by themselves, so the table needs no overhead for them.
  if (table.opening.empty()) table.opening = BySite<double>(table.site_count);
  for (const Site site : table.sites)
    table.opening[site] -= scanned.gains[strongest[site]] - foreseen[site];
  target += table.opening_of(*problem.choice);

  kernel::Relaxation relaxation(table, std::move(pricing), budget_);
  Budget slice = budget_.part(kSchedule.correction_passes * table.size());
  relaxation.settle(target, kInfinity, slice);
  pricing = relaxation.pricing();
}

// The best sites of all tend to crowd in one place, so the best of each place count too.
void Prolongation::favour(const kernel::ScanBound& scanned) {
  favourites_.push_back(ranked_candidates(full_, first_sites(full_.site_count()), scanned.gains));
  favourites_.push_back(
      ranked_candidates(full_, strongest_by_stand_in(scanned.gains).values(), scanned.gains));
}

}  // namespace univclust::regret
