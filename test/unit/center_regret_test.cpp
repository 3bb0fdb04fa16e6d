// The k-center engine on what the general property tests do not reach: ties, remote clients, long
// vectors, many candidates, sparse costs and many scenarios.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "center/center.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

constexpr Objective kCenter{Objective::Form::maximum};

Matrix random_rows(std::size_t rows, std::size_t columns, Random& random) {
  Matrix matrix(rows, std::vector<double>(columns));
  for (auto& row : matrix) std::ranges::generate(row, [&] { return 1 + random.unit(); });
  return matrix;
}

Specimen scattered_specimen(std::size_t clients, std::size_t candidates, std::size_t dimension,
                            Index k, Random& random) {
  Specimen specimen;
  specimen.kind = Specimen::Kind::euclidean;
  specimen.client_points = random_rows(clients, dimension, random);
  specimen.candidate_points = random_rows(candidates, dimension, random);
  specimen.weight.assign(clients, 1);
  specimen.min_weight.assign(clients, 0);
  specimen.k = k;
  return specimen;
}

// None, a few, half or all, by the seed.
void fix_some_clients(Specimen& specimen, std::uint64_t seed) {
  const std::size_t clients = specimen.client_count();
  std::fill_n(specimen.min_weight.begin(),
              std::array<std::size_t, 4>{0, 3, clients / 2, clients}[seed % 4], 1);
}

// Every third scenario has the clients of the one before it, at other weights.
void add_scenarios(Specimen& specimen, std::size_t count, double presence, Random& random) {
  const std::size_t clients = specimen.client_count();
  specimen.weight.assign(clients, 0);
  for (std::size_t scenario = 0; scenario < count; ++scenario) {
    std::vector<double> weights(clients, kAbsent);
    for (std::size_t client = 0; client < clients; ++client) {
      const bool present = scenario % 3 == 2
                               ? specimen.scenarios.back()[client] > 0
                               : random.unit() < presence || client == scenario % clients;
      if (!present && random.below(8) == 0) weights[client] = 0;
      if (!present) continue;
      weights[client] = 1 + random.unit();
      specimen.weight[client] += weights[client] / static_cast<double>(count);
    }
    specimen.scenarios.push_back(weights);
  }
  specimen.min_weight = specimen.weight;
}

Real radius_over_all(const Specimen& specimen, const Oracle& oracle, const Candidates& plan) {
  return oracle.cost(plan, {specimen.weight.begin(), specimen.weight.end()});
}

TEST(KCenterRegret, OfPlansWithEqualRegretTheLeastRadiusWins) {
  int choices = 0;
  for_seeds(200, [&](std::uint64_t seed) {
    Random random(seed);
    Matrix costs = random_rows(8 + random.below(8), 9, random);
    for (auto& row : costs) {
      const double remoteness = std::floor(8 * random.unit());
      for (double& cost : row) cost = remoteness + std::floor(8 * cost) - 7;
    }
    Specimen specimen = table_specimen(costs, 1 + seed % 3);
    if (seed % 5 == 0) {
      add_scenarios(specimen, 6, 0.3, random);
      specimen.relative = seed % 2 == 0;
    } else {
      specimen.min_weight[0] = static_cast<double>(seed % 2);
    }
    const Oracle oracle(specimen, kCenter, Oracle::Way::by_rivals);
    const Solution solution = solve_specimen(specimen, {kCenter, Method::automatic, seed});
    expect_true_bounds(specimen, oracle, solution);
    EXPECT_EQ(solution.status, Status::optimal);
    const Real radius = radius_over_all(specimen, oracle, centers_of(solution));
    for (const Candidates& plan : oracle.plans()) {
      if (oracle.regret(plan) > oracle.min_regret()) continue;
      EXPECT_LE(radius, radius_over_all(specimen, oracle, plan));
      choices += radius < radius_over_all(specimen, oracle, plan) ? 1 : 0;
    }
  });
  EXPECT_GT(choices, 50);
}

TEST(KCenterRegret, AnUnreachableClientChangesNoBound) {
  for_seeds(60, [](std::uint64_t seed) {
    Random random(seed);
    Specimen specimen = table_specimen(random_rows(20, 9, random), 3);
    fix_some_clients(specimen, seed);
    const Oracle oracle(specimen, kCenter, Oracle::Way::by_rivals);
    specimen.costs.emplace_back(9, 1e12);
    specimen.weight.push_back(1);
    specimen.min_weight.push_back(0);
    const Solution solution = solve_specimen(specimen, {kCenter, Method::automatic, seed});
    const Candidates plan = random_plan(specimen, seed);
    const RegretReport report = audit_specimen(specimen, plan, {kCenter});
    for (const double bound : {solution.regret_upper, solution.min_regret_lower}) {
      EXPECT_NEAR(bound, oracle.min_regret(), 1e-8);
    }
    for (const double bound : {report.regret_lower, report.regret_upper}) {
      EXPECT_NEAR(bound, oracle.regret(plan), 1e-8);
    }
  });
}

