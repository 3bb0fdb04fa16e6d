// Scans by cells, against every site's own gain and against brute force.
#include <gtest/gtest.h>

#include <cmath>

#include "kernel/cell_scan.hpp"
#include "kernel/full_level.hpp"
#include "regret/audit/ranges.hpp"
#include "regret/schedule/prolongation.hpp"
#include "support/checks.hpp"
#include "support/trials.hpp"
#include "support/workbench.hpp"

namespace univclust::test {
namespace {

// In 1 to 5 dimensions or all over the earth, with a client at each site and at its antipode.
Specimen scattered(std::uint64_t seed, std::size_t clients, std::size_t candidates, Index k) {
  Random random(seed);
  Specimen specimen;
  const bool on_earth = seed % 3 == 2;
  specimen.kind = on_earth ? Specimen::Kind::earth : Specimen::Kind::euclidean;
  const auto draw = [&] {
    if (on_earth) return std::vector{360 * random.unit() - 180, 160 * random.unit() - 80};
    std::vector<double> point(1 + seed % 5);
    std::ranges::generate(point, [&] { return 100 * random.unit(); });
    return point;
  };
  std::generate_n(std::back_inserter(specimen.candidate_points), candidates, draw);
  for (std::size_t client = 0; client < clients; ++client) {
    std::vector<double> point =
        client % 4 < 2 ? specimen.candidate_points[random.below(candidates)] : draw();
    if (on_earth && client % 4 == 1) point = {point[0] + (point[0] < 0 ? 180 : -180), -point[1]};
    specimen.client_points.push_back(point);
    specimen.weight.push_back(1 + 9 * random.unit());
    specimen.min_weight.push_back(specimen.weight.back() * static_cast<double>(random.below(3)) /
                                  2);
  }
  specimen.k = k;
  if (seed % 4 == 1) specimen.required = {0};
  if (seed % 7 == 3) specimen.service = {on_earth ? 6e6 : 30, on_earth ? 9e6 : 45, false};
  return specimen;
}

CoarseLevel with_every_tenth_site(const Level& full, std::size_t clients, Context& context) {
  CoarseLevel coarse = merge_clients(full, clients, context);
  Vector<Index> kept;
  for (Index number = 0; number < full.site_count(); number += 10)
    kept.push_back(full.candidate_of[Site{number}]);
  keep_sites(coarse.level, kept, context);
  return coarse;
}

// An audit's concave curve or a mixture's convex one, at prices that owe nothing to a solver.
class DrawnProblem {
 public:
  DrawnProblem(const Specimen& specimen, const Level& level, std::uint64_t seed, Budget& budget)
      : level_(level) {
    const bool concave = seed % 2 == 0;
    for (std::uint64_t draw = 0; draw < (concave ? 2U : 4U); ++draw) {
      const Candidates plan = random_plan(specimen, draw);
      costs_.push_back(level.costs_to(Plan(plan.begin(), plan.end()), budget));
    }
    for (const Field& offset : std::span(costs_).subspan(1))
      terms_.push_back({concave ? &level.low : &level.high, concave ? &level.high : &level.low,
                        &offset, 1.25, 0.5});
  }

  kernel::PricedProblem priced() const {
    return {[this](std::size_t block, kernel::Curve& curve, Budget& /*budget*/) {
              curve.set(terms_, block);
            },
            costs_[0]};
  }

  Real magnitude() const {
    Real sum = 0;
    for (std::size_t client = 0; client < level_.clients.size(); ++client)
      sum += std::abs(curve(client, at(costs_[0], client))) + std::abs(curve(client, 0));
    return sum;
  }

  Real gain_of(Site site) const {
    Real gain = 0;
    for (std::size_t client = 0; client < level_.clients.size(); ++client) {
      const double distance =
          level_.instance->space->distance(level_.clients[client], level_.candidate_of[site]);
      gain += std::max(
          0.0L, curve(client, at(costs_[0], client)) - curve(client, level_.units.cost(distance)));
    }
    return gain;
  }

 private:
  Real curve(std::size_t client, Real cost) const {
    Real sum = 0;
    for (const Term& term : terms_) {
      const Real excess = term.slope * cost - at(*term.offset, client);
      sum += term.weight * excess * at(excess > 0 ? *term.above : *term.below, client);
    }
    return sum;
  }

