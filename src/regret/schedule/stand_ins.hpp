#pragma once

#include <utility>

#include "kernel/scan_bound.hpp"
#include "regret/schedule/job.hpp"

namespace univclust::regret {

// For each site of the full level, the coarse level's own or one near it, or kNoSite. The sites
// that share one make up a place.
class StandIns {
 public:
  StandIns(BySite<Site> stand_ins, Index places)
      : stand_ins_(std::move(stand_ins)), places_(places) {}
  // An absent site gets the coarse one that is nearest to its own nearest client.
  StandIns(const Level& full, const CoarseLevel& coarse, const Table& lists,
           const BySite<kernel::NearestClient>& nearest, Budget& budget);

  Site of(Site site) const { return stand_ins_[site]; }

  // For each coarse site, the one that gains most in its place, itself included.
  BySite<Site> strongest(const BySite<double>& gains) const;
  // The best sites of all tend to crowd in one place, so the best of each place count too.
  void add_favourites(const Level& full, const BySite<double>& gains, Favourites& favourites) const;

 private:
  BySite<Site> stand_ins_;
  Index places_;
};

// The candidates of these sites, the highest score first, as many as a level could use.
Vector<Index> ranked_candidates(const Level& level, Sites sites, const BySite<double>& scores);

}  // namespace univclust::regret
