#include "space/scans.hpp"

#include <algorithm>
#include <array>

namespace univclust {

Points sketch_by_pivots(const Space& space, Context& context) {
  constexpr std::size_t kPivots = 8;
  const Index clients = space.client_count();
  const Vector<Index> candidates = first_indices(space.candidate_count());
  Points sketch{kPivots, Vector<double>(clients * kPivots)};
  Vector<double> to_pivots(clients, kInfinity);
  std::array<Index, 1> remotest{0};
  for (std::size_t axis = 0; axis < kPivots; ++axis) {
    const Index pivot = assign_by_scan(space, remotest, candidates, context).center[0];
    to_pivots[remotest[0]] = 0;
    context.parallel_ranges(clients, 4096, [&](std::size_t begin, std::size_t end) {
      for (auto client = static_cast<Index>(begin); client < end; ++client) {
        const double distance = space.distance(client, pivot);
        sketch.values[client * kPivots + axis] =
            distance / std::max(space.distance_ceiling(), 1e-300);
        to_pivots[client] = std::min(to_pivots[client], distance);
      }
    });
    remotest[0] = static_cast<Index>(std::ranges::max_element(to_pivots) - to_pivots.begin());
  }
  return sketch;
}

Assignment assign_by_scan(const Space& space, std::span<const Index> clients,
                          std::span<const Index> centers, Context& context) {
  constexpr std::size_t kCentersAtOnce = 256;
  Assignment nearest{Vector<Index>(clients.size()), Vector<double>(clients.size(), kInfinity)};
  context.parallel_ranges(clients.size(), 16 * kLanes, [&](std::size_t begin, std::size_t end) {
    Vector<Lanes> rows(std::min(kCentersAtOnce, centers.size()));
    for (std::size_t done = 0; done < centers.size(); done += kCentersAtOnce) {
      const auto some = centers.subspan(done, std::min(kCentersAtOnce, centers.size() - done));
      for (std::size_t first = begin; first < end; first += kLanes) {
        context.poll();
        space.distances(block_at(clients, first), some, rows);
        for (std::size_t client = first; client < std::min(end, first + kLanes); ++client) {
          for (std::size_t row = 0; row < some.size(); ++row) {
            if (rows[row][client - first] >= nearest.distance[client]) continue;
            nearest.distance[client] = rows[row][client - first];
            nearest.center[client] = some[row];
          }
        }
      }
    }
  });
  return nearest;
}

}  // namespace univclust
