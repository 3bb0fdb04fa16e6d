#include "center/candidate_tree.hpp"

#include "space/grouping.hpp"

namespace univclust::center {

CandidateTree::CandidateTree(const Points& candidates, Context& context)
    : points_(candidates),
      order_(block_order(candidates, first_indices(candidates.size()), context)),
      nodes_{{0, static_cast<Index>(candidates.size())}} {
  for (std::size_t number = 0; number < nodes_.size(); ++number) {
    const Node node = nodes_[number];
    if (node.end - node.first <= kLanes) continue;
    const auto middle = static_cast<Index>(node.first + lower_half(node.end - node.first));
    nodes_[number].lower_child = static_cast<Index>(nodes_.size());
    nodes_.push_back({node.first, middle});
    nodes_.push_back({middle, node.end});
  }
  lows_ = {candidates.dimension, Vector<double>(nodes_.size() * candidates.dimension, kInfinity)};
  highs_ = {candidates.dimension, Vector<double>(lows_.values.size(), -kInfinity)};
  for (auto number = static_cast<Index>(nodes_.size()); number-- > 0;) {
    if (number % 4096 == 0) context.poll();
    find_box(number);
  }
}

std::optional<Index> CandidateTree::nearest_beyond(std::span<const double> point, double least,
                                                   Budget& budget) const {
  std::optional<Index> nearest;
  double best = kInfinity;
  for (Vector<Index> waiting{0}; !waiting.empty();) {
    const Node& next = nodes_[waiting.back()];
    const Squares squares = squared_gaps(waiting.back(), point);
    waiting.pop_back();
    budget.spend(15);
    if (squares.most <= least || squares.least >= best) continue;
    if (next.lower_child != 0) {
      waiting.insert(waiting.end(), {next.lower_child, next.lower_child + 1});
      continue;
    }
    for (const Index candidate : candidates_in(next)) {
      const double own = squared_gap(point, points_[candidate]);
      if (own <= least || own >= best) continue;
      best = own;
      nearest = candidate;
    }
    budget.spend(60);
  }
  return nearest;
}

void CandidateTree::find_box(Index number) {
  const auto take_in = [&](std::span<const double> point) {
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const std::size_t at = number * point.size() + axis;
      lows_.values[at] = std::min(lows_.values[at], point[axis]);
      highs_.values[at] = std::max(highs_.values[at], point[axis]);
    }
  };
  const Node& node = nodes_[number];
  if (node.lower_child == 0) {
    for (const Index candidate : candidates_in(node)) take_in(points_[candidate]);
    return;
  }
  for (const Index child : {node.lower_child, node.lower_child + 1}) {
    take_in(lows_[child]);
    take_in(highs_[child]);
  }
}

}  // namespace univclust::center
