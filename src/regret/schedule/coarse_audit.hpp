#pragma once

#include "regret/schedule/prolongation.hpp"

namespace univclust::regret {

// Bounds on a plan's regret under ranges, from an audit of it on a coarse level. `costs` are the
// plan's on the full level. The `other` request is served by the same scans.
KernelAudit audit_on_full_level(Prolongation& prolongation, const RegretBounds& coarse_bounds,
                                const Plan& plan, const Field& costs, ScanRequest other,
                                Budget& budget);

// Whether the coarse level's prices had settled, and left most of this gap there too. It is then
// the relaxation's own, as where demand is even and many plans cost nearly the same.
bool is_as_close_as_prices_go(const KernelAudit& audit, const RegretBounds& coarse_bounds);

}  // namespace univclust::regret
