// The set covers behind k-center, and the search on instances too large for the property tests.
#include "center/center.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "cover/cover_proof.hpp"
#include "cover/cover_search.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

using cover::CoverMatrix;
using cover::CoverOutcome;

// A random set cover on 14 columns, each row a mask of the columns that cover it.
class RandomCover {
 public:
  static constexpr Index kColumns = 14;

  explicit RandomCover(std::uint64_t seed) {
    Random random(seed);
    // Past 256 rows, signatures no longer decide inclusion by themselves.
    masks_.resize(seed % 10 == 0 ? 300 : 5 + random.below(40));
    const std::size_t picks = (seed % 10 == 0 ? 6 : 2) + random.below(4);
    for (unsigned& mask : masks_) {
      Vector<Index> row = first_indices(kColumns);
      random.shuffle(row);
      row.resize(picks + random.below(2));
      for (const Index column : row) mask |= 1U << column;
      rows_.add(row);
    }
    for (unsigned choice = 0; choice < 1U << kColumns; ++choice) {
      const auto size = static_cast<std::size_t>(std::popcount(choice));
      if (size < least_ && covers(choice)) least_ = size;
    }
  }

  std::size_t least() const { return least_; }

  CoverMatrix matrix(bool reduced, Budget& budget) const {
    CoverMatrix matrix(rows_, kColumns, budget);
    if (reduced) matrix.reduce(budget);
    return matrix;
  }

  void expect_least_cover(const CoverMatrix& matrix, const Vector<Index>& chosen) const {
    unsigned choice = 0;
    for (const Index column : chosen) choice |= 1U << matrix.candidate_of[column];
    EXPECT_TRUE(covers(choice));
    EXPECT_EQ(chosen.size(), least_);
  }

 private:
  bool covers(unsigned choice) const {
    return std::ranges::all_of(masks_, [&](unsigned mask) { return (mask & choice) != 0; });
  }

  std::vector<unsigned> masks_;
  cover::SetList rows_;
  std::size_t least_ = kColumns;
};

class SetCover : public testing::Test {
 protected:
  Host host;
  Context context{host, {}};
  Budget budget{context};
};

TEST_F(SetCover, BranchingFindsTheLeastCoverAndProvesIt) {
  for_seeds(400, [&](std::uint64_t seed) {
    const RandomCover cover(seed);
    if (cover.least() == 1) return;
    const CoverMatrix matrix = cover.matrix(seed % 3 > 0, budget);
    Vector<Index> chosen;
    EXPECT_EQ(decide_by_branching(matrix, cover.least() - 1, first_balance(matrix, budget), chosen,
                                  budget),
              CoverOutcome::impossible);
    ASSERT_EQ(
        decide_by_branching(matrix, cover.least(), first_balance(matrix, budget), chosen, budget),
        CoverOutcome::covered);
    cover.expect_least_cover(matrix, chosen);
    Budget little = budget.part(static_cast<double>(seed) * 200);
    EXPECT_NE(
        decide_by_branching(matrix, cover.least(), first_balance(matrix, budget), chosen, little),
        CoverOutcome::impossible);
  });
}

TEST_F(SetCover, WeightsRefuteOnlyWhatIsImpossible) {
  int refuted = 0;
  for_seeds(300, [&](std::uint64_t seed) {
    const RandomCover cover(seed);
    if (cover.least() == 1) return;
    const CoverMatrix matrix = cover.matrix(true, budget);
    Budget first = budget.part(1e6);
    EXPECT_TRUE(weigh_cover(matrix, cover.least(), first));
    Budget second = budget.part(1e6);
    refuted += weigh_cover(matrix, cover.least() - 1, second) ? 0 : 1;
  });
  EXPECT_GE(refuted, 150);
}

TEST_F(SetCover, SwapSearchFindsTheLeastCover) {
  for_seeds(300, [&](std::uint64_t seed) {
    const RandomCover cover(seed);
    const CoverMatrix matrix = cover.matrix(seed % 2 == 0, budget);
    Vector<Index> chosen;
    Vector<std::int64_t> weights;
    Random random(seed);
    Budget some = budget.part(1e8);
    ASSERT_TRUE(search_cover(matrix, cover.least(), chosen, weights, random, some));
    cover.expect_least_cover(matrix, chosen);
  });
}

