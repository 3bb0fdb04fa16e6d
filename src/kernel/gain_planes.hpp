#pragma once

#include <array>
#include <span>

#include "kernel/scan_bound.hpp"
#include "space/geometry.hpp"

// One pass over the clients bounds the gain of every site in a ball. A cost is convex in the site's
// position, so it lies above its tangent at the ball's center. Along that tangent, what a client
// adds to the gain lies below a chord. The chords sum to a plane, which overstates the gain by only
// the square of the radius.
namespace univclust::kernel {

struct Ball {
  Site center;
  double radius;  // a straight gap
};

// Before opening costs.
struct GainPlane {
  double at_center = 0;                                    // the center's own gain
  double height = 0;                                       // of the plane there
  std::array<double, PointIndex::kMostDimensions> tilt{};  // its rise over one radius, by axis
  double blocks = 0;                                       // of clients within reach
};

// The level's space has a geometry.
class PlaneScanner {
 public:
  PlaneScanner(const Level& level, const PricedProblem& problem, Budget& budget);

  // One for each ball, or none at all if the clock stops the pass.
  Vector<GainPlane> scan(std::span<const Ball> balls, Budget& budget);
  // No less than the gain of a site in the ball.
  double bound_at(Site site, const Ball& ball, const GainPlane& plane) const;

  // Known after a whole pass: the sum of the prices, and the same without their signs.
  double prices() const { return prices_; }
  double magnitude() const { return magnitude_; }
  // Of one ball and one block.
  double work_per_row() const { return work_per_row_; }

 private:
  class Slice;

  const Level& level_;
  const PricedProblem& problem_;
  Geometry geometry_;
  Field gaps_;  // from which on a site gains nothing from the client
  bool has_prices_ = false;
  double prices_ = 0;
  double magnitude_ = 0;
  double work_per_row_ = 0;
};

}  // namespace univclust::kernel
