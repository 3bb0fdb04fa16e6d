#include "kernel/level.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "space/geometry.hpp"

namespace univclust {

double Level::row_work() const {
  const double p = units.objective().p;
  const double power_work = p <= 2 && p == static_cast<int>(p) ? 4
                            : p == static_cast<int>(p)         ? 10 * p
                                                               : 250;
  return 2 * instance->space->distance_work() + power_work;
}

void Level::for_each_run(
    std::size_t block, std::span<const Index> candidates, Budget& budget,
    const std::function<void(std::span<const Index>, std::span<const Lanes>)>& visit) const {
  if (block == client_blocks()) return;
  std::array<Lanes, kRowsAtOnce> buffer;
  const Block members = block_at(clients, block * kLanes);
  for (std::size_t done = 0; done < candidates.size(); done += kRowsAtOnce) {
    const auto some = candidates.subspan(done, std::min(kRowsAtOnce, candidates.size() - done));
    const auto rows = std::span(buffer).first(some.size());
    instance->space->distances(members, some, rows);
    units.to_costs(rows);
    visit(some, rows);
    budget.spend(60 + static_cast<double>(some.size()) * (8 + row_work()));
  }
}

void Level::candidates_within(std::size_t block, const Lanes& reach, const Level& among,
                              Vector<Index>& found) const {
  if (block == client_blocks()) return found.clear();
  if (instance->space->dimension() > PointIndex::kMostDimensions) {
    found = among.candidate_of.values();
    return;
  }
  const double farthest = instance->space->distance_ceiling();
  Lanes radii;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    radii[lane] = units.distance(reach[lane]);
    // A root is rounded. Staying within the largest distance keeps a sparse table sparse.
    if (units.objective().p != 1) radii[lane] *= 1 + 1e-12;
    radii[lane] = std::min(radii[lane], farthest);
  }
  if (among.site_index) {
    const Geometry geometry = *instance->space->geometry();
    for (double& radius : radii) radius = gap_within(geometry, radius);
    return list_near(*among.site_index, {sketch, block * kLanes}, radii, found);
  }
  instance->space->shortlist(block_at(clients, block * kLanes), radii, found);
  std::erase_if(found, [&](Index candidate) {
    const Site site = among.site_of[candidate];
    return site == kNoSite || among.candidate_of[site] != candidate;
  });
}

Field Level::costs_to(const Plan& plan, Budget& budget) const {
  const Space& space = *instance->space;
  const Assignment nearest = space.assign_some(clients, plan, budget.context());
  budget.spend(static_cast<double>(clients.size()) * (10 + space.assign_work(plan.size())));
  Field costs = zeros();
  for (std::size_t client = 0; client < clients.size(); ++client) {
    at(costs, client) = units.cost(nearest.distance[client]);
  }
  for (std::size_t at = 0; at < plan.size() && !opening.empty(); ++at) {
    if (std::ranges::binary_search(instance->required, plan[at])) continue;
    overhead(costs) += units.from_user(instance->opening_cost[plan[at]]).value();
  }
  return costs;
}

Field Level::costs_at(std::span<const double> distances) const {
  Field costs = zeros();
  for (std::size_t client = 0; client < clients.size(); ++client) {
    at(costs, client) = units.cost(distances[clients[client]]);
  }
  return costs;
}

Plan Level::plan_of(std::span<const Site> sites) const {
  Plan plan = instance->required;
  for (const Site site : sites) plan.push_back(candidate_of[site]);
  std::ranges::sort(plan);
  return plan;
}

Sites Level::sites_of(const Plan& plan) const {
  Sites sites;
  BySite<bool> taken(site_count());
  const auto take = [&](Site site, Index up_to) {
    if (site == kNoSite || taken[site] || sites.size() >= up_to) return;
    taken[site] = true;
    sites.push_back(site);
  };
  for (const Plan* source : {&plan, &instance->incumbent}) {
    for (const Index candidate : *source) {
      if (rule.is_incumbent(site_of[candidate])) take(site_of[candidate], rule.to_keep);
    }
  }
  for (const Index candidate : plan) take(site_of[candidate], rule.most);
  for (Index number = 0; sites.size() < rule.least; ++number) take(Site{number}, rule.least);
  return sites;
}

Vector<Index> Level::candidates_of(std::span<const Site> sites) const {
  Vector<Index> candidates;
  for (const Site site : sites) candidates.push_back(candidate_of[site]);
  return candidates;
}

void Level::set_clients(Vector<Index> ordered) {
  clients = std::move(ordered);
  low = zeros();
  least = ceiling = low;
  if (has_overhead()) overhead(low) = 1;
  high = low;
}

void Level::set_sites(const Vector<bool>& usable) {
  candidate_of = {};
  site_of.assign(usable.size(), kNoSite);
  for (Index candidate = 0; candidate < usable.size(); ++candidate) {
    if (!usable[candidate]) continue;
    site_of[candidate] = Site{site_count()};
    candidate_of.values().push_back(candidate);
  }
  if (instance->any_k) rule.most = site_count();
  slots = std::min(slots, site_count());
  opening = BySite<double>(instance->opening_cost.empty() ? 0 : site_count());
  for (const Site site : first_sites(opening.size())) {
    opening[site] = units.from_user(instance->opening_cost[candidate_of[site]]).value();
  }
  if (rule.to_keep == 0) return;
  BySite<bool> incumbent(site_count());
  for (const Index candidate : instance->incumbent) {
    if (usable[candidate]) incumbent[site_of[candidate]] = true;
  }
  rule.incumbent = std::make_shared<const BySite<bool>>(std::move(incumbent));
}

}  // namespace univclust
