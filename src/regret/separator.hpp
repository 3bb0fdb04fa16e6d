#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "model/bounds.hpp"
#include "model/objective.hpp"
#include "runtime/budget.hpp"

namespace univclust::regret {

// Audits fractional plans, which are known only by each client's distance to them. It serves
// every objective but k-center; some client has a positive weight, and k is above the number of
// required sites.
class Separator {
 public:
  Separator(const Instance& instance, const Objective& objective, Index k, std::uint64_t seed,
            Context& context);
  ~Separator();

  // Works until it has a rival with `lower` above `violated_above`, or has proved `upper` at most
  // `settled_below`, or the bounds meet, or the budget ends. All are in the objective's units, and
  // neither bound is below 0. Clients with the same distances to all candidates must be given the
  // same distance.
  Audit audit(std::span<const double> distances, double violated_above, double settled_below,
              Budget& budget);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace univclust::regret
