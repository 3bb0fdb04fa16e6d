#include "regret/schedule/scan_costs.hpp"

#include <algorithm>

#include "regret/tuning.hpp"

namespace univclust::regret {

bool ScanCosts::is_flat() const {
  const Space& space = *full_.instance->space;
  return space.dimension() <= 2 && space.geometry();
}

// For each cost.
double ScanCosts::affordable_terms(double work) const {
  constexpr double kWorkPerTerm = 8;
  return (kSchedule.scan_work * work - bounds_ * bare_scan()) / (kWorkPerTerm * (rows_.listed + 1));
}

ScanAllowance ScanCosts::allowance(const Level& coarse, double work, std::size_t most_scans) const {
  ScanAllowance scans = for_proofs(coarse, work, most_scans);
  const double contenders =
      coarse.site_count() + kScouting.contenders + kScouting.contenders_per_slot * full_.slots;
  if (most_scans > 1 && full_.instance->space->dimension() > 2 &&
      bare_scan() > kScouting.dear_scan * work &&
      full_.site_count() > kScouting.least_thinning * contenders)
    scans.rehearsal_work = kScouting.rehearsal_work * std::max(work, bare_scan());
  return scans;
}

ScanAllowance ScanCosts::for_proofs(const Level& coarse, double work,
                                    std::size_t most_scans) const {
  const bool has_cells =
      coarse.site_index && full_.site_count() > kByCells.least_sites * coarse.site_count();
  if (has_cells &&
      (is_flat() ? bare_scan() > kByCells.cheap_scan * work : affordable_terms(work) < 1)) {
    const double share =
        std::min(kSchedule.scan_work / bounds_, kByCells.work * static_cast<double>(most_scans));
    return {most_scans, is_flat() ? kByCells.terms : kByCells.terms_in_space, share * work};
  }
  const double terms = affordable_terms(work);
  // One long scan is better than no bounds at all.
  if (terms < 1 && most_scans > 1 && bare_scan() <= kSchedule.last_scan_work * work)
    return {1, kSchedule.last_scan_terms};
  if (terms < 1) return {};
  const double scans = std::clamp(kSchedule.scan_work * work / (4 * bare_scan()), 1.0,
                                  static_cast<double>(most_scans));
  return {static_cast<std::size_t>(scans),
          static_cast<std::size_t>(
              std::clamp(terms / scans, 1.0, static_cast<double>(kGame.most_cuts)))};
}

}  // namespace univclust::regret
