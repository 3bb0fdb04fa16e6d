#include "model/level.hpp"

#include <algorithm>
#include <array>

#include "space/grouping.hpp"

namespace univclust {
namespace {

// Without an index, finding every client's nearest candidate could take longer than the search.
constexpr double kMostNearestWork = 1e9;

Points gathered(const Points& points, std::span<const Index> members) {
  Points some{points.dimension, {}};
  some.values.reserve(members.size() * points.dimension);
  for (const Index member : members) {
    some.values.insert(some.values.end(), points[member].begin(), points[member].end());
  }
  return some;
}

void set_sites(Level& level, const Vector<bool>& usable) {
  level.candidate_of.clear();
  level.site_of.assign(usable.size(), kNoSite);
  for (Index candidate = 0; candidate < usable.size(); ++candidate) {
    if (!usable[candidate]) continue;
    level.site_of[candidate] = level.site_count();
    level.candidate_of.push_back(candidate);
  }
}

// A twin of another candidate adds nothing to a plan, unless the plan cannot be filled without it.
void choose_sites(Level& level, Context& context) {
  const Vector<Index> twins = level.instance->space->candidate_twins(context);
  Vector<bool> usable(twins.size());
  for (Index candidate = 0; candidate < twins.size(); ++candidate) {
    usable[candidate] = twins[candidate] == candidate;
  }
  for (const Index candidate : level.instance->required) usable[twins[candidate]] = false;
  auto count = static_cast<Index>(std::ranges::count(usable, true));
  for (Index candidate = 0; count < level.slots; ++candidate) {
    if (usable[candidate] || std::ranges::binary_search(level.instance->required, candidate)) {
      continue;
    }
    usable[candidate] = true;
    ++count;
  }
  set_sites(level, usable);
  for (Index candidate = 0; candidate < twins.size(); ++candidate) {
    if (!usable[candidate]) level.site_of[candidate] = level.site_of[twins[candidate]];
  }
  for (const Index candidate : level.instance->required) level.site_of[candidate] = kNoSite;
}

}  // namespace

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

void Level::candidates_within(std::size_t block, const Lanes& reach, Vector<Index>& found) const {
  Lanes radii;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    radii[lane] = units.distance(reach[lane]);
    // A root is rounded; without one the radius stays exact, which keeps a sparse table sparse.
    if (units.objective().p != 1) radii[lane] *= 1 + 1e-12;
  }
  instance->space->shortlist(block_at(clients, block * kLanes), radii, found);
  std::erase_if(found, [&](Index candidate) {
    return site_of[candidate] == kNoSite || candidate_of[site_of[candidate]] != candidate;
  });
}

Field Level::costs_to(const Plan& plan, Budget& budget) const {
  const Space& space = *instance->space;
  const Assignment nearest = space.assign_some(clients, plan, budget.context());
  budget.spend(static_cast<double>(clients.size()) * (10 + space.assign_work(plan.size())));
  Field costs(blocks_for(clients.size()), Lanes::all(0));
  for (std::size_t client = 0; client < clients.size(); ++client) {
    at(costs, client) = units.cost(nearest.distance[client]);
  }
  return costs;
}

Field Level::costs_at(std::span<const double> distances) const {
  Field costs(block_count(), Lanes::all(0));
  for (std::size_t client = 0; client < clients.size(); ++client) {
    at(costs, client) = units.cost(distances[clients[client]]);
  }
  return costs;
}

Plan Level::plan_of(std::span<const Index> sites) const {
  Plan plan = instance->required;
  for (const Index site : sites) plan.push_back(candidate_of[site]);
  std::ranges::sort(plan);
  return plan;
}

Sites Level::sites_of(const Plan& plan) const {
  Sites sites;
  Vector<bool> taken(site_count());
  const auto take = [&](Index site) {
    if (site == kNoSite || taken[site] || sites.size() == slots) return;
    taken[site] = true;
    sites.push_back(site);
  };
  for (const Index candidate : plan) take(site_of[candidate]);
  for (Index site = 0; sites.size() < slots; ++site) take(site);
  return sites;
}

