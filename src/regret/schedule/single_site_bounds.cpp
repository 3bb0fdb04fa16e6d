#include "regret/schedule/single_site_bounds.hpp"

#include <algorithm>

#include "regret/schedule/prolongation.hpp"
#include "regret/schedule/stand_ins.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

void SingleSiteBounds::raise(const Level& batch, const MinimaxSolver& solver, const Plan& plan,
                             Regret regret, Budget& budget) {
  const auto raise_one = [&](Site site, double total) {
    totals_[site] = std::max(totals_[site], total);
  };
  raise_one(full_.sites_of(plan).front(), full_.units.power(regret));
  for (const Index candidate : batch.candidate_of.values()) {
    raise_one(full_.site_of[candidate], full_.units.power(solver.min_regret_lower()));
  }

  // A batch has the clients of the full level, so its cuts hold there as they are.
  const auto& cuts = solver.pool().cuts();
  Vector<kernel::PricedProblem> problems;
  for (const CutPointer& cut :
       std::span(cuts).first(std::min(cuts.size(), kSchedule.cuts_for_absent_sites))) {
    problems.push_back({curves_of(cut->term(full_))(full_.ceiling), full_.ceiling});
  }
  for (const kernel::ScanBound& bound : kernel::scan_bounds(full_, problems, nullptr, budget)) {
    for (const Site site : first_sites(full_.site_count()))
      raise_one(site, bound.prices - bound.gains[site]);
  }
}

Regret SingleSiteBounds::least() const {
  return min_regret_from(full_.units, std::ranges::min(totals_.values()));
}

Vector<Index> SingleSiteBounds::most_promising() const {
  BySite<double> promise = totals_;
  for (double& total : promise.values()) total = -total;
  return ranked_candidates(full_, first_sites(full_.site_count()), promise);
}

}  // namespace univclust::regret
