#include "kernel/gain_planes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/memory_shares.hpp"
#include "space/distance_rows.hpp"
#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/gain_planes.cpp"
#include <hwy/foreach_target.h>

#include "kernel/curve-inl.hpp"

#if !defined(UNIVCLUST_KERNEL_PRICED_BLOCK)
#define UNIVCLUST_KERNEL_PRICED_BLOCK
namespace univclust::kernel {

struct PricedBlock {
  const Geometry& geometry;
  double p;
  std::span<const Lanes> axes;
  const Lanes& gaps;
  const Curve& curve;
  Lanes prices;
  Lanes most_gains;  // at a cost of 0
};

}  // namespace univclust::kernel
#endif

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

using kernel::GainPlane;
using kernel::PricedBlock;

// Keeps those of `some` balls that come within a client's gap.
void keep_balls_in_reach(std::span<const Lanes> axes, const Lanes& gaps, const Points& centers,
                         std::span<const kernel::Ball> balls, std::span<const Index> some,
                         Vector<Index>& kept) {
  kept.clear();
  for (const Index ball : some) {
    const Pack limit = Pack(gaps) + Pack(balls[ball].radius);
    if (any_less(squared_gap(axes, centers[ball]), limit * limit)) kept.push_back(ball);
  }
}

// The rate at which the curve rises at this cost.
HWY_INLINE Pack slope_at(const kernel::Curve& curve, const Pack& cost) {
  Pack slope(0.0);
  for (const kernel::Curve::Piece& piece : curve.pieces) {
    slope = slope +
            Pack(piece.slope * piece.weight) * if_less(Pack(piece.offset), Pack(piece.slope) * cost,
                                                       Pack(curve.above), Pack(curve.below));
  }
  return slope;
}

