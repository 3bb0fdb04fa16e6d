// Branching that a coarse level guides, against brute force.
#include <gtest/gtest.h>

#include <cmath>

#include "kernel/full_level.hpp"
#include "regret/audit/ranges.hpp"
#include "regret/schedule/guided_bounds.hpp"

#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// Random costs leave the relaxation a wide gap, and make merging as misleading as it can be.
Specimen random_costs(std::uint64_t seed) {
  Random random(seed);
  Matrix costs(48, std::vector<double>(9));
  for (auto& row : costs) std::ranges::generate(row, [&] { return 1 + 9 * random.unit(); });
  Specimen specimen = table_specimen(costs, 3);
  specimen.metric = false;
  specimen.min_weight.assign(costs.size(), seed % 3 == 0 ? 0.3 : 0.8);
  if (seed % 4 == 1) specimen.required = {2};
  if (seed % 4 == 2) specimen.opening_cost = costs[0];
  return specimen;
}

class Guided : public PerObjective {
 protected:
  // Both bounds, from nothing known, through a level of this many clients.
  static BoundedPlan branch(const Specimen& specimen, const Candidates& chosen, std::size_t clients,
                            double work, const Limits& limits = {}) {
    Host host;
    Context untimed(host, {});
    const Instance instance = specimen.instance(untimed);
    const Level full = full_level(instance, objective(), specimen.k, untimed);
    const CoarseLevel coarse = merge_clients(full, clients, untimed);
    const regret::Stage stage{regret::Stage::Kind::merged, coarse.level, &coarse, 1e6};
    const Plan plan(chosen.begin(), chosen.end());
    regret::KernelAnswer answer{plan, {kNoRegret, kEndlessRegret, plan}};
    Context context(host, limits);
    Random random(0);
    Budget auditing(context, work);
    regret::audit_by_branching(full, stage, plan, answer.regret, random, auditing);
    Budget mixing(context, work);
    regret::bound_minimum_by_branching(*regret::ranges_on(full), stage, kEndlessRegret, answer,
                                       random, mixing);
    const Units& units = full.units;
    return {plan,
            {units.to_user(answer.regret.lower), units.to_user(answer.regret.upper), {}},
            units.to_user(answer.min_regret_lower)};
  }

  static void expect_true(const Oracle& oracle, const BoundedPlan& found) {
    const Candidates plan = as_candidates(found.plan);
    const Real rounding = kRounding * oracle.scale(plan);
    EXPECT_LE(found.regret.lower, oracle.regret(plan) + rounding);
    EXPECT_GE(found.regret.upper, oracle.regret(plan) - rounding);
    EXPECT_LE(found.min_regret_lower, oracle.min_regret() + rounding);
  }

  static Specimen specimen_for(std::uint64_t seed) {
    Specimen specimen = random_costs(seed);
    if (objective().takes_root()) specimen.opening_cost.clear();
    return specimen;
  }
};

TEST_P(Guided, BoundsHoldHoweverCoarseTheLevelAndShortTheWork) {
  for_seeds(12, [](std::uint64_t seed) {
    const Specimen specimen = seed % 6 == 5 ? even_demand(seed, 100, 9, 3) : specimen_for(seed);
    const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
    Random random(seed);
    for (const Candidates& plan : {oracle.best_plan(), random_plan(specimen, seed)}) {
      const std::size_t clients = 8 + random.below(48);
      expect_true(oracle, branch(specimen, plan, clients, std::pow(10, 5 + 3 * random.unit())));
      expect_true(oracle, branch(specimen, plan, clients, 1e8, stopping_early(random)));
    }
  });
}

TEST_P(Guided, ALevelThatLosesNothingClosesTheGap) {
  for_seeds(4, [](std::uint64_t seed) {
    const Specimen specimen = specimen_for(3 * seed + 1);
    const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
    const BoundedPlan found = branch(specimen, oracle.best_plan(), specimen.client_count(), 1e9);
    expect_true(oracle, found);
    EXPECT_LE(found.regret.upper,
              1.1 * found.regret.lower + kRounding * oracle.scale(oracle.best_plan()));
  });
}

TEST_P(Guided, ThreadsDoNotChangeTheBounds) {
  const Specimen specimen = specimen_for(4);
  const Candidates plan = random_plan(specimen, 0);
  const BoundedPlan one = branch(specimen, plan, 40, 1e8);
  const BoundedPlan three = branch(specimen, plan, 40, 1e8, {.threads = 3});
  EXPECT_EQ(one.regret.upper, three.regret.upper);
  EXPECT_EQ(one.min_regret_lower, three.min_regret_lower);
}

INSTANTIATE_TEST_SUITE_P(Sums, Guided, testing::Values(all_objectives()[0], all_objectives()[1]),
                         PerObjective::name_of);

}  // namespace
}  // namespace univclust::test
