#pragma once

#include "regret/schedule/job.hpp"

namespace univclust::regret {

// Whether clients lie in so few dimensions that merging near ones changes little.
bool is_on_a_map(const Level& level);

// Both make a level whose lists have about `size` rows, and keep the sites that the job favours.

// Fewer clients and fewer sites. The full level's lists would have `full_rows`.
CoarseLevel coarsen(const Level& full, double full_rows, double size, const Job& job,
                    Context& context);
// Every client, and fewer sites, for plans of one site.
CoarseLevel batch_of_sites(const Level& full, double size, const Job& job, Context& context);

}  // namespace univclust::regret
