#include "space/coordinates.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <numbers>
#include <optional>

#include "runtime/error.hpp"
#include "space/distance_rows.hpp"
#include "space/geometry.hpp"
#include "space/scans.hpp"
#include "space/twins.hpp"

namespace univclust {
namespace {

Vector<Index> first_equal_points(const Points& points, Context& context) {
  return first_equal_rows(points.size(), context, [&](Index point) { return points[point]; });
}

double box_diagonal(const Points& clients, const Points& candidates) {
  Vector<double> lowest(clients.dimension, kInfinity);
  Vector<double> highest(clients.dimension, -kInfinity);
  for (const Points* points : {&clients, &candidates}) {
    for (std::size_t first = 0; first < points->values.size(); first += points->dimension) {
      for (std::size_t axis = 0; axis < points->dimension; ++axis) {
        lowest[axis] = std::min(lowest[axis], points->values[first + axis]);
        highest[axis] = std::max(highest[axis], points->values[first + axis]);
      }
    }
  }
  return std::sqrt(squared_gap(lowest, highest));
}

// Points in a Euclidean space, or unit vectors on a sphere, where chords and arcs order alike.
class CoordinateSpace final : public Space {
 public:
  CoordinateSpace(Points clients, Points candidates, bool on_sphere, double unit, Context& context)
      : clients_(std::move(clients)),
        candidates_(std::move(candidates)),
        on_sphere_(on_sphere),
        unit_(unit) {
    const double diagonal = box_diagonal(clients_, candidates_);
    const double widest = on_sphere ? 2 * std::asin(std::min(1.0, diagonal / 2 + 1e-9)) : diagonal;
    ceiling_ = widest * (1 + 1e-9) * unit;
    if (!std::isfinite(ceiling_)) {
      throw Error(ErrorKind::out_of_range, "the distances between the positions overflow float8",
                  "Give the coordinates in a larger unit.");
    }
    if (tree_pays(candidates_.size())) {
      index_.emplace(candidates_, first_indices(candidates_.size()), context);
    }
  }

  Index client_count() const override { return static_cast<Index>(clients_.size()); }
  Index candidate_count() const override { return static_cast<Index>(candidates_.size()); }
  double distance(Index client, Index candidate) const override {
    return between(clients_[client], candidates_[candidate]);
  }
  double candidate_distance(Index first, Index second) const override {
    return between(candidates_[first], candidates_[second]);
  }
  double distance_ceiling() const override { return ceiling_; }
  std::size_t bytes() const override {
    return (clients_.values.size() + candidates_.values.size()) * sizeof(double);
  }
  std::size_t dimension() const override { return on_sphere_ ? 2 : clients_.dimension; }
  bool whole_distances() const override { return false; }
  double distance_work() const override {
    return on_sphere_ ? 14 : 3 + static_cast<double>(clients_.dimension);
  }
  double assign_work(std::size_t centers) const override {
    const auto dimension = static_cast<double>(clients_.dimension);
    if (tree_pays(centers)) return 60 * dimension * std::max(1.0, dimension - 2);
    return static_cast<double>(centers) * (1 + distance_work() / kLanes);
  }

  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& context) const override {
    if (!tree_pays(centers.size())) return assign_by_scan(*this, clients, centers, context);
    std::optional<PointIndex> own;
    const PointIndex& index =
        centers.size() == candidates_.size() ? *index_ : own.emplace(candidates_, centers, context);
    Assignment nearest{Vector<Index>(clients.size()), Vector<double>(clients.size(), kInfinity)};
    context.parallel_ranges(clients.size(), 1024, [&](std::size_t begin, std::size_t end) {
      for (std::size_t at = begin; at < end; ++at) {
        if (at % 16 == 0) context.poll();
        find_nearest(index, clients[at], nearest.center[at], nearest.distance[at]);
      }
    });
    return nearest;
  }

  void distances(const Block& block, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override {
    std::array<Lanes, 3> few_axes;
    Vector<Lanes> many_axes(clients_.dimension > few_axes.size() ? clients_.dimension : 0);
    const std::span axes(many_axes.empty() ? few_axes.data() : many_axes.data(),
                         clients_.dimension);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const auto point = clients_[block[lane]];
      for (std::size_t axis = 0; axis < axes.size(); ++axis) axes[axis][lane] = point[axis];
    }
    (on_sphere_ ? arc_rows : straight_rows)(axes, candidates_, unit_, candidates, rows);
  }

