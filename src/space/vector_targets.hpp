#pragma once

// Include before Highway. Pack keeps vectors in a struct, which rules out the sizeless targets;
// the 128-bit x86 ones would add build time for processors that servers no longer have.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
