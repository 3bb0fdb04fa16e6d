// Highway compiles this header once for each instruction set, hence the toggling guard.
#if defined(UNIVCLUST_SPACE_PACK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef UNIVCLUST_SPACE_PACK_INL
#undef UNIVCLUST_SPACE_PACK_INL
#else
#define UNIVCLUST_SPACE_PACK_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "space/lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, kLanes / 2>;
using Part = hn::Vec<Tag>;
inline constexpr std::size_t kWidth = hn::MaxLanes(Tag());
inline constexpr std::size_t kParts = kLanes / kWidth;

#define UNIVCLUST_EACH_PART(count) \
  _Pragma("GCC unroll 16") for (std::size_t i = 0; i < (count); ++i)

// Lanes held in registers. Sums run in one order whatever the vector width, so they round alike.
struct Pack {
  std::array<Part, kParts> part;

  HWY_INLINE Pack() = default;
  HWY_INLINE explicit Pack(double value) {
    UNIVCLUST_EACH_PART(kParts) part[i] = hn::Set(Tag(), value);
  }
  HWY_INLINE explicit Pack(const Lanes& lanes) {
    UNIVCLUST_EACH_PART(kParts) part[i] = hn::Load(Tag(), &lanes[i * kWidth]);
  }

  HWY_INLINE void store(Lanes& lanes) const {
    UNIVCLUST_EACH_PART(kParts) hn::Store(part[i], Tag(), &lanes[i * kWidth]);
  }

  HWY_INLINE void add_to(Tally& tally) const {
    UNIVCLUST_EACH_PART(kParts / 2) {
      double* cells = &tally[i * kWidth];
      const Part pair = hn::Add(part[i], part[i + kParts / 2]);
      hn::Store(hn::Add(hn::Load(Tag(), cells), pair), Tag(), cells);
    }
  }

  HWY_INLINE double sum() const {
    Tally tally{};
    add_to(tally);
    return tally.total();
  }
};

#define UNIVCLUST_LANEWISE(name, operation)                                    \
  HWY_INLINE Pack name(const Pack& a, const Pack& b) {                         \
    Pack out;                                                                  \
    UNIVCLUST_EACH_PART(kParts) out.part[i] = operation(a.part[i], b.part[i]); \
    return out;                                                                \
  }
UNIVCLUST_LANEWISE(operator+, hn::Add)
UNIVCLUST_LANEWISE(operator-, hn::Sub)
UNIVCLUST_LANEWISE(operator*, hn::Mul)
UNIVCLUST_LANEWISE(operator/, hn::Div)
UNIVCLUST_LANEWISE(min, hn::Min)
UNIVCLUST_LANEWISE(max, hn::Max)
#undef UNIVCLUST_LANEWISE

HWY_INLINE Pack positive(const Pack& a) { return max(a, Pack(0.0)); }

HWY_INLINE Pack root(const Pack& a) {
  Pack out;
  UNIVCLUST_EACH_PART(kParts) out.part[i] = hn::Sqrt(a.part[i]);
  return out;
}

// The squared distance from each client to the point, or to its opposite if `sign` is -1.
HWY_INLINE Pack squared_gap(std::span<const Lanes> axes, std::span<const double> point,
                            double sign = 1) {
  Pack squares(0.0);
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    const Pack gap = Pack(axes[axis]) - Pack(sign * point[axis]);
    squares = squares + gap * gap;
  }
  return squares;
}

HWY_INLINE bool any_less(const Pack& a, const Pack& b) {
  auto any = hn::Lt(a.part[0], b.part[0]);
  UNIVCLUST_EACH_PART(kParts - 1) any = hn::Or(any, hn::Lt(a.part[i + 1], b.part[i + 1]));
  return !hn::AllFalse(Tag(), any);
}

// In each lane, a < b ? yes : no.
HWY_INLINE Pack if_less(const Pack& a, const Pack& b, const Pack& yes, const Pack& no) {
  Pack out;
  UNIVCLUST_EACH_PART(kParts) {
    out.part[i] = hn::IfThenElse(hn::Lt(a.part[i], b.part[i]), yes.part[i], no.part[i]);
  }
  return out;
}

// In each lane, a == b ? value : 0.
HWY_INLINE Pack where_equal(const Pack& a, const Pack& b, const Pack& value) {
  Pack out;
  UNIVCLUST_EACH_PART(kParts) {
    out.part[i] = hn::IfThenElseZero(hn::Eq(a.part[i], b.part[i]), value.part[i]);
  }
  return out;
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
