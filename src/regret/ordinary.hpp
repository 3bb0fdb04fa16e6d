#pragma once

#include <optional>

#include "median/prover.hpp"
#include "model/neighbours.hpp"

namespace univclust::regret {

// A plan spread over the clients by weight, found without neighbour lists. It begins with the
// sites of `preferred`.
Sites seed_plan(const Level& level, const Plan& preferred, Random& random, Budget& budget);

// The plan of least cost for the one scenario halfway between the clients' least and most weights.
// With every client fixed, that is the whole problem. Totals are of each client's excess over its
// cheapest site, so a cost that no plan avoids takes no digits from the rest.
class Ordinary {
 public:
  // Descends from `start`, which it lists neighbours around.
  Ordinary(const Level& level, Sites start, double most_rows, std::uint64_t seed, Budget& budget);

  void search(Budget& budget);
  // Without `branch` it stops at prices.
  void prove(bool branch, Budget& budget);

  const Neighbours& neighbours() const { return neighbours_; }
  const Sites& plan() const { return best_.sites; }
  double excess() const { return best_.value; }
  double excess_bound() const { return bound_; }
  bool finished() const { return finished_; }

  // Whose total is a plan's excess, and prices for it.
  Term term() const { return {&weights_, &weights_, &neighbours_.level().least}; }
  const Field& prices() const { return prices_; }

 private:
  void rebuild_table(Budget& budget);
  void offer(Sites sites, Budget& budget);
  median::Choice recombine(const Vector<median::Choice>& choices, Budget& budget) const;
  median::Goal goal() const;

  Neighbours neighbours_;
  Random random_;
  Field weights_;
  Table table_;
  median::Choice best_;  // with its true total
  std::optional<median::Prover> prover_;
  Field prices_;
  double bound_ = 0;
  bool finished_ = false;
};

}  // namespace univclust::regret
