#include "regret/schedule/contenders.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regret/tuning.hpp"
#include "runtime/sort.hpp"

namespace univclust::regret {

Contenders::Contenders(const Level& full, const CoarseLevel& coarse, const Table& lists,
                       const kernel::PricedProblem& priced, double work, std::uint64_t seed,
                       Budget& budget)
    : full_(full), phase_(Random(seed).unit()), sites_(first_sites(full.site_count())) {
  const double all = full.site_count();
  const double last =
      std::min(all, kScouting.contenders + kScouting.contenders_per_slot * full.slots);
  BySite<kernel::NearestClient> nearest(full.site_count());
  const kernel::ScanBound first = scan(priced, work / 2, &nearest, budget);
  stand_ins_.emplace(full, coarse, lists, nearest, budget);
  keep_best(first.gains, coarse.level, static_cast<std::size_t>(std::sqrt(all * last)),
            budget.context());
  keep_best(scan(priced, work / 2, budget).gains, coarse.level, static_cast<std::size_t>(last),
            budget.context());
}

kernel::ScanBound Contenders::scan(const kernel::PricedProblem& priced, double work,
                                   Budget& budget) const {
  return scan(priced, work, nullptr, budget);
}

kernel::ScanBound Contenders::scan(const kernel::PricedProblem& priced, double work,
                                   BySite<kernel::NearestClient>* nearest, Budget& budget) const {
  const double whole =
      static_cast<double>(sites_.size() * full_.block_count()) * (full_.row_work() + 15);
  const auto stride = static_cast<std::size_t>(
      std::clamp(std::ceil(whole / work), 1.0, static_cast<double>(full_.block_count())));
  const Vector<Index> candidates = full_.candidates_of(sites_);
  const Vector<kernel::ScanBound> scanned =
      kernel::scan_bounds(full_, {&priced, 1}, nearest, budget,
                          {nullptr, static_cast<std::size_t>(phase_ * static_cast<double>(stride)),
                           stride, candidates});
  kernel::ScanBound found{0, BySite<double>(full_.site_count(), -kInfinity)};
  if (scanned.empty()) return found;
  found.prices = scanned.front().prices;
  for (const Site site : sites_) found.gains[site] = scanned.front().gains[site];
  return found;
}

// Half of them gain most of all, and the others most in their places.
void Contenders::keep_best(const BySite<double>& gains, const Level& coarse, std::size_t count,
                           Context& context) {
  sort_polling(sites_, context,
               [&](Site a, Site b) { return std::pair(-gains[a], a) < std::pair(-gains[b], b); });
  BySite<std::size_t> taken(coarse.site_count());
  const std::size_t each = 1 + count / 2 / taken.size();
  Sites kept;
  for (std::size_t rank = 0; rank < sites_.size(); ++rank) {
    const Site site = sites_[rank];
    const Site place = stand_ins_->of(site);
    if ((place != kNoSite && taken[place]++ < each) || rank < count / 2 ||
        coarse.site_of[full_.candidate_of[site]] != kNoSite)
      kept.push_back(site);
  }
  sites_ = std::move(kept);
  sort_polling(sites_, context);
}

}  // namespace univclust::regret
