#pragma once

#include "regret/schedule/job.hpp"

// Bounds under ranges that need branching on a large level. The stage's level has every site.
namespace univclust::regret {

bool has_wide_gap(const KernelAudit& audit);

// Narrows the plan's audit while its gap is wide.
void audit_by_branching(const Level& full, const Stage& stage, const Plan& plan, KernelAudit& audit,
                        Random& random, Budget& budget);

// A bound on the minimum regret, which need not be above `enough`.
Regret min_regret_by_branching(Uncertainty& demand, const Stage& stage, const KernelAnswer& answer,
                               Regret enough, Random& random, Budget& budget);

}  // namespace univclust::regret
