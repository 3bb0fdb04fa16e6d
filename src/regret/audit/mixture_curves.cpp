#include "regret/audit/mixture_curves.hpp"

#include <algorithm>

namespace univclust::regret {

MixtureCurves::MixtureCurves(const Level& full, const Level& coarse, const Mixture& mixture,
                             const Field& reach)
    : full_(full),
      coarse_(coarse),
      mixture_(mixture),
      reach_(reach),
      cuts_at_(coarse.site_count()) {
  for (Index cut = 0; cut < mixture.size(); ++cut) {
    for (const Site site : mixture[cut].cut->origin.rival) cuts_at_[site].push_back(cut);
  }
}

void MixtureCurves::operator()(std::size_t block, kernel::Curve& curve, Budget& budget) const {
  curve.above = full_.high[block];
  curve.below = full_.low[block];
  Lanes radius = reach_[block];
  Vector<Index> candidates;
  do {
    curve.pieces.clear();
    for (const Share& share : mixture_) {
      curve.pieces.push_back(
          {full_.ceiling[block], 1, share.weight * share.cut->origin.tangent.factor});
    }
    full_.candidates_within(block, radius, coarse_, candidates);
    budget.spend(400 + 8 * static_cast<double>(candidates.size() + mixture_.size()));
    std::erase_if(candidates,
                  [&](Index candidate) { return cuts_at_[coarse_.site_of[candidate]].empty(); });
    full_.for_each_row(block, candidates, budget, [&](Index candidate, const Lanes& row) {
      for (const Index cut : cuts_at_[coarse_.site_of[candidate]]) {
        lower_to(curve.pieces[cut].offset, row);
      }
    });
  } while (widen(curve, radius));
  for (std::size_t cut = 0; cut < mixture_.size() && block == full_.client_blocks(); ++cut) {
    curve.pieces[cut].offset = mixture_[cut].cut->offset.back();
  }
  for (std::size_t cut = 0; cut < mixture_.size(); ++cut) {
    for (double& cost : curve.pieces[cut].offset) cost *= mixture_[cut].cut->origin.tangent.slope;
  }
}

// An offset beyond the radius may be too high. That changes nothing within reach of a client that
// may stay away; for any other, look farther.
bool MixtureCurves::widen(const kernel::Curve& curve, Lanes& radius) const {
  const Units& units = full_.units;
  bool widened = false;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (curve.below[lane] == 0) continue;
    double farthest = 0;
    for (const kernel::Curve::Piece& piece : curve.pieces) {
      farthest = std::max(farthest, piece.offset[lane]);
    }
    if (farthest <= radius[lane]) continue;
    const double doubled =
        units.cost(2 * units.distance(radius[lane]) + units.distance(farthest) / 256);
    radius[lane] = doubled > radius[lane] ? std::min(farthest, doubled) : farthest;
    widened = true;
  }
  return widened;
}

}  // namespace univclust::regret
