#pragma once

#include <span>

#include "model/instance.hpp"
#include "model/objective.hpp"
#include "runtime/budget.hpp"

namespace univclust::approx {

// The matrix of p-th powers of distances on which the paper's algorithms work. Its clients are the
// instance's clients of positive weight, twins merged. Distances and weights are rescaled, so that
// a good plan costs about 1 for each client and the powers stay within a double.
class Costs {
 public:
  // Throws at once if the algorithms would not fit the memory limit.
  Costs(const Instance& instance, const Objective& objective, Index k, Budget& budget);

  const Instance& instance() const { return instance_; }
  const Objective& objective() const { return objective_; }
  Index k() const { return k_; }
  Index client_count() const { return static_cast<Index>(weight_.size()); }
  Index candidate_count() const { return instance_.candidate_count(); }
  const Vector<double>& weight() const { return weight_; }
  const Vector<double>& min_weight() const { return min_weight_; }
  bool has_fixed_clients() const;

  double at(Index client, Index candidate) const { return columns_[candidate][client]; }
  // By client: the cost to its nearest candidate, and to a plan.
  const Vector<double>& least() const { return least_; }
  Vector<double> to_plan(std::span<const Index> plan, Budget& budget) const;

  // Opens the nearest candidate of the client that loses most, until the plan is full.
  Plan farthest_first(Budget& budget) const;
  // Fills `plan` greedily so as to maximise Σ weight × (level − cost)⁺, which is monotone and
  // submodular: the gain is at least 1 − 1/e of the best.
  Plan extend_greedily(Plan plan, Vector<double> levels, Budget& budget) const;

  // Turns these costs into a distance for each of the instance's clients.
  Vector<double> real_distances(std::span<const double> costs) const;
  // What an objective value of 1 here is in the instance's units.
  long double real_unit() const;

 private:
  void merge_clients(Vector<Index>& members, Context& context);
  void load_distances(std::span<const Index> members, Budget& budget);
  void raise_to_power(Budget& budget);

  static constexpr Index kAbsent = ~Index{0};

  const Instance& instance_;
  Objective objective_;
  Index k_;
  Vector<Index> merged_into_;  // by the instance's client
  Vector<double> weight_;
  Vector<double> min_weight_;
  Vector<Vector<double>> columns_;
  Vector<double> least_;
  double distance_unit_ = 1;
  double weight_unit_ = 1;
};

}  // namespace univclust::approx
