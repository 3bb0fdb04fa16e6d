#include "regret/schedule/coarse_audit.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "regret/audit/envelope.hpp"
#include "regret/audit/rival_search.hpp"
#include "regret/tuning.hpp"
#include "runtime/memory_shares.hpp"

namespace univclust::regret {
namespace {

// The slopes nearest to the worst case's tangent shape the envelope's peak; the rest keep it down
// elsewhere. So drop whichever raises the peak least, until few enough are left.
Vector<const SlopeBound*> decisive_slopes(const Level& level, const RegretBounds& bounds,
                                          const Field& plan, std::size_t most, Budget& budget) {
  Vector<const SlopeBound*> slopes;
  for (const SlopeBound& slope : bounds.slopes) slopes.push_back(&slope);
  const SumRange range = sum_range(level, plan);
  while (slopes.size() > most) {
    const auto peak_without = [&](const SlopeBound* dropped) {
      Vector<Line> lines;
      for (const SlopeBound* slope : slopes) {
        if (slope != dropped) lines.push_back({slope->tangent.slope, slope->lead_bound});
      }
      budget.spend(static_cast<double>(500 * lines.size()));
      return envelope_peak(level.units, lines, range).regret;
    };
    Vector<Regret> peaks;
    for (const SlopeBound* slope : slopes) peaks.push_back(peak_without(slope));
    slopes.erase(slopes.begin() + (std::ranges::min_element(peaks) - peaks.begin()));
  }
  return slopes;
}

std::size_t affordable_slopes(const Level& full, const Stage& stage, const Context& context) {
  const std::size_t room = 1 + kScanSums.bytes(context) / (full.block_count() * sizeof(Lanes));
  const std::size_t useful = full.rule.most == 1 ? kSchedule.most_scanned_slopes_for_one_site
                                                 : kSchedule.most_scanned_slopes;
  return std::min({stage.scans.terms, room, useful});
}

}  // namespace

bool is_as_close_as_prices_go(const KernelAudit& audit, const RegretBounds& coarse_bounds) {
  const auto& slopes = coarse_bounds.slopes;
  return !slopes.empty() &&
         std::ranges::any_of(slopes,
                             [](const SlopeBound& slope) { return slope.met_tolerance == 0; }) &&
         kAims.gap_of_relaxation * (audit.upper - audit.lower) <=
             coarse_bounds.upper - coarse_bounds.worst.regret;
}

KernelAudit audit_on_full_level(Prolongation& prolongation, const RegretBounds& coarse_bounds,
                                const Plan& plan, const Field& costs, ScanRequest other,
                                Budget& budget) {
  const Level& full = prolongation.full();
  const Stage& stage = prolongation.stage();
  KernelAudit audit;
  audit.rival = plan;
  const auto try_rival = [&](const Plan& rival) {
    audit.narrow(
        {compare(full, costs, full.costs_to(rival, budget), coarse_bounds.worst.tangent, budget)
             .regret,
         kEndlessRegret, rival});
  };
  try_rival(stage.level.plan_of(coarse_bounds.worst.rival));
  if (stage.scans.count == 0 || budget.exhausted()) return audit;

  const Field coarse_costs = stage.level.costs_to(plan, budget);
  const double slack =
      lead_for(full.units, kByCells.slack_of_audit * audit.lower, sum_range(full, costs).least);
  Vector<CoarseProblem> problems;
  for (const SlopeBound* bound :
       decisive_slopes(stage.level, coarse_bounds, coarse_costs,
                       affordable_slopes(full, stage, budget.context()), budget)) {
    const double slope = bound->tangent.slope;
    problems.push_back({{rival_term(stage.level, coarse_costs, slope)},
                        &bound->pricing,
                        &bound->rival,
                        curves_of(rival_term(full, costs, slope)),
                        &costs,
                        slack,
                        try_rival});
  }
  const auto take = [&](std::span<const double> bounds) {
    Vector<Line> lines;
    for (std::size_t at = 0; at < bounds.size(); ++at)
      lines.push_back({problems[at].terms[0].slope, Units::kUnderflow - bounds[at]});
    const Regret before = audit.upper;
    audit.upper = envelope_peak(full.units, lines, sum_range(full, costs)).regret;
    return audit.upper <= (1 + (kAims.gap - 1) / kAims.scan_margin) * audit.lower ||
           before - audit.upper < kSchedule.paying_scan * (audit.upper - audit.lower);
  };
  prolongation.bound(std::array{ScanRequest{problems, take}, std::move(other)});
  // With one slot, the site that gains most in a scan is the best rival at that slope.
  if (full.rule.most == 1) {
    for (const Vector<Index>& favourites : prolongation.favourites())
      try_rival(full.plan_of(full.sites_of({favourites.front()})));
  }
  return audit;
}

}  // namespace univclust::regret
