// The p-median kernel against enumeration, on tables that are too hard for its first bound.
#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <set>

#include "median/prover.hpp"
#include "model/neighbours.hpp"
#include "support/trials.hpp"

namespace univclust::test {
namespace {

// Random costs obey no triangle inequality, which leaves the relaxation a wide gap.
struct KernelCase {
  static constexpr Index kSites = 14;

  explicit KernelCase(std::uint64_t seed, const Limits& limits = {})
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
    table = transformed(Neighbours(*level, first_indices(slots), 1e9, budget).table(),
                        {&weighted, 1}, budget);
    for (unsigned members = 0; members < 1U << kSites; ++members) {
      if (std::popcount(members) != static_cast<int>(slots)) continue;
      Vector<Index> sites;
      for (Index site = 0; site < kSites; ++site) {
        if ((members >> site & 1) != 0) sites.push_back(site);
      }
      optimum = std::min(optimum, cost_of(sites));
      choices.push_back(sites);
    }
  }

  double cost_of(const Vector<Index>& sites) const {
    double sum = 0;
    for (const auto& row : costs) {
      sum += row[std::ranges::min(sites, {}, [&](Index site) { return row[site]; })];
    }
    return level->units.from_user(sum);
  }

  median::Prover prover() {
    return {table,
            median::evaluate(table, first_indices(slots), budget),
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
  univclust::Table table;
  std::vector<Vector<Index>> choices;
  double optimum = kInfinity;
};

TEST(Kernel, TheBoundHoldsAtEveryPauseAndMeetsTheOptimum) {
  int branched = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    KernelCase known(seed);
    median::Prover prover = known.prover();
    Budget first = known.budget.part(kInfinity);
    if (seed % 3 == 0) prover.settle_root(first);
    branched += seed % 3 == 0 && !prover.finished() ? 1 : 0;
    for (double before = -kInfinity; !prover.finished(); before = prover.bound()) {
      Budget slice = known.budget.part(2e4);
      prover.run(slice);
      ASSERT_LE(prover.bound(), known.optimum * (1 + 1e-13));
      ASSERT_GE(prover.bound(), before);
    }
    EXPECT_NEAR(known.cost_of(prover.best().sites), known.optimum, 2e-9 * known.optimum);
    EXPECT_NEAR(prover.bound(), known.optimum, 2e-9 * known.optimum);
  });
  EXPECT_GT(branched, 0);
}

TEST(Kernel, FixingAndShortlistsRuleOutNoChoiceBelowTheCutoff) {
  std::size_t fixed = 0;
  for_seeds(60, [&](std::uint64_t seed) {
    KernelCase known(seed);
    median::Lagrangian relaxation(known.table, known.slots, known.table.caps, known.budget);
    relaxation.tighten({known.optimum, known.optimum, 30, 0.05}, known.budget);
    const double cutoff = 1.0501 * known.optimum;
    Vector<SiteState> states(KernelCase::kSites, SiteState::free);
    const median::Lagrangian::Fixing fixing = relaxation.fix_sites(cutoff, states);
    fixed += fixing.count;
    const auto list = relaxation.choices_below(cutoff, known.choices.size())
                          .value_or(median::Lagrangian::Shortlist{});
    std::set<std::set<Index>> listed;
    for (auto next = list.sites.begin(); next != list.sites.end(); next += known.slots) {
      EXPECT_TRUE(listed.emplace(next, next + known.slots).second);
    }
    for (const Vector<Index>& choice : known.choices) {
      const double cost = known.cost_of(choice) * (1 + 1e-13);
      ASSERT_TRUE(listed.contains({choice.begin(), choice.end()}) ||
                  cost >= std::max(cutoff, list.bound));
      for (Index site = 0; site < KernelCase::kSites; ++site) {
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
    const median::Choice found =
        median::improve(known.table, first_indices(known.slots), 500, known.random, known.budget);
    EXPECT_NEAR(found.value, known.cost_of(found.sites), 1e-12 * found.value);
    EXPECT_NEAR(found.value, known.optimum, 1e-12 * found.value);
  });
}

TEST(Kernel, AFullFrontierDivesAndStillCoversEveryChoice) {
  constexpr Index kDepth = 10;
  constexpr std::size_t kCapacity = 8;
  median::Frontier<int> frontier(kCapacity);
  frontier.push({0, Vector<SiteState>(kDepth, SiteState::free), nullptr});
  std::size_t leaves = 0;
  std::size_t waiting = 1;
  while (!frontier.empty()) {
    median::Node<int> node = frontier.take(1, kInfinity).at(0);
    --waiting;
    const Vector<Index> free = node.sites_in(SiteState::free);
    node.bound += 1;
    if (free.empty()) {
      ++leaves;
      frontier.discard(node.bound);
      continue;
    }
    frontier.branch(node, free[0]);
    waiting += 2;
    ASSERT_LE(waiting, kCapacity + kDepth + 1);
    ASSERT_LE(frontier.bound(), node.bound);
  }
  EXPECT_EQ(leaves, 1U << kDepth);
  EXPECT_EQ(frontier.bound(), kDepth + 1);
}

}  // namespace
}  // namespace univclust::test
