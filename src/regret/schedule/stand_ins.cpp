#include "regret/schedule/stand_ins.hpp"

#include <algorithm>

#include "regret/tuning.hpp"

namespace univclust::regret {

StandIns::StandIns(const Level& full, const CoarseLevel& coarse, const Table& lists,
                   const BySite<kernel::NearestClient>& nearest, Budget& budget)
    : stand_ins_(full.site_count(), kNoSite), places_(coarse.level.site_count()) {
  for (const Site site : first_sites(full.site_count())) {
    stand_ins_[site] = coarse.level.site_of[full.candidate_of[site]];
    if (stand_ins_[site] != kNoSite || nearest[site].cost == kInfinity) continue;
    const Index merged = coarse.merged_into[nearest[site].client];
    const std::size_t block = merged / kLanes;
    double least = kInfinity;
    for (std::size_t row = lists.row_start[block]; row < lists.row_start[block + 1]; ++row) {
      const std::size_t run = (row - lists.row_start[block]) / Table::kRun;
      if (lists.floors[lists.first_floor(block) + run][merged % kLanes] >= least) break;
      if (lists.rows[row][merged % kLanes] >= least) continue;
      least = lists.rows[row][merged % kLanes];
      stand_ins_[site] = lists.row_site[row];
    }
    budget.spend(200);
  }
}

BySite<Site> StandIns::strongest(const BySite<double>& gains) const {
  BySite<Site> strongest(places_, kNoSite);
  for (const Site site : first_sites(stand_ins_.size())) {
    if (stand_ins_[site] == kNoSite) continue;
    Site& best = strongest[stand_ins_[site]];
    if (best == kNoSite || gains[site] > gains[best]) best = site;
  }
  return strongest;
}

void StandIns::add_favourites(const Level& full, const BySite<double>& gains,
                              Favourites& favourites) const {
  favourites.push_back(ranked_candidates(full, first_sites(full.site_count()), gains));
  favourites.push_back(ranked_candidates(full, strongest(gains).values(), gains));
}

Vector<Index> ranked_candidates(const Level& level, Sites sites, const BySite<double>& scores) {
  sites = highest_sites(std::move(sites), kSchedule.most_favourites + 2 * std::size_t{level.slots},
                        scores);
  std::ranges::sort(sites, {}, [&](Site site) { return std::pair(-scores[site], site); });
  return level.candidates_of(sites);
}

}  // namespace univclust::regret
