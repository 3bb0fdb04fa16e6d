#pragma once

#include <array>
#include <limits>
#include <span>

#include "space/point_index.hpp"

namespace univclust {

// The coordinates of a block's clients, one Lanes for each of a few dimensions.
class BlockAxes {
 public:
  BlockAxes(const Points& points, const Block& members);
  // For the block that starts at this point. The last point fills any spare lanes.
  BlockAxes(const Points& points, std::size_t first);

  std::span<const Lanes> lanes() const { return std::span(axes_).first(dimension_); }

 private:
  std::array<Lanes, PointIndex::kMostDimensions> axes_;
  std::size_t dimension_;
};

// The squares of smaller gaps lose digits to underflow.
inline constexpr double kTiniestGap = 1e-145;

// The straight gap up to which a pair's distance can be below this one, rounded up.
double gap_within(const Geometry& geometry, double distance);

inline double squared_gap(std::span<const double> a, std::span<const double> b, double sign = 1) {
  double squares = 0;
  for (std::size_t axis = 0; axis < a.size(); ++axis) {
    const double gap = a[axis] - sign * b[axis];
    squares += gap * gap;
  }
  return squares;
}

// `found` becomes a superset of the indexed points that lie within some client's gap.
void list_near(const PointIndex& index, const BlockAxes& block, const Lanes& gaps,
               Vector<Index>& found);

// Widens a search radius past any rounding, and past 0 because the tree's test is strict.
inline double with_margin(double squared_radius) {
  return squared_radius * (1 + 1e-12) + std::numeric_limits<double>::min();
}

}  // namespace univclust
