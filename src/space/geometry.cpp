#include "space/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace univclust {
namespace {

Block block_from(std::size_t first, std::size_t count) {
  Block block;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    block[lane] = static_cast<Index>(std::min(first + lane, count - 1));
  return block;
}

}  // namespace

BlockAxes::BlockAxes(const Points& points, const Block& members) : dimension_(points.dimension) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const auto point = points[members[lane]];
    for (std::size_t axis = 0; axis < dimension_; ++axis) axes_[axis][lane] = point[axis];
  }
}

BlockAxes::BlockAxes(const Points& points, std::size_t first)
    : BlockAxes(points, block_from(first, points.size())) {}

double gap_within(const Geometry& geometry, double distance) {
  const double length = std::min(distance, geometry.reach) / geometry.unit;
  const double gap =
      geometry.on_sphere ? 2 * std::sin(std::min(length, std::numbers::pi) / 2) : length;
  return gap * (1 + 2e-12) + kTiniestGap;
}

void list_near(const PointIndex& index, const BlockAxes& block, const Lanes& gaps,
               Vector<Index>& found) {
  const auto axes = block.lanes();
  std::array<double, PointIndex::kMostDimensions> middle{};
  Lanes offsets = Lanes::all(0);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    for (const double value : axes[axis]) middle[axis] += value / kLanes;
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      offsets[lane] += (axes[axis][lane] - middle[axis]) * (axes[axis][lane] - middle[axis]);
  }
  double radius = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    radius = std::max(radius, std::sqrt(offsets[lane]) + gaps[lane]);
  const double squared_radius = with_margin(radius * radius);
  found.clear();
  index.search(std::span(middle).first(axes.size()), squared_radius,
               [&](Index point, double /*squared*/) {
                 found.push_back(point);
                 return squared_radius;
               });
}

}  // namespace univclust
