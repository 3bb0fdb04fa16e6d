// The p-median kernel against enumeration, on tables that are too hard for its first bound.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <set>

#include "kernel/branch_and_bound.hpp"
#include "kernel/checks.hpp"
#include "kernel/full_level.hpp"
#include "kernel/neighbours.hpp"
#include "lp/problem.hpp"
#include "runtime/error.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// Random costs obey no triangle inequality, which leaves the relaxation a wide gap.
struct KernelCase {
  static constexpr Index kSites = 14;

  explicit KernelCase(std::uint64_t seed, const Limits& limits = {.self_checks = true})
      : context(host, limits),
        budget(context),
        random(seed),
        slots(1 + static_cast<Index>(seed % 6)) {
    costs.assign(20 + random.below(40), std::vector<double>(kSites));
    for (auto& row : costs) {
      for (double& cost : row) {
        cost = seed % 2 == 0 ? static_cast<double>(random.below(10)) : random.unit();
      }
    }
    instance = table_specimen(costs, slots).instance(context);
    level.emplace(full_level(instance, {}, slots, context));
    const Field zeros(level->block_count(), Lanes::all(0));
    const Term weighted{&level->high, &level->high, &zeros};
    table = transformed(Neighbours(*level, first_sites(slots), 1e9, budget).table(), {&weighted, 1},
                        budget);
    for (unsigned members = 0; members < 1U << kSites; ++members) {
      if (std::popcount(members) != static_cast<int>(slots)) continue;
      Sites sites;
      for (Index site = 0; site < kSites; ++site) {
        if ((members >> site & 1) != 0) sites.push_back(Site{site});
      }
      optimum = std::min(optimum, cost_of(sites));
      choices.push_back(sites);
    }
  }

  double cost_of(const Sites& sites) const {
    double sum = 0;
    for (const auto& row : costs) {
      sum += row[number_of(
          std::ranges::min(sites, {}, [&](Site site) { return row[number_of(site)]; }))];
    }
    return level->units.from_user(sum).value();
  }

  kernel::BranchAndBound solver() {
    return {table,
            kernel::evaluate(table, first_sites(slots), budget),
            {1e-9 * optimum, level->units.grain()},
            {},
            budget};
  }

  Host host;
  Context context;
  Budget budget;
  Random random;
  Index slots;
  std::vector<std::vector<double>> costs;
  Instance instance;
  std::optional<Level> level;
  Table table;
  std::vector<Sites> choices;
  double optimum = kInfinity;
};

TEST(Kernel, TheBoundHoldsAtEveryPauseAndMeetsTheOptimum) {
  int branched = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    KernelCase known(seed);
    kernel::BranchAndBound solver = known.solver();
    Budget first = known.budget.part(kInfinity);
    if (seed % 3 == 0) solver.settle_root(first);
    branched += seed % 3 == 0 && !solver.finished() ? 1 : 0;
    for (double before = -kInfinity; !solver.finished(); before = solver.bound()) {
      Budget slice = known.budget.part(2e4);
      solver.run(slice);
      ASSERT_LE(solver.bound(), known.optimum * (1 + 1e-13));
      ASSERT_GE(solver.bound(), before);
    }
    EXPECT_NEAR(known.cost_of(solver.best().sites), known.optimum, 2e-9 * known.optimum);
    EXPECT_NEAR(solver.bound(), known.optimum, 2e-9 * known.optimum);
  });
  EXPECT_GT(branched, 0);
}

// The textbook linear program, in which some site of `region` must be open.
double relaxed_optimum(KernelCase& known, const Sites& region) {
  lp::Problem program;
  std::vector<lp::Term> sites;
  for (Index site = 0; site < KernelCase::kSites; ++site)
    sites.push_back({program.add_column(0, 0, 1), 1});
  program.add_row(known.slots, known.slots, sites);
  std::vector<lp::Term> members;
  for (const Site site : region) members.push_back({number_of(site), 1});
  if (!region.empty()) program.add_row(1, kInfinity, members);
  for (const auto& row : known.costs) {
    std::vector<lp::Term> shares;
    for (Index site = 0; site < KernelCase::kSites; ++site) {
      shares.push_back({program.add_column(row[site], 0, 1), 1});
      program.add_row(-kInfinity, 0, std::vector<lp::Term>{shares.back(), {site, -1}});
    }
    program.add_row(1, 1, shares);
  }
  EXPECT_EQ(program.solve(known.budget), lp::Result::optimal);
  return known.level->units.from_user(program.objective()).value();
}