Level full_level(const Instance& instance, const Objective& objective, Index k, Context& context) {
  Level level{&instance,
              Units(instance, objective),
              k - static_cast<Index>(instance.required.size()),
              {},
              {},
              {},
              {},
              {},
              {},
              {},
              {}};
  choose_sites(level, context);

  const Vector<Index> twins = instance.space->client_twins(context);
  Vector<Index> place(twins.size(), kNoSite);
  for (Index client = 0; client < twins.size(); ++client) {
    if (instance.weight[client] == 0 || place[twins[client]] != kNoSite) continue;
    place[twins[client]] = 0;
    level.clients.push_back(twins[client]);
  }
  const Points sketch = instance.space->sketch_clients(context);
  level.clients = block_order(sketch, std::move(level.clients), context);
  level.sketch = gathered(sketch, level.clients);
  for (Index position = 0; position < level.clients.size(); ++position) {
    place[level.clients[position]] = position;
  }

  level.low.assign(blocks_for(level.clients.size()), Lanes::all(0));
  level.high = level.low;
  for (Index client = 0; client < twins.size(); ++client) {
    if (client % 65536 == 0) context.poll();
    if (instance.weight[client] == 0) continue;
    at(level.low, place[twins[client]]) += level.units.weight(instance.min_weight[client]);
    at(level.high, place[twins[client]]) += level.units.weight(instance.weight[client]);
  }
  Budget unlimited(context);
  const double nearest_work = static_cast<double>(level.clients.size()) *
                              instance.space->assign_work(instance.candidate_count());
  level.least = nearest_work <= kMostNearestWork + 400.0 * instance.client_count()
                    ? level.costs_to(first_indices(instance.candidate_count()), unlimited)
                    : Field(level.block_count(), Lanes::all(0));
  if (instance.required.empty()) {
    level.ceiling =
        level.costs_at(Vector<double>(twins.size(), instance.space->distance_ceiling()));
  } else {
    level.ceiling = level.costs_to(instance.required, unlimited);
  }
  return level;
}

CoarseLevel merge_clients(const Level& fine, std::size_t count, Context& context) {
  Vector<double> weights(fine.clients.size());
  for (std::size_t client = 0; client < weights.size(); ++client) {
    weights[client] = std::max(at(fine.high, client), 1e-100);
  }
  const Groups groups =
      group_points(fine.sketch, weights, count, fine.units.objective().p >= 2, context);
  const Vector<Index> order = block_order(fine.sketch, groups.representative, context);

  const Field zeros(blocks_for(order.size()), Lanes::all(0));
  CoarseLevel coarse{{fine.instance,
                      fine.units,
                      fine.slots,
                      {},
                      gathered(fine.sketch, order),
                      zeros,
                      zeros,
                      zeros,
                      zeros,
                      fine.candidate_of,
                      fine.site_of},
                     {}};
  Vector<Index> place(order.size());
  for (Index position = 0; position < order.size(); ++position) {
    place[groups.group_of[order[position]]] = position;
    coarse.level.clients.push_back(fine.clients[order[position]]);
    at(coarse.level.least, position) = at(fine.least, order[position]);
    at(coarse.level.ceiling, position) = at(fine.ceiling, order[position]);
  }
  coarse.merged_into.reserve(weights.size());
  for (std::size_t client = 0; client < weights.size(); ++client) {
    const Index position = place[groups.group_of[client]];
    coarse.merged_into.push_back(position);
    at(coarse.level.low, position) += at(fine.low, client);
    at(coarse.level.high, position) += at(fine.high, client);
  }
  return coarse;
}

void keep_sites(Level& level, const Vector<Index>& candidates) {
  Vector<bool> usable(level.site_of.size());
  for (const Index candidate : candidates) {
    if (level.site_of[candidate] != kNoSite) {
      usable[level.candidate_of[level.site_of[candidate]]] = true;
    }
  }
  for (const Index site : level.sites_of(candidates)) usable[level.candidate_of[site]] = true;
  set_sites(level, usable);
}

}  // namespace univclust
