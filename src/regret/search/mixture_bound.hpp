#pragma once

#include "regret/search/plan_search.hpp"
#include "uncertainty/mixture.hpp"

namespace univclust::regret {

// No plan's regret is below its average regret against a mixture of rivals, and the least such
// average is the kernel's problem again.
struct MixtureBound {
  Mixture mixture;
  kernel::Pricing pricing = {};  // for the mixture's plan_table
  Sites reply = {};              // the best plan known against the mixture
  Regret bound{};                // proved, on the minimum regret
  Regret promise{};              // the most that it could prove, going by that reply
  bool converged = false;        // more work is better spent on branching
};

// Finds a strong mixture of at most `most_cuts` cuts, starting from the leader, and
// bounds it. Without `branch`, the prices alone prove the bound.
MixtureBound bound_by_mixture(SearchState& state, std::size_t most_cuts, bool branch,
                              Budget& budget);

// What prices prove of the mixture that a game from this plan would start with.
MixtureBound bound_by_first_cuts(SearchState& state, const RatedPlan& plan, Budget& budget);

// Goes on with a mixture's proof, until its bound is `enough`.
void raise_by_branching(const Neighbours& neighbours, Regret enough, MixtureBound& mixed,
                        Budget& budget);

// The minimum regret that follows from a lower bound on a plan_table.
Regret min_regret_from(const Units& units, double table_bound);

}  // namespace univclust::regret
