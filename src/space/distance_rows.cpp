#include "space/distance_rows.hpp"

#include <numbers>

#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "space/distance_rows.cpp"
#include <hwy/foreach_target.h>

#include <hwy/contrib/math/math-inl.h>

#include "space/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

HWY_INLINE Pack angle_of(const Pack& squared_chord) {
  Pack half = root(squared_chord) * Pack(0.5);
  UNIVCLUST_EACH_PART(kParts) half.part[i] = hn::Asin(Tag(), half.part[i]);
  return half + half;
}

void straight_rows(std::span<const Lanes> axes, const Points& points, double unit,
                   std::span<const Index> candidates, std::span<Lanes> rows) {
  for (std::size_t row = 0; row < candidates.size(); ++row) {
    (root(squared_gap(axes, points[candidates[row]], 1)) * Pack(unit)).store(rows[row]);
  }
}

void arc_rows(std::span<const Lanes> axes, const Points& points, double unit,
              std::span<const Index> candidates, std::span<Lanes> rows) {
  for (std::size_t row = 0; row < candidates.size(); ++row) {
    const Pack near = squared_gap(axes.first(3), points[candidates[row]], 1);
    if (!any_less(Pack(2.0), near)) {
      (angle_of(near) * Pack(unit)).store(rows[row]);
      continue;
    }
    // Past a quarter turn the arcsine loses digits, so measure from the antipode.
    const Pack far = squared_gap(axes.first(3), points[candidates[row]], -1);
    const Pack angle = angle_of(if_less(Pack(2.0), near, far, near));
    (if_less(Pack(2.0), near, Pack(std::numbers::pi) - angle, angle) * Pack(unit)).store(rows[row]);
  }
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {

HWY_EXPORT(straight_rows);
HWY_EXPORT(arc_rows);

void straight_rows(std::span<const Lanes> axes, const Points& points, double unit,
                   std::span<const Index> candidates, std::span<Lanes> rows) {
  HWY_DYNAMIC_DISPATCH(straight_rows)(axes, points, unit, candidates, rows);
}

void arc_rows(std::span<const Lanes> axes, const Points& points, double unit,
              std::span<const Index> candidates, std::span<Lanes> rows) {
  HWY_DYNAMIC_DISPATCH(arc_rows)(axes, points, unit, candidates, rows);
}

}  // namespace univclust
#endif
