#include "kernel/usage_branching.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/tuning.hpp"
#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/usage_branching.cpp"
#include <hwy/foreach_target.h>

#include "kernel/table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

// Tallies for each site how much of the center's gain it would gain too, and lists those sites.
void tally_shared_gains(const Table& table, const Field& prices, Site center,
                        BySite<double>& shared, Sites& touched, Budget& budget) {
  for (const auto& [own_row, block] : table.column(center)) {
    const Pack price(prices[block]);
    const Pack own(table.rows[own_row]);
    if (!any_less(own, price)) continue;
    const std::size_t scanned = scan_rows(
        table, block, [&] { return price; },
        [&](std::uint32_t row) {
          const double gain = positive(price - max(own, Pack(table.rows[row]))).sum();
          double& sum = shared[table.row_site[row]];
          if (sum == 0 && gain > 0) touched.push_back(table.row_site[row]);
          sum += gain;
        });
    budget.spend(10 + 5 * static_cast<double>(scanned));
  }
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {
HWY_EXPORT(tally_shared_gains);
}  // namespace univclust

namespace univclust::kernel {
namespace {

// A site at a distance from a center: the part of the center's gain that it misses.
struct Substitute {
  double distance;
  Site site;

  bool operator<(const Substitute& other) const {
    return std::pair(distance, site) < std::pair(other.distance, other.site);
  }
};

struct Split {
  double score = 0;
  std::size_t inside = 0;  // how many of the nearest substitutes
};

// The center comes first, and sites that are not listed lie `farthest` away.
Split best_split(std::span<const Substitute> near, double farthest, const BySite<double>& usage,
                 std::size_t most_inside, Budget& budget) {
  Split best;
  double used = 0;
  double moment = 0;
  for (std::size_t inside = 1; inside <= most_inside; ++inside) {
    const Substitute& last = near[inside - 1];
    used += usage[last.site];
    moment += usage[last.site] * last.distance;
    if (used > kBranching.most_region_usage) break;
    const double moved_out =
        used * (inside < near.size() ? near[inside].distance : farthest) - moment;
    double drawn_in = 0;
    double lacking = 1 - used;
    std::size_t at = inside;
    for (; at < near.size() && lacking > 0; ++at) {
      const double drawn = std::min(lacking, usage[near[at].site]);
      drawn_in += drawn * (near[at].distance - last.distance);
      lacking -= drawn;
    }
    drawn_in += lacking * (farthest - last.distance);
    budget.spend(10 + 3 * static_cast<double>(at - inside));
    // Roots keep the product of two costs within a double.
    const double score = std::sqrt(std::max(0.0, moved_out)) * std::sqrt(std::max(0.0, drawn_in));
    if (score > best.score) best = {score, inside};
  }
  return best;
}

}  // namespace

bool branch_by_usage(const Table& part, const Field& prices, const BySite<double>& usage,
                     const SiteStates& states, Regions& regions, NodeOutcome& outcome,
                     Budget& budget) {
  regions = regions.after_opening(sites_in(states, SiteState::open));
  BySite<double> shared(part.site_count);
  double best_score = 0;
  Sites centers = highest_sites(part.sites, kBranching.centers_per_slot * part.rule.most, usage);
  std::ranges::sort(centers);
  double most_used = 0;
  std::erase_if(centers, [&](Site site) {
    return states[site] != SiteState::free || usage[site] > kBranching.most_region_usage;
  });
  for (const Site center : centers) most_used = std::max(most_used, usage[center]);
  for (const Site center : centers) {
    if (usage[center] < kBranching.least_center_share * most_used) continue;
    Sites touched;
    HWY_DYNAMIC_DISPATCH(tally_shared_gains)(part, prices, center, shared, touched, budget);
    const double gain = shared[center];
    Vector<Substitute> near{{0, center}};
    for (const Site site : touched) {
      const double distance = gain - std::exchange(shared[site], 0);
      if (site != center && states[site] == SiteState::free &&
          regions.of(site) == regions.of(center))
        near.push_back({distance, site});
    }
    std::sort(near.begin() + 1, near.end());
    budget.spend(50 * static_cast<double>(near.size()));
    // A region must shrink, and there may be no room for a new one.
    const bool is_inside = regions.of(center) != 0;
    const std::size_t most_inside = is_inside                          ? near.size() - 1
                                    : regions.count() < Regions::kMost ? near.size()
                                                                       : 1;
    const Split split = best_split(near, gain, usage, most_inside, budget);
    if (split.score <= best_score) continue;
    best_score = split.score;
    outcome.branch_site = center;
    outcome.substitutes.clear();
    for (const Substitute& other : std::span(near).subspan(1, split.inside - 1))
      outcome.substitutes.push_back(other.site);
  }
  return best_score > 0;
}

}  // namespace univclust::kernel
#endif
