#pragma once

#include "regret/pool.hpp"

namespace univclust::regret {

// A plan with the worst threat to it that a hard search has found.
struct Contender {
  Sites sites;
  Threat threat;
};

// Attacks a plan quickly, then hard if it still looks better than `to_beat`: a weakly attacked plan
// looks better than it is. What it finds goes into the pool, which is not empty.
Contender challenge(Neighbours& neighbours, Pool& pool, Sites plan, double to_beat, Random& random,
                    Budget& budget);

// Lowers the regret of `best`. It swaps sites to please the pool, has each plan that does so
// challenged, and kicks the best plan when that leads nowhere.
void search_plans(Neighbours& neighbours, Pool& pool, Contender& best, Random& random,
                  Budget& budget);

}  // namespace univclust::regret
