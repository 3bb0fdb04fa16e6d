// In many dimensions a few central sites decide the cost, and a level must find them among many.
#include <gtest/gtest.h>

#include "kernel/full_level.hpp"

#include "regret/schedule/least_cost_job.hpp"
#include "regret/schedule/stages.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// Three clouds of vectors. Their middles are the last three of many candidates, and the best plan.
Specimen clouds(std::uint64_t seed, std::size_t clients, std::size_t candidates) {
  Random random(seed);
  const auto around = [&](std::size_t cloud, double spread) {
    std::vector<double> point(24);
    std::ranges::generate(point, [&] { return spread * (random.unit() - 0.5); });
    point[cloud % 3] += 2;
    return point;
  };
  Specimen specimen;
  specimen.kind = Specimen::Kind::euclidean;
  for (std::size_t client = 0; client < clients; ++client)
    specimen.client_points.push_back(around(client, 1));
  for (std::size_t site = 0; site < candidates; ++site)
    specimen.candidate_points.push_back(around(site, site + 3 < candidates ? 1 : 0));
  specimen.weight.assign(clients, 1);
  specimen.min_weight = specimen.weight;
  specimen.k = 3;
  return specimen;
}

Plan middles(Index candidates) { return {candidates - 3, candidates - 2, candidates - 1}; }

TEST(Scouting, FindsTheCentralSitesWhereNoScanIsAffordable) {
  for_seeds(2, [](std::uint64_t seed) {
    Workbench bench(clouds(seed, 30000, 12000));
    const Level full = full_level(bench.instance, {}, 3, bench.context);
    regret::LeastCostJob job(full, {0, 1, 2}, seed, std::nullopt, bench.budget);
    regret::run_stages(full, job, {3e8, 3e8, false, 40e3}, bench.budget);
    EXPECT_EQ(job.answer().plan, middles(12000));
  });
}

TEST(Scouting, OneLongScanBoundsTheRegretWhereNoShortOneCould) {
  Specimen specimen = clouds(0, 30000, 12000);
  specimen.min_weight.assign(specimen.weight.size(), 0);
  Workbench bench(specimen);
  const Level full = full_level(bench.instance, {}, 3, bench.context);
  const auto job = regret::audit_job(full, middles(12000),
                                     {kNoRegret, kEndlessRegret, middles(12000)}, 0, bench.budget);
  regret::run_stages(full, *job, {4e8, 4e8, false, 40e3}, bench.budget);
  const regret::KernelAudit& audit = job->answer().regret;
  EXPECT_LE(audit.lower, audit.upper);
  EXPECT_LE(audit.upper / audit.lower, 1.2);
}

}  // namespace
}  // namespace univclust::test
