#pragma once

#include <cstdint>

#include "model/bounds.hpp"
#include "model/objective.hpp"

// Universal k-center. Method::approx is automatic with a small budget, for the bounds on a plan of
// the paper's. Every plan and rival that goes in or comes out has k candidates, the required ones
// among them, and some client has a positive weight.
namespace univclust::center {

// The search starts from the instance's incumbent sites, if it has any.
BoundedPlan minimise_regret(const Instance& instance, Index k, Method method, std::uint64_t seed,
                            Context& context);

Audit audit_plan(const Instance& instance, const Plan& plan, Method method, std::uint64_t seed,
                 Context& context);

}  // namespace univclust::center
