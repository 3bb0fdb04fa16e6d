// Where demand is even, many plans cost nearly the same and first bounds are loose. `auto` must
// still bring them close.
#include <gtest/gtest.h>

#include "kernel/full_level.hpp"
#include "regret/audit/ranges.hpp"
#include "regret/schedule/stages.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// What `auto` would do with this much work and room, which are far less than it has.
regret::KernelAnswer schedule(const Specimen& specimen, const Objective& objective, double work,
                              double most_rows, const regret::KnownDemandPlan& known = {}) {
  Workbench bench(specimen);
  const Level full = full_level(bench.instance, objective, specimen.k, bench.context);
  const std::unique_ptr<Uncertainty> demand = regret::ranges_on(full);
  const std::unique_ptr<regret::Job> job =
      regret::least_regret_job(*demand, first_indices(specimen.k), 0, bench.budget, known);
  regret::run_stages(full, *job, {work, work, false, most_rows}, bench.budget);
  return job->answer();
}

// The full level's lists do not fit, so only a guided tree can branch.
TEST(EvenDemand, BranchingClosesTheGapThatPricesLeave) {
  for_seeds(2, [](std::uint64_t seed) {
    const regret::KernelAnswer answer = schedule(even_demand(seed, 16000, 200, 12), {}, 4e8, 20e3);
    EXPECT_LE(answer.regret.upper / answer.regret.lower, 1.1);
    EXPECT_LE(answer.regret.upper / answer.min_regret_lower, 3);
  });
}

TEST(EvenDemand, ThePlanForKnownDemandCompetes) {
  const Specimen specimen = even_demand(0, 16000, 200, 12);
  const Plan good = schedule(specimen, {}, 4e8, 20e3).plan;
  EXPECT_NE(schedule(specimen, {}, 1e7, 20e3).plan, good);
  EXPECT_EQ(
      schedule(specimen, {}, 1e7, 20e3, [&](Budget& /*budget*/) -> const Plan& { return good; })
          .plan,
      good);
}

// Most clients then pay up to a required site, at a cost that differs from their merged client's.
TEST(EvenDemand, RequiredSitesLeaveACoarseLevelsBoundsClose) {
  for_seeds(2, [](std::uint64_t seed) {
    Specimen specimen = even_demand(seed, 30000, 150, 14);
    for (Index site = 0; site < 12; ++site) specimen.required.push_back(site);
    specimen.min_weight = specimen.weight;
    for (double& weight : specimen.min_weight) weight /= 2;
    const regret::KernelAnswer answer = schedule(specimen, {}, 4e7, 20e3);
    EXPECT_LE(answer.regret.upper / answer.regret.lower, 1.05);
  });
}

// Along a road, swaps miss the replies that shift many centers at once.
TEST(EvenDemand, AGameThatIsCutShortStillBoundsTheMinimum) {
  for_seeds(3, [](std::uint64_t seed) {
    Specimen specimen = even_demand(seed, 3000, 300, 50);
    for (Matrix* points : {&specimen.client_points, &specimen.candidate_points}) {
      for (std::vector<double>& point : *points) point.pop_back();
    }
    const regret::KernelAnswer answer = schedule(specimen, {Objective::Form::norm, 3}, 1e8, 1e6);
    EXPECT_LE(answer.regret.upper / answer.min_regret_lower, 3);
  });
}

TEST(EvenDemand, TenCentersGetAProvedRadius) {
  Specimen specimen = even_demand(0, 3000, 0, 10);
  specimen.candidate_points = specimen.client_points;
  const Solution solution = solve_specimen(specimen, {{Objective::Form::maximum}});
  EXPECT_LE(solution.regret_upper, 1e-3 * solution.cost);
}

}  // namespace
}  // namespace univclust::test