  void shortlist(const Block& block, const Lanes& radii, Vector<Index>& found) const override {
    if (!index_) {
      found.resize(candidates_.size());
      std::iota(found.begin(), found.end(), Index{0});
      return;
    }
    // An arc is never shorter than its chord, so these gaps serve the sphere too.
    Lanes gaps = radii;
    for (double& gap : gaps) gap /= unit_;
    list_near(*index_, {clients_, block}, gaps, found);
  }

  std::optional<Geometry> geometry() const override {
    if (clients_.dimension > PointIndex::kMostDimensions) return std::nullopt;
    return Geometry{&candidates_, unit_, on_sphere_};
  }

  Points sketch(std::span<const Index> clients, Context& context) const override {
    if (clients_.dimension <= PointIndex::kMostDimensions) return clients_.gathered(clients);
    return sketch_by_pivots(*this, clients, context);
  }
  Vector<Index> client_twins(Context& context) const override {
    return first_equal_points(clients_, context);
  }
  Vector<Index> candidate_twins(Context& context) const override {
    return first_equal_points(candidates_, context);
  }

 private:
  bool tree_pays(std::size_t points) const {
    return points > 64 && clients_.dimension <= PointIndex::kMostDimensions;
  }

  double between(std::span<const double> a, std::span<const double> b) const {
    const double squares = squared_gap(a, b);
    if (!on_sphere_) return std::sqrt(squares) * unit_;
    if (squares <= 2) return 2 * std::asin(std::sqrt(squares) / 2) * unit_;
    // Past a quarter turn the arcsine loses digits, so measure from the antipode.
    return (std::numbers::pi - 2 * std::asin(std::sqrt(squared_gap(a, b, -1)) / 2)) * unit_;
  }

  void find_nearest(const PointIndex& index, Index client, Index& center, double& gap) const {
    double least_squares = kInfinity;
    index.search(clients_[client], kInfinity, [&](Index candidate, double squares) {
      if (squares < with_margin(least_squares)) {
        const double found = distance(client, candidate);
        if (found < gap || (found == gap && candidate < center)) {
          gap = found;
          center = candidate;
        }
        least_squares = std::min(least_squares, squares);
      }
      return with_margin(least_squares);
    });
  }

  Points clients_;
  Points candidates_;
  bool on_sphere_;
  double unit_;
  double ceiling_ = 0;
  std::optional<PointIndex> index_;
};

// Each place gets one vector, however its longitude is written, so that equal places are twins.
Points unit_vectors(const Points& degrees, Context& context) {
  constexpr double kRadians = std::numbers::pi / 180;
  Points vectors{3, Vector<double>(3 * degrees.size())};
  context.parallel_ranges(degrees.size(), 16384, [&](std::size_t begin, std::size_t end) {
    for (std::size_t point = begin; point < end; ++point) {
      double longitude = degrees[point][0];
      if (std::abs(longitude) > 180) longitude = std::remainder(longitude, 360.0);
      if (longitude == -180) longitude = 180;
      const double latitude = degrees[point][1];
      const double ring = std::abs(latitude) == 90 ? 0 : std::cos(latitude * kRadians);
      vectors.values[3 * point] = ring * std::cos(longitude * kRadians);
      vectors.values[3 * point + 1] = ring * std::sin(longitude * kRadians);
      vectors.values[3 * point + 2] = std::sin(latitude * kRadians);
    }
  });
  return vectors;
}

}  // namespace

std::unique_ptr<Space> make_euclidean_space(Points clients, Points candidates, Context& context) {
  // A power of two changes no digit, and keeps squares clear of overflow and underflow.
  double largest = 0;
  for (const Points* points : {&clients, &candidates}) {
    for (const double value : points->values) largest = std::max(largest, std::abs(value));
  }
  const int exponent = largest > 0 ? std::clamp(std::ilogb(largest) - 400, -1000, 1000) : 0;
  const double factor = std::ldexp(1.0, -exponent);
  for (Points* points : {&clients, &candidates}) {
    context.poll();
    for (double& value : points->values) value *= factor;
  }
  return std::make_unique<CoordinateSpace>(std::move(clients), std::move(candidates), false,
                                           1 / factor, context);
}

std::unique_ptr<Space> make_earth_space(const Points& clients, const Points& candidates,
                                        Context& context, double radius) {
  return std::make_unique<CoordinateSpace>(
      unit_vectors(clients, context), unit_vectors(candidates, context), true, radius, context);
}

}  // namespace univclust
