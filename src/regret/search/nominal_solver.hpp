#pragma once

#include <optional>

#include "kernel/branch_and_bound.hpp"
#include "kernel/neighbours.hpp"

namespace univclust::regret {

// The plan of least cost for one set of weights. With every client fixed, that is the whole
// problem. Totals are of each client's excess over its cheapest site, so that a huge cost which
// every plan pays cannot round the rest away.
class NominalSolver {
 public:
  // Descends from `start`, which it lists neighbours around.
  NominalSolver(const Level& level, Field weights, Sites start, double most_rows,
                std::uint64_t seed, Budget& budget);

  // How close to the plan's excess the bound must come, in place of what `optimal` needs.
  void set_tolerance(double tolerance) {
    tolerance_ = tolerance;
    solver_.reset();
    finished_ = false;
  }
  // Searches and bounds. Without `branch` the bound stops at prices.
  void run_round(bool branch, Budget& budget);

  const Neighbours& neighbours() const { return neighbours_; }
  const Sites& plan() const { return best_.sites; }
  double excess() const { return best_.value; }
  double excess_bound() const { return bound_; }
  bool finished() const { return finished_; }

  // The term whose total is a plan's excess, and Lagrangian prices for it.
  Term term() const { return {&weights_, &weights_, &neighbours_.level().least}; }
  const kernel::Pricing& pricing() const { return pricing_; }

 private:
  void search(Budget& budget);
  void prove(bool branch, Budget& budget);
  void rebuild_table(Budget& budget);
  void offer(Sites sites, Budget& budget);
  kernel::Choice recombine(const Vector<kernel::Choice>& choices, Budget& budget) const;
  kernel::Goal goal() const;

  Neighbours neighbours_;
  Random random_;
  Field weights_;
  Table table_;
  kernel::Choice best_;  // with its true total
  std::optional<kernel::BranchAndBound> solver_;
  kernel::Pricing pricing_;
  std::optional<double> tolerance_;
  double bound_ = 0;
  int idle_searches_ = 0;
  bool finished_ = false;
};

}  // namespace univclust::regret