TEST(Kernel, ASaddleFindsThePricesOfTheLinearProgram) {
  for_seeds(24, [&](std::uint64_t seed) {
    KernelCase known(seed);
    const Sites region = seed % 4 < 2 ? Sites{} : Sites{Site{3}, Site{8}};
    if (!region.empty()) known.table.rule.regions = Regions().with(region, KernelCase::kSites);
    kernel::Saddle saddle(known.table, known.table.caps, BySite<double>(KernelCase::kSites),
                          known.budget);
    for (int round = 0; round < 150; ++round) saddle.run_round(known.budget);
    const double proved = kernel::Lagrangian(known.table, saddle.prices(), known.budget).bound();
    const double relaxed = relaxed_optimum(known, region);
    EXPECT_LE(proved, relaxed * (1 + 1e-7));
    EXPECT_GE(proved, relaxed * 0.99);
    const Vector<double>& usage = saddle.usage().values();
    EXPECT_NEAR(std::accumulate(usage.begin(), usage.end(), 0.0), known.slots, 0.05);
  });
}

TEST(Kernel, FixingAndShortlistsRuleOutNoChoiceBelowTheCutoff) {
  std::size_t fixed = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    KernelCase known(seed);
    kernel::Lagrangian relaxation(known.table, known.table.caps, known.budget);
    relaxation.tighten({known.optimum, known.optimum, 30, 0.05}, known.budget);
    const double cutoff = 1.0501 * known.optimum;
    SiteStates states(KernelCase::kSites, SiteState::free);
    const kernel::Lagrangian::Fixing fixing = relaxation.fix_sites(cutoff, states);
    fixed += fixing.count;
    const auto list =
        relaxation.choices_below(cutoff, known.choices.size()).value_or(kernel::Shortlist{});
    std::set<std::set<Site>> listed;
    for (auto next = list.sites.begin(); next != list.sites.end(); next += known.slots) {
      EXPECT_TRUE(listed.emplace(next, next + known.slots).second);
    }
    for (const Sites& choice : known.choices) {
      const double cost = known.cost_of(choice) * (1 + 1e-13);
      ASSERT_TRUE(listed.contains({choice.begin(), choice.end()}) ||
                  cost >= std::max(cutoff, list.bound));
      for (const Site site : first_sites(KernelCase::kSites)) {
        const SiteState contrary =
            std::ranges::count(choice, site) > 0 ? SiteState::closed : SiteState::open;
        ASSERT_TRUE(states[site] != contrary || cost >= std::max(cutoff, fixing.bound));
      }
    }
  });
  EXPECT_GT(fixed, 0);
}

TEST(Kernel, SearchReportsTrueTotalsAndFindsTheOptimum) {
  for_seeds(30, [](std::uint64_t seed) {
    KernelCase known(seed);
    const kernel::Choice found =
        kernel::improve(known.table, first_sites(known.slots), 500, known.random, known.budget);
    EXPECT_NEAR(found.value, known.cost_of(found.sites), 1e-12 * found.value);
    EXPECT_NEAR(found.value, known.optimum, 1e-12 * found.value);
  });
}

TEST(Kernel, TheCheckingBuildCatchesAWronglyPrunedNode) {
  KernelCase known(2);
  const SiteStates states(KernelCase::kSites, SiteState::free);
  const auto prune_root_at = [&](double bound) {
    kernel::check_node(known.table, {states, states, bound, {bound, std::nullopt}}, known.context);
  };
  EXPECT_NO_THROW(prune_root_at(known.optimum));
  EXPECT_THROW(prune_root_at(1.001 * known.optimum), Error);
}

TEST(Kernel, AFullTreeDivesAndStillCoversEveryChoice) {
  constexpr Index kDepth = 10;
  constexpr std::size_t kCapacity = 8;
  kernel::SearchTree<int> tree(kCapacity);
  tree.push({0, SiteStates(kDepth, SiteState::free), nullptr});
  std::size_t leaves = 0;
  std::size_t waiting = 1;
  Workbench bench(points_on_a_line(1, 1));
  while (!tree.empty()) {
    double bound = 0;
    tree.expand_batch(
        1, kInfinity, bench.budget, [](std::size_t /*nodes*/) { return kInfinity; },
        [](kernel::Node<int>& node, Budget& /*budget*/) { return ++node.bound; },
        [&](const kernel::Node<int>& node, double raised) -> kernel::NodeOutcome {
          bound = raised;
          const Sites free = sites_in(node.states, SiteState::free);
          leaves += free.empty() ? 1 : 0;
          waiting += free.empty() ? -1 : 1;
          if (free.empty()) return {raised, std::nullopt};
          return {kInfinity, free[0]};
        });
    ASSERT_LE(waiting, kCapacity + kDepth + 1);
    ASSERT_LE(tree.bound(), bound);
  }
  EXPECT_EQ(leaves, 1U << kDepth);
  EXPECT_EQ(tree.bound(), kDepth + 1);
}

}  // namespace
}  // namespace univclust::test
