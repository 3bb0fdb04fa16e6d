#pragma once

#include <memory>

#include "kernel/coarse_level.hpp"

namespace univclust::regret {

// The rows of an instance's scenarios on one level. Totals are of each client's excess over its
// least cost, plus the overhead.
class ScenarioRows {
 public:
  explicit ScenarioRows(const Level& full);
  ScenarioRows(const ScenarioRows& full, const CoarseLevel& coarse);

  // The work of one pass over the rows.
  double work() const {
    return 1.5 * static_cast<double>(places_.size()) + 60.0 * scenarios_.count();
  }

  Vector<double> excess_totals(const Field& plan, Budget& budget) const;
  // The total of the least costs, which a scenario's excess total leaves out.
  double least_total(Index scenario) const { return least_totals_[scenario]; }
  // Adds `factor` times the scenario's weights, the overhead's included.
  void add_weights(Index scenario, double factor, Field& weights, Budget& budget) const;

  // Between an excess total and a cost in the user's units.
  double cost_of(Index scenario, double excess) const;
  Vector<double> costs_of(const Vector<double>& excess) const;
  Vector<double> costs_under(const Plan& plan, Budget& budget) const {
    return costs_of(excess_totals(level_.costs_to(plan, budget), budget));
  }
  // The whole total, not the excess, for a cost in the user's units.
  double total_for(double cost) const;

 private:
  void sum_least_costs();
  double weighted_sum(Index scenario, const Field& values) const;

  const Level& level_;
  const Scenarios& scenarios_;
  Vector<Index> places_;                           // by row
  std::shared_ptr<const Vector<double>> weights_;  // by row, in the kernel's units
  Vector<double> least_totals_;
  double required_opening_;
};

}  // namespace univclust::regret
