#pragma once

#include <cstdint>

#include "model/bounds.hpp"
#include "model/objective.hpp"

// Regret for the sums and the norms. Only Method::exact differs from automatic. Some client has a
// positive weight, and k is above the number of required sites and below the number of candidates.
namespace univclust::regret {

// The search starts from the instance's incumbent sites, if it has any.
BoundedPlan minimise_regret(const Instance& instance, const Objective& objective, Index k,
                            Method method, std::uint64_t seed, Context& context);

Audit audit_plan(const Instance& instance, const Objective& objective, const Plan& plan,
                 Method method, std::uint64_t seed, Context& context);

}  // namespace univclust::regret
