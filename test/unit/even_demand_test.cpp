// Where demand is even, many plans cost nearly the same and first bounds are loose. `auto` must
// still bring them close.
#include <gtest/gtest.h>

#include "kernel/full_level.hpp"
#include "regret/audit/ranges.hpp"
#include "regret/schedule/stages.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"

namespace univclust::test {
namespace {

struct Scheduled {
  regret::KernelAnswer answer;
  bool merged;
};

// What `auto` would do with this much work, which is far less than it takes.
Scheduled schedule(const Specimen& specimen, const Objective& objective, double work) {
  PhaseRecorder host;
  Context context(host, {});
  Budget budget(context);
  const Instance instance = specimen.instance(context);
  const Level full = full_level(instance, objective, specimen.k, context);
  const std::unique_ptr<Uncertainty> demand = regret::ranges_on(full);
  const std::unique_ptr<regret::Job> job =
      regret::least_regret_job(*demand, first_indices(specimen.k), 0, budget);
  regret::run_stages(full, *job, {work, work, false, 1e6}, budget);
  return {job->answer(), host.merged};
}

TEST(EvenDemand, BranchingClosesTheGapThatPricesLeave) {
  int guided = 0;
  for_seeds(2, [&](std::uint64_t seed) {
    const auto [answer, merged] = schedule(even_demand(seed, 20000, 150, 12), {}, 3e8);
    guided += merged ? 1 : 0;
    EXPECT_LE(answer.regret.upper / answer.regret.lower, 1.1);
  });
  EXPECT_GT(guided, 0);
}

// Along a road, swaps miss the replies that shift many centers at once.
TEST(EvenDemand, AGameThatIsCutShortStillBoundsTheMinimum) {
  for_seeds(3, [](std::uint64_t seed) {
    Specimen specimen = even_demand(seed, 3000, 300, 50);
    for (Matrix* points : {&specimen.client_points, &specimen.candidate_points}) {
      for (std::vector<double>& point : *points) point.pop_back();
    }
    const regret::KernelAnswer answer = schedule(specimen, {Objective::Form::norm, 3}, 1e8).answer;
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
