// The paths that only large inputs take: short neighbour lists, merged clients, thinned candidates
// and streamed bounds. A small memory limit sends inputs down them that brute force can still
// check.
#include <gtest/gtest.h>

#include <cmath>

#include "kernel/full_level.hpp"
#include "kernel/neighbours.hpp"
#include "regret/audit/auditor.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

class Scale : public testing::TestWithParam<NamedObjective> {
 protected:
  static const Objective& objective() { return GetParam().objective; }

  // Solves within the limits, and checks that they forced a coarse level.
  static Solution solve_coarsely(const Specimen& specimen, const Limits& limits) {
    PhaseRecorder host;
    Context context(host, limits);
    Solution solution = solve(specimen.instance(context), specimen.k, {objective()}, context);
    EXPECT_TRUE(host.merged);
    return solution;
  }
};

TEST_P(Scale, StreamedBoundsHoldAndAreClose) {
  for_seeds(4, [](std::uint64_t seed) {
    const Specimen specimen = towns(seed, 480, 7, 3);
    const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
    const Limits tight{.memory_bytes = kTightMemory};
    const Solution solution = solve_coarsely(specimen, tight);
    expect_true_bounds(specimen, oracle, solution);
    EXPECT_LE(solution.regret_upper, oracle.min_regret() + 0.08 * solution.cost);
    // With ranges, the regret can be a smaller share of the cost than so coarse a level loses.
    if (!specimen.has_fixed_clients()) {
      EXPECT_GE(solution.min_regret_lower, oracle.min_regret() / 3);
    }

    const Candidates plan = random_plan(specimen, seed);
    const RegretReport report = audit_specimen(specimen, plan, {objective()}, tight);
    expect_true_audit(specimen, oracle, plan, report);
    EXPECT_LE(report.regret_upper - report.regret_lower, 0.08 * report.cost);
  });
}

TEST_P(Scale, StreamedBoundsHoldWheneverTheClockStops) {
  const Specimen specimen = towns(1, 480, 7, 3);
  const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
  for (std::int64_t reads = 0; reads < 3000; reads += 1 + reads / 2) {
    SCOPED_TRACE(reads);
    expect_true_bounds(specimen, oracle,
                       solve_specimen(specimen, {objective()},
                                      {.memory_bytes = kTightMemory, .clock_reads = reads}));
  }
}

TEST_P(Scale, ThreadsDoNotChangeAStreamedResult) {
  const Specimen specimen = towns(1, 480, 7, 3);
  expect_same(solve_coarsely(specimen, {.memory_bytes = kTightMemory}),
              solve_coarsely(specimen, {.memory_bytes = kTightMemory, .threads = 3}));
}

TEST_P(Scale, OneSiteAmongManyIsProvedWithoutListingThem) {
  for_seeds(3, [](std::uint64_t seed) {
    const Specimen specimen = towns(seed, 32, 1500, 1);
    const Solution solution = solve_coarsely(specimen, {.memory_bytes = 4 * kTightMemory});
    expect_true_bounds(specimen, Oracle(specimen, objective(), Oracle::Way::by_rivals), solution);
    EXPECT_EQ(solution.status, Status::optimal);
  });
}

TEST_P(Scale, AutoProvesAHundredThousandPlansForAThousandClients) {
  EXPECT_EQ(solve_specimen(towns(0, 1000, 41, 4), {objective()}).status, Status::optimal);
}

// Brute force is out of reach here, so the lists that grow on demand face those that hold it all.
TEST_P(Scale, ShortListsProveWhatWholeListsProve) {
  for_seeds(3, [](std::uint64_t seed) {
    const Specimen specimen = towns(seed, 640, 110, 6);
    Host host;
    Context context(host, {});
    Budget budget(context);
    const Instance instance = specimen.instance(context);
    const Level level = full_level(instance, objective(), specimen.k, context);
    const Candidates chosen = random_plan(specimen, seed);
    const Plan plan(chosen.begin(), chosen.end());
    const Field costs = level.costs_to(plan, budget);

    // Lists made for a plan of every site are as short as lists can be.
    Neighbours shortest(level, first_sites(level.site_count()), 1e9, budget);
    Neighbours whole = shortest;
    whole.cover(level.ceiling, level.high, budget);
    ASSERT_LT(2 * shortest.table().rows.size(), whole.table().rows.size());
    std::vector<RegretBounds> audits;
    for (Neighbours* lists : {&shortest, &whole}) {
      audits.push_back({{level.sites_of(plan), Tangent(level.units, 0.5)}});
      regret::audit(*lists, costs, {}, audits.back(), budget);
    }
    for (const RegretBounds& bounds : audits) {
      const double regret = audits[1].worst.regret.value();
      EXPECT_NEAR(bounds.upper.value(), regret, 2 * bounds.tolerance.value());
      EXPECT_NEAR(bounds.worst.regret.value(), regret, 2 * bounds.tolerance.value());
    }
  });
}

using CoarseLevels = PerObjective;

