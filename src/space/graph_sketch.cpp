#include "space/graph_sketch.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <queue>
#include <utility>

namespace univclust {
namespace {

// A few clients around each candidate, each with a few links, hold a road network together.
constexpr std::uint8_t kClientsPerCandidate = 6;
constexpr std::size_t kMostLinksPerClient = 32;
constexpr std::size_t kLeastLinksPerClient = 8;
constexpr std::size_t kMostLinks = 4'000'000;

// Leaves the `count` cheapest, with the cheapest of all in front.
void keep_cheapest(GraphSketch::Entries& entries, std::size_t count) {
  const auto by_cost = [](const CostEntry& pair) { return std::pair(pair.cost, pair.candidate); };
  if (entries.size() > count) {
    std::ranges::nth_element(entries, entries.begin() + static_cast<std::ptrdiff_t>(count), {},
                             by_cost);
    entries.resize(count);
  }
  if (!entries.empty())
    std::iter_swap(entries.begin(), std::ranges::min_element(entries, {}, by_cost));
}

class CandidateGraph {
 public:
  struct Link {
    Index from;
    Index to;
    double length;
  };

  CandidateGraph(const Vector<Link>& links, Index candidates, double unit, Context& context)
      : starts_(candidates + 2), ends_(2 * links.size()), context_(context) {
    for (const Link& link : links) {
      ++starts_[link.from + 2];
      ++starts_[link.to + 2];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto& [from, to, length] : links) {
      context.poll();
      ends_[starts_[from + 1]++] = {to, static_cast<float>(length / unit)};
      ends_[starts_[to + 1]++] = {from, static_cast<float>(length / unit)};
    }
  }

  // Dijkstra's algorithm, on from whatever `lengths` holds. It calls reached(candidate).
  template <typename Reached>
  void spread(std::span<const Index> sources, Vector<double>& lengths,
              const Reached& reached) const {
    using Item = std::pair<double, Index>;
    std::priority_queue<Item, Vector<Item>, std::greater<>> queue;
    for (const Index source : sources) queue.emplace(lengths[source] = 0, source);
    while (!queue.empty()) {
      context_.poll();
      const auto [length, from] = queue.top();
      queue.pop();
      if (length > lengths[from]) continue;
      reached(from);
      for (std::size_t at = starts_[from]; at < starts_[from + 1]; ++at) {
        const auto [to, step] = ends_[at];
        if (length + step < lengths[to]) queue.emplace(lengths[to] = length + step, to);
      }
    }
  }

 private:
  Vector<std::size_t> starts_;
  Vector<std::pair<Index, float>> ends_;
  Context& context_;
};

// A client links its nearest candidate to its others.
Vector<CandidateGraph::Link> find_links(const Space& space, const GraphSketch::Listed& listed,
                                        Context& context) {
  const std::size_t linking = std::min<std::size_t>(
      space.client_count(), std::size_t{kClientsPerCandidate} * space.candidate_count());
  const std::size_t per_client =
      std::clamp(kMostLinks / linking, kLeastLinksPerClient, kMostLinksPerClient);
  Vector<CandidateGraph::Link> links;
  Vector<std::uint8_t> clients_at(space.candidate_count());
  GraphSketch::Entries entries;
  for (Index client = 0; client < space.client_count(); ++client) {
    context.poll();
    listed(client, entries);
    if (entries.empty()) continue;
    const CostEntry nearest = std::ranges::min(entries, {}, &CostEntry::cost);
    if (clients_at[nearest.candidate] == kClientsPerCandidate) continue;
    ++clients_at[nearest.candidate];
    keep_cheapest(entries, per_client);
    for (const CostEntry& other : entries)
      links.push_back({nearest.candidate, other.candidate, nearest.cost / 2 + other.cost / 2});
  }
  return links;
}

}  // namespace

GraphSketch::GraphSketch(const Space& space, Listed listed, Context& context)
    : listed_(std::move(listed)),
      component_(space.candidate_count()),
      to_pivots_(space.candidate_count()) {
  const Index candidates = space.candidate_count();
  const Vector<CandidateGraph::Link> links = find_links(space, listed_, context);
  for (const CandidateGraph::Link& link : links) unit_ = std::max(unit_, link.length);
  if (unit_ == 0) unit_ = 1;
  const CandidateGraph graph(links, candidates, unit_, context);

  Vector<double> to_nearest_pivot(candidates, kInfinity);
  Vector<Index> pivots;  // one in each component
  for (Index candidate = 0; candidate < candidates; ++candidate) {
    if (to_nearest_pivot[candidate] < kInfinity) continue;
    graph.spread({&candidate, 1}, to_nearest_pivot,
                 [&](Index reached) { component_[reached] = static_cast<Index>(pivots.size()); });
    pivots.push_back(candidate);
  }
  for (std::size_t axis = 0; axis < kPivots; ++axis) {
    for (Index candidate = 0; candidate < candidates; ++candidate) {
      Index& pivot = pivots[component_[candidate]];
      if (to_nearest_pivot[candidate] > to_nearest_pivot[pivot]) pivot = candidate;
    }
    Vector<double> lengths(candidates, kInfinity);
    graph.spread(pivots, lengths, [&](Index reached) {
      to_pivots_[reached][axis] = lengths[reached];
      to_nearest_pivot[reached] =
          axis == 0 ? lengths[reached] : std::min(to_nearest_pivot[reached], lengths[reached]);
      diameter_ = std::max(diameter_, lengths[reached]);
    });
  }
}

// One more axis keeps the components apart.
Points GraphSketch::of(std::span<const Index> clients, Context& context) const {
  Points sketch{kPivots + 1, Vector<double>(clients.size() * (kPivots + 1))};
  context.parallel_ranges(clients.size(), 1024, [&](std::size_t begin, std::size_t end) {
    Entries entries;
    for (std::size_t at = begin; at < end; ++at) {
      context.poll();
      listed_(clients[at], entries);
      if (entries.empty()) continue;
      keep_cheapest(entries, kMostLinksPerClient);
      const Index component = component_[entries[0].candidate];
      const auto point = std::span(sketch.values).subspan(at * sketch.dimension, sketch.dimension);
      std::ranges::fill(point, 2 * diameter_);
      point.back() = 2 * diameter_ * (component + 1.0);
      for (const CostEntry& pair : entries) {
        if (component_[pair.candidate] != component) continue;
        for (std::size_t axis = 0; axis < kPivots; ++axis) {
          point[axis] =
              std::min(point[axis], pair.cost / 2 / unit_ + to_pivots_[pair.candidate][axis]);
        }
      }
    }
  });
  return sketch;
}

}  // namespace univclust
