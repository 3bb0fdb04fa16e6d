#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/instance.hpp"
#include "model/objective.hpp"

namespace univclust::test {

using Candidates = std::vector<Index>;
using Matrix = std::vector<std::vector<double>>;

inline constexpr double kAbsent = -1;

// An instance as plain data, from which the engine and the oracles each take their own distances.
struct Specimen {
  enum class Kind { euclidean, earth, table };

  Kind kind = Kind::table;
  Matrix client_points;
  Matrix candidate_points;
  Matrix costs;  // by client, then candidate; infinite where the table has no row
  double missing_cost = 0;
  bool metric = true;

  std::vector<double> weight;
  std::vector<double> min_weight;
  Candidates required;
  Candidates incumbent;
  Index k = 1;

  // By scenario, then client; kAbsent where there is no row. `weight` is then their mean.
  Matrix scenarios;
  bool relative = false;
  double tail = 0;
  std::optional<ServiceRule> service;
  std::vector<double> opening_cost;
  bool any_k = false;  // k is then the size of random_plan()
  std::optional<Index> max_moves;
  std::vector<double> capacity;
  Matrix loads;  // by scenario, then client, with one row for known demand; empty for the weights
  bool split = true;

  // With a best plan, the engine checks itself against it: see kernel/checks.hpp.
  Candidates best_plan;
  double min_regret = 0;

  std::size_t client_count() const { return weight.size(); }
  std::size_t candidate_count() const {
    return kind == Kind::table ? costs[0].size() : candidate_points.size();
  }
  bool has_fixed_clients() const;
  std::optional<std::int64_t> k_argument() const {
    return any_k ? std::nullopt : std::optional<std::int64_t>(k);
  }
  // Whether these sites, in order, keep to the rules of a plan.
  bool allows(const Candidates& sites) const;
  Instance instance(Context& context) const;
};

// Optional clients of weight 1.
Specimen table_specimen(Matrix costs, Index k);
// The same at 0, 1, 2 and so on, each of them also a candidate.
Specimen points_on_a_line(int count, Index k);

struct Size {
  std::size_t least_clients;
  std::size_t most_clients;
  std::size_t least_candidates;
  std::size_t most_candidates;
};
inline constexpr Size kTiny{1, 9, 1, 7};
inline constexpr Size kMidSized{25, 45, 9, 12};

// Awkward on purpose: ties, coincident points, broken triangles, gaps and extreme scales.
Specimen random_specimen(std::uint64_t seed, const Size& size);
// The same within the paper's assumptions: a metric, no required sites, some positive weight.
Specimen random_metric_specimen(std::uint64_t seed, const Size& size);
// Clients around a few towns. The seed picks optional, ranged or fixed weights.
Specimen towns(std::uint64_t seed, std::size_t clients, std::size_t candidates, Index k);
// Clients spread evenly over a square, whose weights are nearly known.
Specimen even_demand(std::uint64_t seed, std::size_t clients, std::size_t candidates, Index k);
// k candidates, the required ones among them, and as many incumbents as max_moves asks for.
Candidates random_plan(const Specimen& specimen, std::uint64_t seed);

struct NamedObjective {
  const char* name;
  Objective objective;
};
// All five objectives, with whole, fractional and extreme powers.
const std::vector<NamedObjective>& all_objectives();

}  // namespace univclust::test
