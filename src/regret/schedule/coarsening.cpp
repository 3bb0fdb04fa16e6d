#include "regret/schedule/coarsening.hpp"

#include <algorithm>
#include <cmath>

#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

// Takes from each of the job's lists in turn.
Vector<Index> favoured_candidates(const Level& full, const Job& job, std::size_t count) {
  Vector<bool> taken(full.site_of.size());
  Vector<Index> kept;
  const auto take = [&](Index candidate) {
    if (!taken[candidate]) kept.push_back(candidate);
    taken[candidate] = true;
  };
  for (const Plan* plan : {&job.start(), &job.answer().regret.rival})
    std::ranges::for_each(*plan, take);
  const Favourites favourites = job.favourites();
  bool more = true;
  for (std::size_t rank = 0; more && kept.size() < count; ++rank) {
    more = false;
    for (const Vector<Index>& list : favourites) {
      if (rank >= list.size()) continue;
      take(list[rank]);
      more = true;
    }
  }
  return kept;
}

// Keeps the job's favourites, up to a share of `count`, and the site nearest to each of enough
// groups of clients.
void thin_sites(Level& level, const Level& full, double count, double favoured_share,
                const Job& job, Context& context) {
  if (count >= full.site_count()) return;
  Vector<Index> kept =
      favoured_candidates(full, job, static_cast<std::size_t>(favoured_share * count));
  const auto groups = static_cast<std::size_t>(
      std::max(count - static_cast<double>(kept.size()), 1 + (1 - favoured_share) * count));
  const Level& source = groups < level.clients.size() ? level : full;
  const Vector<Index> spots = merge_clients(source, groups, context).level.clients;
  const Assignment nearest =
      full.instance->space->assign_some(spots, full.candidate_of.values(), context);
  kept.insert(kept.end(), nearest.center.begin(), nearest.center.end());
  keep_sites(level, kept, context);
}

CoarseLevel with_all_clients(const Level& full) {
  CoarseLevel copy{full, first_indices(full.clients.size())};
  copy.level.is_full = false;
  return copy;
}

}  // namespace

bool is_on_a_map(const Level& level) {
  return level.instance->space->dimension() <= kCoarsening.most_map_dimensions;
}

// On a map, sites and clients are thinned alike. In many dimensions no client is close to another,
// but few sites are central enough to matter, so the sites go first.
CoarseLevel coarsen(const Level& full, double full_rows, double size, const Job& job,
                    Context& context) {
  const bool on_map = is_on_a_map(full);
  const auto clients = static_cast<double>(full.clients.size());
  const double sites = full.site_count();
  const double shrink = std::max(1.0, full_rows / size);
  const double plenty = std::max(
      size / (on_map ? kCoarsening.rows_per_site : kCoarsening.rows_per_central_site),
      (on_map ? kCoarsening.sites_per_slot : kCoarsening.central_sites_per_slot) * full.slots);
  const double kept_sites = std::min(
      sites, std::max(plenty, on_map ? std::min(kCoarsening.ample_sites_per_slot * full.slots,
                                                sites / std::sqrt(shrink))
                                     : sites / shrink));
  const double block_size =
      full_rows / static_cast<double>(full.block_count()) * kept_sites / sites +
      kSchedule.rows_per_block;
  const double ample = std::max(kCoarsening.ample_clients, job.clients_per_slot() * full.slots);
  const double enough_clients =
      !on_map ? clients
              : std::max({std::min(size / kCoarsening.rows_per_client, ample),
                          kCoarsening.clients_per_slot * full.slots, kCoarsening.least_clients});
  const double kept_clients =
      std::max(std::min(size / block_size * kLanes, enough_clients), 2.0 * full.slots);

  CoarseLevel coarse = kept_clients >= clients
                           ? with_all_clients(full)
                           : merge_clients(full, static_cast<std::size_t>(kept_clients), context);
  thin_sites(coarse.level, full, kept_sites,
             on_map ? kCoarsening.favoured_share : kCoarsening.favoured_central_share, job,
             context);
  return coarse;
}

CoarseLevel batch_of_sites(const Level& full, double size, const Job& job, Context& context) {
  CoarseLevel batch = with_all_clients(full);
  thin_sites(batch.level, full, size / static_cast<double>(full.block_count()),
             job.favourites().empty() ? 0 : 1, job, context);
  return batch;
}

}  // namespace univclust::regret