void expect_center_is_proved(const Specimen& specimen, const Oracle& oracle, std::uint64_t seed) {
  const Options options{kCenter, Method::exact, seed};
  const Solution solution = solve_specimen(specimen, options);
  expect_true_bounds(specimen, oracle, solution);
  EXPECT_EQ(solution.status, Status::optimal);
  const Candidates plan = random_plan(specimen, seed);
  const RegretReport report = audit_specimen(specimen, plan, options);
  expect_true_audit(specimen, oracle, plan, report);
  EXPECT_EQ(report.status, Status::optimal);
}

void expect_center_bounds_hold_when_stopped(const Specimen& specimen, const Oracle& oracle,
                                            Method method, const Limits& limits) {
  expect_true_bounds(specimen, oracle, solve_specimen(specimen, {kCenter, method}, limits));
  const Candidates plan = random_plan(specimen, 0);
  expect_true_audit(specimen, oracle, plan, audit_specimen(specimen, plan, {kCenter}, limits));
}

// So many vectors have no index, and so many candidates are sampled first.
TEST(KCenterRegret, IsExactWhereNearestCandidatesAreLookedUpOnDemand) {
  for_seeds(4, [](std::uint64_t seed) {
    Random random(seed);
    Specimen specimen = scattered_specimen(12, 1600, 12, 1, random);
    std::copy_n(specimen.client_points.begin(), 5, specimen.candidate_points.begin());
    fix_some_clients(specimen, seed);
    const Oracle oracle(specimen, kCenter, Oracle::Way::by_rivals);
    expect_center_is_proved(specimen, oracle, seed);
    for (const std::int64_t reads : {0, 2, 5, 30}) {
      for (const Method method : {Method::automatic, Method::approx}) {
        expect_center_bounds_hold_when_stopped(specimen, oracle, method, {.clock_reads = reads});
      }
    }
  });
}

// By trying every pair of candidates beside the required ones.
double least_radius_with_two_more(const Instance& instance) {
  const Index clients = instance.client_count();
  Matrix distances(instance.candidate_count(), std::vector<double>(clients));
  for (Index site = 0; site < distances.size(); ++site) {
    for (Index client = 0; client < clients; ++client) {
      double& distance = distances[site][client] = instance.space->distance(client, site);
      for (const Index open : instance.required) {
        distance = std::min(distance, instance.space->distance(client, open));
      }
    }
  }
  double least = kInfinity;
  for (Index first = 0; first < distances.size(); ++first) {
    for (Index second = 0; second < first; ++second) {
      double radius = 0;
      for (Index client = 0; client < clients && radius < least; ++client) {
        radius = std::max(radius, std::min(distances[first][client], distances[second][client]));
      }
      least = std::min(least, radius);
    }
  }
  return least;
}

TEST(KCenterRegret, SamplesOfManyCandidatesLeaveTheBoundsTrue) {
  int open_brackets = 0;
  for_seeds(4, [&](std::uint64_t seed) {
    Random random(seed);
    const Index k = 2 + seed % 2;
    Specimen specimen =
        scattered_specimen(150, (seed < 2 ? 460 : 1210) * std::size_t{k}, 2, k, random);
    specimen.min_weight = specimen.weight;
    if (k == 3) specimen.required = {11};
    Host host;
    Context context(host, {});
    const double least = least_radius_with_two_more(specimen.instance(context));
    const Solution proved = solve_specimen(specimen, {kCenter, Method::exact, seed});
    EXPECT_EQ(proved.status, Status::optimal);
    EXPECT_NEAR(proved.cost, least, 1e-9);
    for (std::int64_t reads = 8; reads < 600; reads *= 2) {
      const Solution stopped =
          solve_specimen(specimen, {kCenter, Method::exact, seed}, {.clock_reads = reads});
      EXPECT_LE(stopped.cost - stopped.regret_upper, least + 1e-9);
      open_brackets += stopped.status == Status::time_limit ? 1 : 0;
    }
  });
  EXPECT_GT(open_brackets, 0);
}

// Counts the distances that are asked for, all of which are 1.
class CountingSpace final : public Space {
 public:
  static constexpr Index kPoints = 4000;
  mutable double pairs = 0;

