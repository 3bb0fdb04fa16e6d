#pragma once

#include <cstdint>
#include <optional>

#include "model/instance.hpp"
#include "model/objective.hpp"

// The algorithms of Ganesh, Maggs and Panigrahi, "Universal Algorithms for Clustering Problems".
namespace univclust::approx {

struct Outcome {
  Plan plan;                    // k candidates, the required ones among them
  double min_regret_lower = 0;  // proved along the way, in the objective's units
};

// Some client has a positive weight.
Outcome approximate(const Instance& instance, const Objective& objective, Index k,
                    std::uint64_t seed, Context& context);

// In every scenario, cost ≤ alpha × best cost + beta × minimum regret.
struct Guarantee {
  double alpha;
  double beta;
};

// What the paper's theorems promise on a metric without required sites, where they state it.
std::optional<Guarantee> guarantee(const Objective& objective, bool has_fixed_clients);

}  // namespace univclust::approx
