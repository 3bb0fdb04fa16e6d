#pragma once

#include <algorithm>
#include <optional>
#include <span>

#include "runtime/budget.hpp"
#include "space/geometry.hpp"

namespace univclust::center {

// A k-d tree over the candidates whose boxes can be walked. Each leaf holds up to kLanes of them.
class CandidateTree {
 public:
  struct Node {
    Index first;  // into the candidates in the tree's order
    Index end;
    Index lower_child = 0;  // the other one follows it; 0 in a leaf
  };

  CandidateTree(const Points& candidates, Context& context);

  // The root is node 0.
  const Node& node(Index number) const { return nodes_[number]; }
  std::span<const Index> candidates_in(const Node& node) const {
    return std::span(order_).subspan(node.first, node.end - node.first);
  }
  std::span<const double> position(Index candidate) const { return points_[candidate]; }

  struct Squares {
    double least = 0;
    double most = 0;
  };
  // Of the gaps from a point to a node's box. Rounding keeps each candidate's between them.
  Squares squared_gaps(Index number, std::span<const double> point) const {
    Squares squares;
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const double above = point[axis] - lows_[number][axis];
      const double below = highs_[number][axis] - point[axis];
      const double outside = std::min({above, below, 0.0});
      const double across = std::max(above, below);
      squares.least += outside * outside;
      squares.most += across * across;
    }
    return squares;
  }

  // The candidate nearest to the point of those whose squared gap is above `least`, if any.
  std::optional<Index> nearest_beyond(std::span<const double> point, double least,
                                      Budget& budget) const;

 private:
  void find_box(Index number);

  const Points& points_;
  Vector<Index> order_;
  Vector<Node> nodes_;
  Points lows_;
  Points highs_;
};

}  // namespace univclust::center