  Index client_count() const override { return kPoints; }
  Index candidate_count() const override { return kPoints; }
  double distance(Index /*client*/, Index /*candidate*/) const override {
    ++pairs;
    return 1;
  }
  double candidate_distance(Index /*first*/, Index /*second*/) const override { return 1; }
  double distance_ceiling() const override { return 2; }
  std::size_t bytes() const override { return 0; }
  bool whole_distances() const override { return true; }
  double distance_work() const override { return 400; }
  double assign_work(std::size_t centers) const override {
    return 25.0 * static_cast<double>(centers);
  }
  Assignment assign_some(std::span<const Index> clients, std::span<const Index> centers,
                         Context& /*context*/) const override {
    pairs += static_cast<double>(clients.size() * centers.size());
    return {Vector<Index>(clients.size(), centers[0]), Vector<double>(clients.size(), 1)};
  }
  void distances(const Block& /*block*/, std::span<const Index> candidates,
                 std::span<Lanes> rows) const override {
    pairs += static_cast<double>(kLanes * candidates.size());
    std::ranges::fill(rows, Lanes::all(1));
  }
  void shortlist(const Block& /*block*/, const Lanes& /*radii*/,
                 Vector<Index>& found) const override {
    found = first_indices(kPoints);
  }
  Points sketch(std::span<const Index> clients, Context& /*context*/) const override {
    return {1, Vector<double>(clients.size())};
  }
  Vector<Index> client_twins(Context& /*context*/) const override { return first_indices(kPoints); }
  Vector<Index> candidate_twins(Context& context) const override { return client_twins(context); }
};

TEST(KCenterRegret, TheClockStopsTheScanOfAllPairs) {
  for (const double min_weight : {0, 1}) {
    Host host;
    Context context(host, {.clock_reads = 3});
    const auto space = std::make_shared<CountingSpace>();
    const Instance instance{space,
                            Vector<double>(CountingSpace::kPoints, 1),
                            Vector<double>(CountingSpace::kPoints, min_weight),
                            {},
                            {}};
    center::minimise_regret(instance, 5, center::Effort::usual, 0, context);
    center::audit_plan(instance, {0, 1, 2, 3, 4}, center::Effort::usual, 0, context);
    EXPECT_LT(space->pairs, 0.1 * CountingSpace::kPoints * CountingSpace::kPoints);
  }
}

TEST(KCenterRegret, IsExactWhereClientsListFewCandidates) {
  for_seeds(24, [](std::uint64_t seed) {
    Random random(seed);
    Specimen specimen = table_specimen(random_rows(40, 11, random), 3 + seed % 3);
    for (auto& row : specimen.costs) {
      const std::size_t first = random.below(row.size());
      for (std::size_t step = 3 + seed % 2; step < row.size(); ++step) {
        row[(first + step) % row.size()] = kInfinity;
      }
    }
    specimen.missing_cost = 10;
    fix_some_clients(specimen, seed / 2);
    expect_center_is_proved(specimen, Oracle(specimen, kCenter, Oracle::Way::by_rivals), seed);
  });
}

void expect_true_best_radii(const Specimen& specimen, const Oracle& oracle, const Audit& audit,
                            bool tight) {
  ASSERT_EQ(audit.best_costs.size(), oracle.scenarios().size());
  for (std::size_t scenario = 0; scenario < audit.best_costs.size(); ++scenario) {
    const BestCost& best = audit.best_costs[scenario];
    const Oracle::Extreme& truth = oracle.scenarios()[scenario];
    ASSERT_NO_FATAL_FAILURE(expect_is_plan(specimen, as_candidates(best.plan)));
    EXPECT_NEAR(best.upper, oracle.cost(as_candidates(best.plan), truth.weights), 1e-12);
    EXPECT_LE(best.lower, truth.best_cost + 1e-12);
    EXPECT_TRUE(!tight || best.upper - best.lower < 1e-9);
  }
}

TEST(KCenterRegret, BracketsTheBestRadiusOfManyScenarios) {
  for_seeds(24, [](std::uint64_t seed) {
    Random random(seed);
    Specimen specimen = scattered_specimen(120, 10, 2, 2 + seed % 3, random);
    if (seed % 5 == 0) specimen.required = {7};
    add_scenarios(specimen, 40, seed % 4 < 2 ? 0.04 : 0.5, random);
    specimen.relative = seed % 2 == 0;
    const Oracle oracle(specimen, kCenter, Oracle::Way::by_rivals);
    expect_center_is_proved(specimen, oracle, seed);
    expect_same(solve_specimen(specimen, {kCenter}),
                solve_specimen(specimen, {kCenter}, {.threads = 3}));
    expect_center_bounds_hold_when_stopped(specimen, oracle, Method::exact, stopping_early(random));

    const Candidates plan = random_plan(specimen, seed);
    for (const bool hurried : {false, true}) {
      Host host;
      Context context(host, hurried ? stopping_early(random) : Limits{});
      const Instance instance = specimen.instance(context);
      const auto effort = center::Effort::usual;
      expect_true_best_radii(
          specimen, oracle,
          center::minimise_regret(instance, specimen.k, effort, seed, context).regret, false);
      expect_true_best_radii(
          specimen, oracle,
          center::audit_plan(instance, {plan.begin(), plan.end()}, effort, seed, context, true),
          !hurried);
    }
  });
}

}  // namespace
}  // namespace univclust::test
