#pragma once

#include "regret/schedule/job.hpp"

namespace univclust::regret {

// In many dimensions few sites are central enough to matter, and a level of sites that are merely
// spread out misses nearly all of them. So small levels and scans of a sample take turns: a level's
// prices show which other sites would gain most, and those make up the next. Nothing here is a
// proof.
//
// `full_rows` is the size of the full level's lists, and `size` and `work` are those of each turn.
void scout_sites(const Level& full, Job& job, double full_rows, double size, double work,
                 Budget& budget);

}  // namespace univclust::regret
