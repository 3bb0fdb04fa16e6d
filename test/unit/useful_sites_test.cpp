// Covers over very many candidates: the sites that stand for all others, and proofs from them.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "center/proof_core.hpp"
#include "center/useful_sites.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// On a lattice, so that many candidates coincide or lie exactly at a client's gap.
Points lattice_points(std::size_t count, std::size_t dimension, Random& random) {
  Points points{dimension, Vector<double>(count * dimension)};
  std::ranges::generate(points.values, [&] { return static_cast<double>(random.below(40)); });
  return points;
}

std::set<Index> within_gaps(const center::Catchments& catchments, std::span<const double> site) {
  std::set<Index> served;
  for (Index client = 0; client < catchments.clients.size(); ++client) {
    if (std::sqrt(squared_gap(catchments.clients[client], site)) <= catchments.gaps[client])
      served.insert(client);
  }
  return served;
}

TEST(UsefulSites, OneOfThemServesWhomeverAnyCandidateServes) {
  for_seeds(40, [](std::uint64_t seed) {
    Random random(seed);
    const std::size_t dimension = 1 + seed % 4;
    const Points candidates = lattice_points(1 + random.below(1500), dimension, random);
    Vector<double> gaps(1 + random.below(140));
    std::ranges::generate(gaps,
                          [&] { return static_cast<double>(random.below(8 * dimension)) - 1; });
    const center::Catchments catchments{lattice_points(gaps.size(), dimension, random), gaps};
    const auto any_site = [&] { return static_cast<Index>(random.below(candidates.size())); };
    const std::array wanted{any_site(), any_site()};
    Vector<Index> likely(seed % 3 * 20);
    std::ranges::generate(likely, any_site);

    Host host;
    Context context(host, {});
    Budget budget(context);
    const center::CandidateTree tree(candidates, context);
    const center::UsefulSites found =
        useful_sites(tree, catchments, wanted, likely, budget).value_or(center::UsefulSites());
    for (const Index site : wanted) ASSERT_TRUE(std::ranges::binary_search(found.sites, site));
    std::vector<std::set<Index>> served;
    for (std::size_t at = 0; at < found.sites.size(); ++at) {
      served.emplace_back(found.served[at].begin(), found.served[at].end());
      ASSERT_EQ(served.back(), within_gaps(catchments, candidates[found.sites[at]]));
    }
    const auto serving_all_of = [&](const std::set<Index>& clients) {
      return std::ranges::count_if(
          served, [&](const auto& others) { return std::ranges::includes(others, clients); });
    };
    for (Index candidate = 0; candidate < candidates.size(); ++candidate)
      ASSERT_GE(serving_all_of(within_gaps(catchments, candidates[candidate])), 1);
    EXPECT_LE(
        std::ranges::count_if(served, [&](const auto& own) { return serving_all_of(own) > 1; }), 4);

    Budget none = budget.part(0);
    EXPECT_FALSE(useful_sites(tree, catchments, wanted, likely, none));
  });
}

TEST(UsefulSites, OneCenterAmongManyHasTheLeastRegretOnEarth) {
  for_seeds(6, [](std::uint64_t seed) {
    Random random(seed);
    Specimen specimen;
    specimen.kind = Specimen::Kind::earth;
    const double span = seed % 2 == 0 ? 360 : 60;
    const auto place = [&] {
      return std::vector{span * (random.unit() - 0.5), span / 3 * (random.unit() - 0.5)};
    };
    std::generate_n(std::back_inserter(specimen.client_points), 9, place);
    std::generate_n(std::back_inserter(specimen.candidate_points), 1250, place);
    specimen.weight.assign(9, 1);
    for (std::size_t client = 0; client < 9; ++client)
      specimen.min_weight.push_back(client < 2 * seed ? 1 : 0);

    const Objective objective{Objective::Form::maximum};
    const Solution solution = solve_specimen(specimen, {objective, Method::exact});
    EXPECT_EQ(solution.status, Status::optimal);
    expect_true_bounds(specimen, Oracle(specimen, objective, Oracle::Way::by_rivals), solution);
  });
}

TEST(ProofCore, NeverKeepsAClientThatCountedForOneQuestionOnly) {
  Workbench bench(points_on_a_line(40, 3));
  const center::CenterProblem problem(bench.instance, 3, bench.context);
  const Vector<Index> counted = first_indices(10);
  Random random(0);
  const center::ClientCore core(problem, counted, {}, random);
  center::ProofCore proof;
  proof.add(counted);
  center::Reach reach(problem, {}, 5, kInfinity, {});
  reach.add(std::array<Index, 1>{39}, {}, bench.budget);
  reach.add(counted, {}, bench.budget);
  ASSERT_TRUE(proof.weigh(reach, 3, core, 1, bench.budget));
  EXPECT_FALSE(proof.members().empty());
  EXPECT_TRUE(std::ranges::includes(counted, proof.members()));
}

TEST(UsefulSites, EveryPointOfManyTownsAsACandidateGetsAProvedRadius) {
  Specimen specimen = towns(0, 60000, 1, 5);
  specimen.candidate_points = specimen.client_points;
  specimen.min_weight = specimen.weight;
  EXPECT_EQ(solve_specimen(specimen, {{Objective::Form::maximum}}).status, Status::optimal);
}

}  // namespace
}  // namespace univclust::test
