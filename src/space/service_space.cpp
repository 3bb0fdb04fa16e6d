#include "space/service_space.hpp"

#include <algorithm>
#include <cmath>

namespace univclust {
namespace {

// Vector code and distance() differ by far less than this share.
constexpr double kReachMargin = 1e-12;

}  // namespace

bool ServiceSpace::near_reach(double distance) const {
  return std::abs(distance - rule_.reach) < kReachMargin * rule_.reach;
}

bool ServiceSpace::whole_distances() const {
  return (rule_.coverage || inner_->whole_distances()) &&
         rule_.unserved_cost == std::floor(rule_.unserved_cost);
}

std::optional<Geometry> ServiceSpace::geometry() const {
  std::optional<Geometry> inner = rule_.coverage ? std::nullopt : inner_->geometry();
  if (inner) inner->reach = rule_.reach;
  return inner;
}

Assignment ServiceSpace::nearest(std::span<const Index> clients, std::span<const Index> centers,
                                 Context& context) const {
  Assignment found = inner_->assign_some(clients, centers, context);
  for (std::size_t at = 0; at < clients.size(); ++at) {
    if (!near_reach(found.distance[at])) continue;
    context.poll();
    found.distance[at] = kInfinity;
    for (const Index center : centers) {
      const double distance = inner_->distance(clients[at], center);
      if (distance >= found.distance[at]) continue;
      found.distance[at] = distance;
      found.center[at] = center;
    }
  }
  return found;
}

Assignment ServiceSpace::assign_some(std::span<const Index> clients, std::span<const Index> centers,
                                     Context& context) const {
  Assignment found = nearest(clients, centers, context);
  for (double& distance : found.distance) distance = rule_.cost_of(distance);
  return found;
}

void ServiceSpace::distances(const Block& block, std::span<const Index> candidates,
                             std::span<Lanes> rows) const {
  inner_->distances(block, candidates, rows);
  const ServiceRule rule = rule_;
  for (std::size_t row = 0; row < candidates.size(); ++row) {
    Lanes& costs = rows[row];
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (near_reach(costs[lane])) [[unlikely]]
        costs[lane] = inner_->distance(block[lane], candidates[row]);
    }
    for (double& cost : costs) cost = rule.cost_of(cost);
  }
}

void ServiceSpace::shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const {
  if (std::ranges::max(radii) > rule_.unserved_cost) {
    found = first_indices(candidate_count());
    return;
  }
  const double past_reach = std::nextafter(rule_.reach * (1 + kReachMargin), kInfinity);
  Lanes distances;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    distances[lane] = radii[lane] > rule_.cost_of(rule_.reach) ? past_reach : radii[lane];
  }
  inner_->shortlist(block, distances, found);
}

}  // namespace univclust
