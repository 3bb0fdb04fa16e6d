#pragma once

#include <memory>

#include "model/level.hpp"

namespace univclust::regret {

// Regret in a norm is the highest of many linear expressions in the costs, one for each ratio
// ρ in (0, 1) of the rival's cost to the plan's:
//   regretᵖ = max over ρ of factor × Σ weight × (plan's cost − slope × rival's cost),
// with slope = ρ^(1−p) and factor = (1−ρ)^(p−1). For a sum, both are 1 whatever ρ is.
struct Tangent {
  Tangent(const Units& units, double cost_ratio);
  // The tangent that is exact for these sums of weighted costs.
  static Tangent at(const Units& units, double plan_sum, double rival_sum);

  double ratio;
  double slope = 1;
  double factor = 1;
};

// A plan against one rival in one scenario.
struct Duel {
  double plan_sum = 0;
  double rival_sum = 0;
  double regret = 0;
};

// The scenario that raises each client whose plan cost exceeds slope × its rival cost.
Duel duel_at(const Level& level, const Field& plan, const Field& rival, double slope,
             Budget& budget);

// The worst scenario for a sum. For a norm, the best one that climbing from `start` reaches.
Duel duel(const Level& level, const Field& plan, const Field& rival, const Tangent& start,
          Budget& budget);

// A rival with a tangent. The total of its term over any plan's costs is at most regretᵖ (for a
// sum, the regret), so a cut refutes many plans besides the one it was found for.
struct Cut {
  Cut(Sites rival_sites, const Tangent& at, Field rival_costs);

  Term term(const Level& level, double weight = 1) const {
    return {&level.high, &level.low, &offset, 1, weight * tangent.factor};
  }

  Sites rival;
  Tangent tangent;
  Field offset;
};

using CutPointer = std::shared_ptr<const Cut>;

// Probabilities over cuts. A plan's regretᵖ is at least their average total.
struct Share {
  CutPointer cut;
  double weight;
};
using Mixture = Vector<Share>;

// Scales the mixture down to make room for `weight` of the cut.
void mix_in(Mixture& mixture, const CutPointer& cut, double weight);
// The `count` heaviest shares, scaled back up to a sum of 1.
Mixture heaviest(Mixture mixture, std::size_t count);
// The kernel problem whose choices are plans and whose total is the mixture's average.
Table defence_table(const Level& level, const Table& base, const Mixture& mixture, Budget& budget);

// The term whose total over a rival's costs is minus the bracket above.
inline Term attack_term(const Level& level, const Field& plan, double slope, double weight = 1) {
  return {&level.low, &level.high, &plan, slope, weight};
}

}  // namespace univclust::regret
