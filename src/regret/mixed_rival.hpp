#pragma once

#include "regret/plan_search.hpp"

namespace univclust::regret {

// No plan's regret is below its average regret against a mixture of rivals, and the least such
// average is the kernel's problem again.
struct MixedRival {
  Mixture mixture;
  Field prices = {};       // for the mixture's defence table
  double bound = 0;        // proved, on the minimum regret
  bool converged = false;  // more work would not have found a stronger mixture
};

// Finds a strong mixture of at most `most_cuts` cuts, starting from `best` and its threat, and
// bounds it. Without `branch`, the prices alone prove the bound.
MixedRival mix_rivals(Neighbours& neighbours, Pool& pool, const Contender& best,
                      std::size_t most_cuts, bool branch, Random& random, Budget& budget);

// The minimum regret that follows from a lower bound on a defence table.
double min_regret_from(const Units& units, double table_bound);

}  // namespace univclust::regret