  const Level& level_;
  Vector<Field> costs_;  // the reach, and then each term's offsets
  Vector<Term> terms_;
};

class Cells : public PerObjective {
 protected:
  // One coarse stage, whose scans go by cells and have this much work.
  static BoundedPlan solve_by_cells(const Specimen& specimen, double work,
                                    const Limits& limits = {}) {
    Workbench bench(specimen);
    const Level full = full_level(bench.instance, objective(), specimen.k, bench.context);
    const CoarseLevel coarse = with_every_tenth_site(full, 24, bench.context);
    const regret::Stage stage{
        regret::Stage::Kind::merged, coarse.level, &coarse, 1e6, {3, 8, work}};
    const auto demand = regret::ranges_on(full);
    Context context(bench.host, limits);
    Budget budget(context);
    const auto job = regret::least_regret_job(*demand, full.plan_of(full.sites_of({})), 0, budget);
    Budget entering = budget.part(3e6);
    job->enter(stage, entering);
    Budget round = budget.part(3e6);
    if (!context.time_is_up()) job->run_round(round);
    job->leave(budget);
    const regret::KernelAnswer& answer = job->answer();
    return {answer.plan,
            {job->to_user(answer.regret.lower), job->to_user(answer.regret.upper), {}},
            job->to_user(answer.min_regret_lower)};
  }
};

TEST_P(Cells, NoGainIsUnderstatedAndTheHighestAreExact) {
  for_seeds(42, [](std::uint64_t seed) {
    const Specimen specimen = scattered(seed, 150, 400, 2 + seed % 5);
    Workbench bench(specimen);
    const Level full = full_level(bench.instance, objective(), specimen.k, bench.context);
    const CoarseLevel coarse = with_every_tenth_site(full, 20, bench.context);
    const DrawnProblem problem(specimen, full, seed, bench.budget);
    const Real rounding = 1e-12L * problem.magnitude();
    const kernel::SiteCells cells(full, coarse.level, bench.budget);
    const Sites choice = coarse.level.sites_of({});
    BySite<double> gains(full.site_count());
    for (const Site site : first_sites(full.site_count()))
      gains[site] = static_cast<double>(problem.gain_of(site));

    for (const double work : {0.0, 4e5, kInfinity}) {
      Budget share = bench.budget.part(work);
      const kernel::CellBound found =
          cells.scan(problem.priced(), choice, 0, share).value_or(kernel::CellBound());
      ASSERT_FALSE(found.known.empty());
      for (const Site site : first_sites(full.site_count())) {
        ASSERT_GE(found.proof.gains[site], gains[site] - rounding);
        if (found.known[site] > -kInfinity) {
          ASSERT_NEAR(found.known[site], gains[site], rounding);
        }
      }
      if (work < kInfinity) continue;
      const double exact = kernel::ScanBound{found.proof.prices, gains}.bound(full.rule);
      double of_choice = found.proof.prices;
      for (const Index candidate : coarse.level.candidates_of(choice))
        of_choice -= gains[full.site_of[candidate]];
      EXPECT_GE(found.proof.bound(full.rule), exact - 0.2 * (of_choice - exact) - rounding);
    }
  });
}

TEST_P(Cells, BoundsHoldHoweverShortTheWork) {
  for_seeds(8, [](std::uint64_t seed) {
    Specimen specimen = scattered(seed, 40, 24, 2);
    if (!objective().takes_root() && seed % 2 == 1) specimen.opening_cost.assign(24, 50);
    const Oracle oracle(specimen, objective(), Oracle::Way::by_rivals);
    Random random(seed);
    for (const BoundedPlan& found : {solve_by_cells(specimen, 1), solve_by_cells(specimen, 1e9),
                                     solve_by_cells(specimen, 1e9, stopping_early(random))}) {
      const Candidates plan = as_candidates(found.plan);
      const Real rounding = kRounding * oracle.scale(plan);
      EXPECT_LE(found.regret.lower, oracle.regret(plan) + rounding);
      EXPECT_GE(found.regret.upper, oracle.regret(plan) - rounding);
      EXPECT_LE(found.min_regret_lower, oracle.min_regret() + rounding);
    }
  });
}

std::vector<NamedObjective> sums_and_norms() {
  std::vector<NamedObjective> objectives = all_objectives();
  std::erase_if(objectives, [](const NamedObjective& named) {
    return named.objective.form == Objective::Form::maximum;
  });
  return objectives;
}

INSTANTIATE_TEST_SUITE_P(All, Cells, testing::ValuesIn(sums_and_norms()), PerObjective::name_of);

TEST(CellScan, MostSitesOfAMapAreNeverMet) {
  const Specimen specimen = scattered(6, 2000, 20000, 4);
  Workbench bench(specimen);
  const Level full = full_level(bench.instance, {}, specimen.k, bench.context);
  const CoarseLevel coarse = with_every_tenth_site(full, 20, bench.context);
  const DrawnProblem problem(specimen, full, 1, bench.budget);
  const kernel::CellBound found =
      kernel::SiteCells(full, coarse.level, bench.budget)
          .scan(problem.priced(), coarse.level.sites_of({}), 0, bench.budget)
          .value_or(kernel::CellBound());
  EXPECT_GT(std::ranges::count(found.known.values(), -kInfinity), 17000);
}

}  // namespace
}  // namespace univclust::test