// Each client keeps its costs to the nearest three candidates.
Specimen with_sparse_costs(Specimen specimen) {
  for (const std::vector<double>& client : specimen.client_points) {
    std::vector<double> row;
    for (const std::vector<double>& site : specimen.candidate_points)
      row.push_back(std::hypot(client[0] - site[0], client[1] - site[1]));
    std::vector<double> sorted = row;
    std::ranges::sort(sorted);
    std::ranges::replace_if(
        row, [&](double cost) { return cost > sorted[2]; }, kInfinity);
    specimen.costs.push_back(row);
  }
  specimen.kind = Specimen::Kind::table;
  specimen.missing_cost = 60;
  specimen.metric = false;
  return specimen;
}

TEST_P(CoarseLevels, BoundsHoldByPositionAndOnSparseCosts) {
  for_seeds(3, [](std::uint64_t seed) {
    const Specimen placed = towns(seed, 480, 6, 2);
    for (const Specimen& specimen : {placed, with_sparse_costs(placed)}) {
      const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
      const Limits tight{.memory_bytes = kTightMemory};
      PhaseRecorder host;
      Context context(host, tight);
      const Solution solution =
          solve(specimen.instance(context), specimen.k, {objective()}, context);
      EXPECT_EQ(host.merged, objective().form != Objective::Form::maximum);
      expect_true_bounds(specimen, oracle, solution);
      EXPECT_LE(oracle.regret(centers_of(solution)), oracle.min_regret() + 0.1 * solution.cost);
      const Candidates plan = random_plan(specimen, seed);
      expect_true_audit(specimen, oracle, plan,
                        audit_specimen(specimen, plan, {objective()}, tight));
    }
  });
}

INSTANTIATE_TEST_SUITE_P(All, CoarseLevels, testing::ValuesIn(all_objectives()),
                         PerObjective::name_of);

INSTANTIATE_TEST_SUITE_P(Sums, Scale, testing::Values(all_objectives()[0], all_objectives()[1]),
                         PerObjective::name_of);

TEST(Lists, NeverOverstateACostHoweverFewRowsTheyMayHave) {
  for_seeds(6, [](std::uint64_t seed) {
    const Specimen specimen = towns(seed, 300, 400, 5);
    Host host;
    Context context(host, {});
    Budget budget(context);
    const Instance instance = specimen.instance(context);
    const Level level = full_level(instance, {}, specimen.k, context);
    const Neighbours lists(level, level.sites_of({}), seed % 2 == 0 ? 1 : 1e9, budget);
    int understated = 0;
    for (std::uint64_t draw = 0; draw < 20; ++draw) {
      const Candidates chosen = random_plan(specimen, draw);
      const Plan plan(chosen.begin(), chosen.end());
      const Field truth = level.costs_to(plan, budget);
      const Field listed = cheapest(lists.table(), level.sites_of(plan), budget);
      const Field found = lists.costs_to(level.sites_of(plan), budget);
      for (std::size_t client = 0; client < level.clients.size(); ++client) {
        ASSERT_LE(at(listed, client), at(truth, client) * (1 + 1e-14));
        ASSERT_NEAR(at(found, client), at(truth, client), 1e-14 * at(truth, client));
        understated += at(listed, client) < 0.99 * at(truth, client) ? 1 : 0;
      }
    }
    EXPECT_GT(understated, 0);
  });
}

TEST(Lists, ABlockAmongCrowdedSitesGetsTheRoomThatOthersLeave) {
  Specimen specimen = even_demand(0, 4000, 1200, 40);
  for (std::size_t site = 200; site < 1200; ++site) {
    for (double& value : specimen.candidate_points[site]) value /= 10;
  }
  Workbench bench(specimen);
  const Level level = full_level(bench.instance, {}, specimen.k, bench.context);
  const Sites plan = first_sites(specimen.k);
  const Neighbours whole(level, plan, 1e9, bench.budget);
  const auto rows = static_cast<double>(whole.table().rows.size());
  EXPECT_EQ(Neighbours(level, plan, rows, bench.budget).table().caps, whole.table().caps);

  Neighbours cut(level, plan, 0.8 * rows, bench.budget);
  EXPECT_GT(static_cast<double>(cut.table().rows.size()), 0.79 * rows);
  while (cut.cover(level.ceiling, level.high, bench.budget)) {
  }
  EXPECT_LE(static_cast<double>(cut.table().rows.size()), 0.8 * rows);
}

TEST(Levels, CoincidentClientsMergeAndRepeatedCandidatesGo) {
  Specimen specimen;
  specimen.kind = Specimen::Kind::euclidean;
  specimen.client_points = {{1, 1}, {2, 2}, {1, 1}, {3, 3}};
  specimen.weight = {1, 2, 4, 0};
  specimen.min_weight = {1, 0, 0, 0};
  specimen.candidate_points = {{0, 0}, {5, 5}, {0, 0}};
  Host host;
  Context context(host, {});
  const Instance instance = specimen.instance(context);
  const Level level = full_level(instance, {}, 1, context);
  EXPECT_EQ(level.clients, (Vector<Index>{0, 1}));
  EXPECT_EQ(at(level.high, 0), level.units.weight(5));
  EXPECT_EQ(at(level.low, 0), level.units.weight(1));
  EXPECT_EQ(level.candidate_of.values(), (Vector<Index>{0, 1}));
  EXPECT_EQ(level.plan_of(level.sites_of({2})), Plan{0});
}

}  // namespace
}  // namespace univclust::test
