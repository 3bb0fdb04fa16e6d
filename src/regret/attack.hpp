#pragma once

#include "median/swap_search.hpp"
#include "model/neighbours.hpp"
#include "regret/cut.hpp"

namespace univclust::regret {

// A rival and the regret that it inflicts on one plan.
struct Threat {
  Sites rival;
  Tangent tangent;
  double regret = 0;
};

// The kernel problem whose choices are rivals to the plan with these costs.
Table attack_table(const Neighbours& neighbours, const Field& plan, const Tangent& tangent,
                   Budget& budget);

// The rival's true threat. It grows the lists if the attack table could not see all of its costs.
Threat measure_threat(Neighbours& neighbours, const Field& plan, Sites rival, const Tangent& start,
                      Budget& budget);

struct AttackEffort {
  std::size_t patience;  // kicks without a gain
  double enough;         // a regret that makes further search pointless
};

// Searches from `start` for the rival that hurts the plan most.
Threat attack(Neighbours& neighbours, const Field& plan, Threat start, const AttackEffort& effort,
              Random& random, Budget& budget);

// How many fruitless kicks make a search of this level thorough.
std::size_t thorough_patience(const Level& level);

CutPointer cut_of(const Neighbours& neighbours, const Threat& threat, Budget& budget);

}  // namespace univclust::regret