TEST(KCenter, ProvesTheRadiusOfEvenlySpacedPoints) {
  // k centers of radius r serve k (2r + 1) points. These use the index, the scan and the sample.
  for (const auto& [k, radius] : {std::pair(40, 7), std::pair(3, 3000)}) {
    const Specimen specimen = points_on_a_line(k * (2 * radius + 1), k);
    Workbench bench(specimen);
    const BoundedPlan best =
        center::minimise_regret(bench.instance, k, center::Effort::to_the_proof, 0, bench.context);
    expect_is_plan(specimen, as_candidates(best.plan));
    EXPECT_EQ(best.regret.lower, radius);
    EXPECT_EQ(best.regret.upper, radius);
    EXPECT_EQ(best.min_regret_lower, radius);
  }
}

TEST(KCenter, AgreesWithBruteForceWhenFewOrManyClientsAreFixed) {
  const Objective objective{Objective::Form::maximum};
  for_seeds(60, [&](std::uint64_t seed) {
    Specimen specimen = random_specimen(seed, {30, 50, 8, 11});
    specimen.weight.assign(specimen.client_count(), 1);
    specimen.min_weight.assign(specimen.client_count(), 0);
    std::fill_n(specimen.min_weight.begin(), 1 + seed % 30, 1);
    const Oracle oracle(specimen, objective, Oracle::Way::by_rivals);
    Workbench bench(specimen);
    const BoundedPlan best = center::minimise_regret(bench.instance, specimen.k,
                                                     center::Effort::usual, seed, bench.context);
    const Candidates plan = as_candidates(best.plan);
    const auto tolerance = static_cast<double>(1e-8 * oracle.full_cost(plan));
    for (const Real regret : {Real{best.regret.lower}, Real{best.regret.upper},
                              Real{best.min_regret_lower}, oracle.regret(plan)}) {
      EXPECT_NEAR(regret, oracle.min_regret(), tolerance);
    }
  });
}

// Each plan's regret by the formula with floors, which the oracles confirm on small instances.
std::vector<double> regrets_by_floors(const Instance& instance,
                                      const std::vector<Candidates>& plans, Context& context) {
  std::vector<Vector<double>> distances;
  std::vector<double> floors(instance.client_count(), kInfinity);
  for (const Candidates& plan : plans) {
    const auto& own = distances.emplace_back(instance.space->assign(plan, context).distance);
    double radius = 0;
    for (Index client = 0; client < own.size(); ++client) {
      if (instance.min_weight[client] > 0) radius = std::max(radius, own[client]);
    }
    for (Index client = 0; client < own.size(); ++client) {
      floors[client] = std::min(floors[client], std::max(radius, own[client]));
    }
  }
  std::vector<double> regrets(plans.size());
  for (std::size_t plan = 0; plan < plans.size(); ++plan) {
    for (Index client = 0; client < floors.size(); ++client) {
      regrets[plan] = std::max(regrets[plan], distances[plan][client] - floors[client]);
    }
  }
  return regrets;
}

TEST(KCenter, IsExactWithMoreClientsThanItWatches) {
  for_seeds(8, [](std::uint64_t seed) {
    Specimen specimen = random_specimen(seed, {20000, 20000, 8, 8});
    specimen.weight.assign(specimen.client_count(), 1);
    specimen.min_weight.assign(specimen.client_count(), 0);
    std::fill_n(specimen.min_weight.begin(), std::array{0, 3, 30, 19000}[seed % 4], 1);
    Specimen without_clients = table_specimen({std::vector<double>(8)}, specimen.k);
    without_clients.required = specimen.required;
    const std::vector<Candidates> plans =
        Oracle(without_clients, {}, Oracle::Way::by_rivals).plans();

    Workbench bench(specimen);
    const std::vector<double> regrets = regrets_by_floors(bench.instance, plans, bench.context);
    const BoundedPlan best = center::minimise_regret(
        bench.instance, specimen.k, center::Effort::to_the_proof, seed, bench.context);
    const auto place = std::ranges::find(plans, as_candidates(best.plan));
    ASSERT_NE(place, plans.end());
    const double radius =
        std::ranges::max(bench.instance.space->assign(best.plan, bench.context).distance);
    for (const double regret : {best.regret.lower, best.regret.upper, best.min_regret_lower,
                                regrets[place - plans.begin()]}) {
      EXPECT_NEAR(regret, std::ranges::min(regrets), 1e-8 * radius);
    }
  });
}

}  // namespace
}  // namespace univclust::test
