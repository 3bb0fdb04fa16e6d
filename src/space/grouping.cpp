#include "space/grouping.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "space/point_index.hpp"

namespace univclust {
namespace {

using Corner = std::array<double, PointIndex::kMostDimensions>;
using Keyed = std::pair<double, Index>;

// Puts the lower half along the widest axis first, and returns its length, a multiple of kLanes.
std::size_t halve(const Points& sketch, std::span<Keyed> members) {
  // A sample finds the widest axis well enough.
  const std::size_t stride = 1 + members.size() / 256;
  std::size_t widest = 0;
  double widest_extent = -1;
  for (std::size_t axis = 0; axis < sketch.dimension; ++axis) {
    double lowest = kInfinity;
    double highest = -kInfinity;
    for (std::size_t at = 0; at < members.size(); at += stride) {
      lowest = std::min(lowest, sketch[members[at].second][axis]);
      highest = std::max(highest, sketch[members[at].second][axis]);
    }
    if (highest - lowest <= widest_extent) continue;
    widest_extent = highest - lowest;
    widest = axis;
  }
  for (auto& [key, member] : members) key = sketch[member][widest];
  const std::size_t half = lower_half(members.size());
  std::ranges::nth_element(members, members.begin() + static_cast<std::ptrdiff_t>(half), {},
                           &Keyed::first);
  return half;
}

// A run of points, with the cut that would split it.
struct Cell {
  std::span<Index> points;
  Corner center{};
  std::size_t axis = 0;
  double merge_cost = 0;

  bool operator<(const Cell& other) const { return merge_cost < other.merge_cost; }
};

Cell measure(std::span<Index> members, const Points& points, std::span<const double> weights,
             bool squared) {
  Cell cell{members};
  const auto origin = points[members[0]];
  Corner sums{};
  Corner squares{};
  double weight = 0;
  for (const Index member : members) {
    weight += weights[member];
    for (std::size_t axis = 0; axis < points.dimension; ++axis) {
      const double offset = points[member][axis] - origin[axis];
      sums[axis] += weights[member] * offset;
      squares[axis] += weights[member] * offset * offset;
    }
  }
  double scatter = 0;
  for (std::size_t axis = 0; axis < points.dimension; ++axis) {
    cell.center[axis] = origin[axis] + sums[axis] / weight;
    squares[axis] = std::max(0.0, squares[axis] - sums[axis] * (sums[axis] / weight));
    scatter += squares[axis];
    if (squares[axis] > squares[cell.axis]) cell.axis = axis;
  }
  cell.merge_cost = squared ? scatter : std::sqrt(scatter * weight);
  return cell;
}

Index most_central(const Cell& cell, const Points& points) {
  return std::ranges::min(cell.points, {}, [&](Index member) {
    double squares = 0;
    for (std::size_t axis = 0; axis < points.dimension; ++axis) {
      const double gap = points[member][axis] - cell.center[axis];
      squares += gap * gap;
    }
    return squares;
  });
}

}  // namespace

Vector<Index> block_order(const Points& sketch, Vector<Index> members, Context& context) {
  Vector<Keyed> keyed(members.size());
  for (std::size_t at = 0; at < members.size(); ++at) keyed[at].second = members[at];
  // One depth of the tree at a time, so that its cells can be halved side by side.
  Vector<std::span<Keyed>> cells{keyed};
  while (true) {
    std::erase_if(cells, [](std::span<Keyed> cell) { return cell.size() <= kLanes; });
    if (cells.empty()) break;
    Vector<std::span<Keyed>> halves(2 * cells.size());
    context.parallel_ranges(cells.size(), 1 + 32768 / cells[0].size(),
                            [&](std::size_t begin, std::size_t end) {
                              for (std::size_t at = begin; at < end; ++at) {
                                const std::size_t half = halve(sketch, cells[at]);
                                halves[2 * at] = cells[at].first(half);
                                halves[2 * at + 1] = cells[at].subspan(half);
                              }
                            });
    cells = std::move(halves);
  }
  for (std::size_t at = 0; at < members.size(); ++at) members[at] = keyed[at].second;
  return members;
}

Groups group_points(const Points& points, std::span<const double> weights, std::size_t count,
                    bool squared, Context& context) {
  Vector<Index> order = first_indices(points.size());
  Vector<Cell> cells{measure(order, points, weights, squared)};
  while (cells.size() < count && cells.front().merge_cost > 0) {
    context.poll();
    std::pop_heap(cells.begin(), cells.end());
    const Cell cell = cells.back();
    const auto upper = std::partition(cell.points.begin(), cell.points.end(), [&](Index member) {
      return points[member][cell.axis] <= cell.center[cell.axis];
    });
    const auto lower = static_cast<std::size_t>(upper - cell.points.begin());
    if (lower == 0 || upper == cell.points.end()) {
      cells.back().merge_cost = 0;
    } else {
      cells.back() = measure(cell.points.first(lower), points, weights, squared);
      std::push_heap(cells.begin(), cells.end());
      cells.push_back(measure(cell.points.subspan(lower), points, weights, squared));
    }
    std::push_heap(cells.begin(), cells.end());
  }
  Groups groups{Vector<Index>(points.size()), {}};
  for (const Cell& cell : cells) {
    context.poll();
    for (const Index member : cell.points) {
      groups.group_of[member] = static_cast<Index>(groups.representative.size());
    }
    groups.representative.push_back(most_central(cell, points));
  }
  return groups;
}

}  // namespace univclust
