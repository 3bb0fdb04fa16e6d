#pragma once

#include "kernel/scan_bound.hpp"
#include "uncertainty/mixture.hpp"

namespace univclust::regret {

// The curves of a coarse level's mixture on the full level, which has no room for every cut's
// offsets at once. Each block's offsets are found when it is scanned.
class MixtureCurves {
 public:
  // The curves are exact for costs up to `reach`.
  MixtureCurves(const Level& full, const Level& coarse, const Mixture& mixture, const Field& reach);

  void operator()(std::size_t block, kernel::Curve& curve, Budget& budget) const;

 private:
  bool widen(const kernel::Curve& curve, Lanes& radius) const;

  const Level& full_;
  const Level& coarse_;
  const Mixture& mixture_;
  const Field& reach_;
  BySite<Vector<Index>> cuts_at_;
};

}  // namespace univclust::regret
