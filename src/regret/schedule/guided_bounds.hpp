#pragma once

#include "regret/schedule/job.hpp"

// Bounds under ranges that need branching on a large level. The stage's level has every site.
namespace univclust::regret {

bool has_wide_gap(const KernelAudit& audit);

// Both return false if they ran out of work.

// Narrows the plan's audit while its gap is wide.
bool audit_by_branching(const Level& full, const Stage& stage, const Plan& plan, KernelAudit& audit,
                        Random& random, Budget& budget);

// Raises the answer's bound on the minimum regret, but need not go above `enough`.
bool bound_minimum_by_branching(Uncertainty& demand, const Stage& stage, Regret enough,
                                KernelAnswer& answer, Random& random, Budget& budget);

}  // namespace univclust::regret