void add_to_plane(const PricedBlock& block, std::span<const double> center, double radius,
                  const Lanes& distances, const Lanes& costs, GainPlane& plane) {
  const kernel::Curve& curve = block.curve;
  const Pack none(0.0);
  const Pack prices(block.prices);
  const Pack cost(costs);
  const Pack squares = squared_gap(block.axes, center);
  const Pack gap = root(squares);
  const Pack gain = prices - curve_at(curve, cost);
  plane.at_center += if_less(gap, Pack(block.gaps), positive(gain), none).sum();
  ++plane.blocks;
  if (radius == 0) return;

  // A cost has no tangent at the client itself, or at its antipode.
  Pack has_tangent = gap - Pack(kTiniestGap);
  Pack length = Pack(distances) / Pack(block.geometry.unit);
  if (block.geometry.on_sphere) {
    const Pack flatness = Pack(1.0) - squares * Pack(0.25);
    has_tangent = min(has_tangent, flatness - Pack(1e-6));
    length = length * root(positive(flatness));
  }
  const Pack swing = cost / length * Pack(block.p * radius);
  // A line below the curve: its tangent where it is convex, and else its chord.
  const Pack rise = slope_at(curve, cost) * swing;
  Pack nearest = gain + rise;
  Pack farthest = gain - rise;
  if (const Pack above(curve.above), below(curve.below); any_less(above, below)) {
    nearest = if_less(above, below, prices - curve_at(curve, cost - swing), nearest);
    farthest = if_less(above, below, prices - curve_at(curve, cost + swing), farthest);
  }
  const Pack in_reach = Pack(block.gaps) + Pack(radius) - gap;
  const auto counted = [&](const Pack& end) HWY_ATTR {
    return if_less(none, in_reach,
                   positive(if_less(none, has_tangent, end, Pack(block.most_gains))), none);
  };
  const Pack high = counted(nearest);
  const Pack low = counted(farthest);
  plane.height += (high + low).sum() / 2;
  const Pack pull = if_less(none, has_tangent, (high - low) / gap, none);
  for (std::size_t axis = 0; axis < center.size(); ++axis)
    plane.tilt[axis] += (pull * (Pack(block.axes[axis]) - Pack(center[axis]))).sum() / 2;
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {
HWY_EXPORT(keep_balls_in_reach);
HWY_EXPORT(add_to_plane);
}  // namespace univclust

namespace univclust::kernel {
namespace {

// Neighbouring blocks share a first selection of the balls.
constexpr std::size_t kBlocksInRun = 32;

}  // namespace

// Some runs of blocks' share of every plane.
class PlaneScanner::Slice {
 public:
  Slice(const PlaneScanner& scanner, std::span<const Ball> balls, const Points& centers)
      : planes(balls.size()),
        scanner_(scanner),
        level_(scanner.level_),
        balls_(balls),
        centers_(centers) {}

  void add_run(std::size_t first, Budget& budget) {
    const std::size_t end = std::min(first + kBlocksInRun, level_.block_count());
    select_balls(first * kLanes, std::min(end * kLanes, level_.clients.size()), budget);
    for (std::size_t block = first; block < end && !budget.exhausted(); ++block) add(block, budget);
  }

  Vector<GainPlane> planes;
  double prices = 0;
  double magnitude = 0;

 private:
  void select_balls(std::size_t first_client, std::size_t end, Budget& budget) {
    selected_.clear();
    if (first_client >= end) return;
    const auto middle = level_.sketch[(first_client + end) / 2];
    double extent = 0;
    for (std::size_t client = first_client; client < end; ++client) {
      extent = std::max(extent, std::sqrt(squared_gap(middle, level_.sketch[client])) +
                                    at(scanner_.gaps_, client));
    }
    for (Index ball = 0; ball < balls_.size(); ++ball) {
      const double limit = extent + balls_[ball].radius;
      if (squared_gap(middle, centers_[ball]) < with_margin(limit * limit))
        selected_.push_back(ball);
    }
    budget.spend(static_cast<double>((2 + middle.size()) * (balls_.size() + end - first_client)));
  }

  void add(std::size_t block, Budget& budget) {
    const BlockAxes axes(level_.sketch, block * kLanes);
    const Lanes& gaps = scanner_.gaps_[block];
    near_.clear();
    if (block < level_.client_blocks()) {
      HWY_DYNAMIC_DISPATCH(keep_balls_in_reach)
      (axes.lanes(), gaps, centers_, balls_, selected_, near_);
    }
    budget.spend(static_cast<double>(50 + selected_.size() * (1 + centers_.dimension)));
    if (near_.empty() && scanner_.has_prices_) return;

    scanner_.problem_.curve_of(block, curve_, budget);
    PricedBlock priced{scanner_.geometry_,
                       level_.units.objective().p,
                       axes.lanes(),
                       gaps,
                       curve_,
                       curve_.value(scanner_.problem_.reach[block]),
                       curve_.value(Lanes::all(0))};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      priced.most_gains[lane] = priced.prices[lane] - priced.most_gains[lane];
      prices += priced.prices[lane];
      magnitude += std::abs(priced.prices[lane]);
    }
    for (std::size_t done = 0; done < near_.size(); done += kRowsAtOnce)
      add_rows(priced, std::span(near_).subspan(done, std::min(kRowsAtOnce, near_.size() - done)),
               budget);
  }

  void add_rows(const PricedBlock& block, std::span<const Index> some, Budget& budget) {
    std::array<Lanes, kRowsAtOnce> distances;
    std::array<Lanes, kRowsAtOnce> costs;
    (block.geometry.on_sphere ? arc_rows : straight_rows)(block.axes, centers_, block.geometry.unit,
                                                          some, distances);
    std::copy_n(distances.begin(), some.size(), costs.begin());
    level_.units.to_costs(std::span(costs).first(some.size()));
    const auto pieces = static_cast<double>(curve_.pieces.size());
    double work = 0;
    for (std::size_t row = 0; row < some.size(); ++row) {
      const double radius = balls_[some[row]].radius;
      HWY_DYNAMIC_DISPATCH(add_to_plane)
      (block, centers_[some[row]], radius, distances[row], costs[row], planes[some[row]]);
      work += level_.row_work() + (radius == 0 ? 15 + 2 * pieces : 45 + 4 * pieces);
    }
    budget.spend(work);
  }

  const PlaneScanner& scanner_;
  const Level& level_;
  std::span<const Ball> balls_;
  const Points& centers_;
  Vector<Index> selected_;
  Vector<Index> near_;
  Curve curve_{};
};

PlaneScanner::PlaneScanner(const Level& level, const PricedProblem& problem, Budget& budget)
    : level_(level),
      problem_(problem),
      geometry_(*level.instance->space->geometry()),
      gaps_(problem.reach) {
  budget.over_ranges(level.client_blocks(), 1024, [&](std::size_t block, Budget& own) {
    for (double& gap : gaps_[block]) gap = gap_within(geometry_, level.units.distance(gap));
    own.spend(200);
  });
}

Vector<GainPlane> PlaneScanner::scan(std::span<const Ball> balls, Budget& budget) {
  Vector<Index> candidates;
  for (const Ball& ball : balls) candidates.push_back(level_.candidate_of[ball.center]);
  const Points centers = geometry_.candidates->gathered(candidates);
  const std::size_t count = std::clamp<std::size_t>(
      kScanSums.bytes(budget.context()) / (balls.size() * sizeof(GainPlane)), 1, 16);
  Vector<Slice> slices(count, Slice(*this, balls, centers));
  const double before = budget.spent();
  budget.in_parallel(count, kInfinity, [&](std::size_t at, Budget& own) {
    for (std::size_t run = at; run * kBlocksInRun < level_.block_count() && !own.exhausted();
         run += count)
      slices[at].add_run(run * kBlocksInRun, own);
  });
  if (budget.context().stopped_by_clock()) return {};

  Vector<GainPlane> planes(balls.size());
  double rows = 1;
  for (const Slice& slice : slices) {
    budget.context().poll();
    if (!has_prices_) {
      prices_ += slice.prices;
      magnitude_ += slice.magnitude;
    }
    for (std::size_t ball = 0; ball < balls.size(); ++ball) {
      const GainPlane& part = slice.planes[ball];
      planes[ball].at_center += part.at_center;
      planes[ball].height += part.height;
      planes[ball].blocks += part.blocks;
      for (std::size_t axis = 0; axis < centers.dimension; ++axis)
        planes[ball].tilt[axis] += part.tilt[axis];
      rows += part.blocks;
    }
  }
  if (!std::exchange(has_prices_, true)) work_per_row_ = (budget.spent() - before) / rows;
  return planes;
}

// No client tilts the plane by more than it adds to its height, so a share of that covers rounding.
double PlaneScanner::bound_at(Site site, const Ball& ball, const GainPlane& plane) const {
  if (site == ball.center || ball.radius == 0) return plane.at_center;
  const auto point = (*geometry_.candidates)[level_.candidate_of[site]];
  const auto center = (*geometry_.candidates)[level_.candidate_of[ball.center]];
  double bound = plane.height * (1 + 1e-7);
  for (std::size_t axis = 0; axis < point.size(); ++axis)
    bound += plane.tilt[axis] * ((point[axis] - center[axis]) / ball.radius);
  return bound;
}

}  // namespace univclust::kernel
#endif
