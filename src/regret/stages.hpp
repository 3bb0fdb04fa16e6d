#pragma once

#include "regret/job.hpp"

namespace univclust::regret {

// Runs a job until it is answered, the clock stops it or, unless the method is exact, it has had
// `effort` times the usual work for a level of this size. Work comes in growing rounds, so there is
// a good answer early; a level too large to list is worked on through ever finer coarse ones.
void run_stages(const Level& full, Job& job, Method method, double effort, Context& context);

// The most rows that one table may have within the memory limit.
double affordable_rows(const Level& full, const Context& context);

}  // namespace univclust::regret
