#include "kernel/coarse_level.hpp"

#include <algorithm>

#include "space/grouping.hpp"
#include "space/point_index.hpp"

namespace univclust {

CoarseLevel merge_clients(const Level& fine, std::size_t count, Context& context) {
  Vector<double> weights(fine.clients.size());
  for (std::size_t client = 0; client < weights.size(); ++client) {
    weights[client] = std::max(at(fine.high, client), 1e-100);
  }
  const Groups groups =
      group_points(fine.sketch, weights, count, fine.units.objective().p >= 2, context);
  const Vector<Index> order = block_order(fine.sketch, groups.representative, context);

  CoarseLevel coarse{{.instance = fine.instance,
                      .units = fine.units,
                      .slots = fine.slots,
                      .rule = fine.rule,
                      .sketch = fine.sketch.gathered(order),
                      .candidate_of = fine.candidate_of,
                      .site_of = fine.site_of,
                      .opening = fine.opening},
                     {}};
  coarse.level.set_clients(order);
  Vector<Index> place(order.size());
  for (Index position = 0; position < order.size(); ++position) {
    place[groups.group_of[order[position]]] = position;
    coarse.level.clients[position] = fine.clients[order[position]];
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

void keep_sites(Level& level, const Vector<Index>& candidates, Context& context) {
  Vector<bool> usable(level.site_of.size());
  for (const Index candidate : candidates) {
    if (level.site_of[candidate] != kNoSite) {
      usable[level.candidate_of[level.site_of[candidate]]] = true;
    }
  }
  for (const Site site : level.sites_of(candidates)) usable[level.candidate_of[site]] = true;
  for (const Site site : first_sites(level.site_count())) {
    if (level.rule.is_incumbent(site)) usable[level.candidate_of[site]] = true;
  }
  level.set_sites(usable);
  level.is_full = false;
  if (const std::optional<Geometry> geometry = level.instance->space->geometry()) {
    level.site_index = std::make_shared<const PointIndex>(*geometry->candidates,
                                                          level.candidate_of.values(), context);
  }
}

}  // namespace univclust
