// Highway compiles this header once for each instruction set, hence the toggling guard.
#if defined(UNIVCLUST_KERNEL_CURVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef UNIVCLUST_KERNEL_CURVE_INL
#undef UNIVCLUST_KERNEL_CURVE_INL
#else
#define UNIVCLUST_KERNEL_CURVE_INL
#endif

#include "kernel/scan_bound.hpp"
#include "space/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

HWY_INLINE Pack curve_at(const kernel::Curve& curve, const Pack& cost) {
  Pack rises(0.0);
  Pack falls(0.0);
  for (const kernel::Curve::Piece& piece : curve.pieces) {
    const Pack excess = (Pack(piece.slope) * cost - Pack(piece.offset)) * Pack(piece.weight);
    rises = rises + positive(excess);
    falls = falls + min(excess, Pack(0.0));
  }
  return rises * Pack(curve.above) + falls * Pack(curve.below);
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
