#pragma once

#include <functional>
#include <optional>
#include <span>

#include "kernel/cell_scan.hpp"
#include "regret/schedule/job.hpp"

namespace univclust::regret {

// A kernel problem that was priced on a coarse level.
struct CoarseProblem {
  using FullCurves = std::function<kernel::CurveOf(const Field& reach)>;

  Vector<Term> terms;
  const kernel::Pricing* pricing;
  const Sites* choice;  // a good one
  FullCurves full_curves;
  // Where a single term has a kink that moves with the client, its offsets on the full level.
  const Field* full_kinks = nullptr;
  double slack = 0;  // so much of the bound is not worth working for
};

CoarseProblem::FullCurves curves_of(const Term& full_term);

// The costs up to which the full level's clients pay, if the coarse level's pay these prices.
// `lists` are the coarse level's, and `choice` is a good one, which stands in for a missing usage.
Field reach_on(const Level& full, const CoarseLevel& coarse, const Table& lists,
               const CoarseProblem& problem, const kernel::Pricing& pricing, const Sites& choice,
               Budget& budget);

// The candidates of these sites, the highest score first, as many as a level could use.
Vector<Index> ranked_candidates(const Level& level, Sites sites, const BySite<double>& scores);

// Turns prices found on a coarse level into proofs on the full one; multigrid methods call this
// step prolongation. Any prices give a bound, so it is valid however coarse the level was.
//
// The bound loses whatever some site gains more on the full level than the coarse level foresaw. So
// each site is credited with that difference on the coarse level, the prices there adapt to it, and
// they are tried again: multigrid's defect correction.
class Prolongation {
 public:
  Prolongation(const Level& full, const Stage& stage, const Neighbours& coarse_lists,
               Budget& budget)
      : full_(full),
        stage_(stage),
        coarse_(*stage.coarse),
        lists_(coarse_lists.table()),
        budget_(budget) {}

  const Level& full() const { return full_; }
  const Stage& stage() const { return stage_; }

  // After each scan, `take` gets the best lower bound so far on each problem's total, and returns
  // whether those will do. It is not called if the clock stops the first scan.
  void bound(std::span<const CoarseProblem> problems,
             const std::function<bool(std::span<const double>)>& take);

  // The sites that the scans found attractive.
  const Favourites& favourites() const { return favourites_; }

 private:
  struct Scan {
    double bound;
    BySite<double> gains;  // −∞ where the scan did not need to know
  };

  // Both leave out problems if the clock stops them.
  Vector<Scan> scan_all(std::span<const kernel::PricedProblem> priced);
  Vector<Scan> scan_by_cells(std::span<const CoarseProblem> problems,
                             std::span<const kernel::PricedProblem> priced, Budget& budget);
  void find_stand_ins(const BySite<kernel::NearestClient>& nearest);
  BySite<Site> strongest_by_stand_in(const BySite<double>& gains) const;
  void correct(const CoarseProblem& problem, const BySite<double>& gains, kernel::Pricing& pricing);
  void favour(const BySite<double>& gains);

  const Level& full_;
  const Stage& stage_;
  const CoarseLevel& coarse_;
  const Table& lists_;
  Budget& budget_;
  // For each site of the full level, the coarse level's own or one near it, or kNoSite.
  BySite<Site> stand_in_;
  std::optional<kernel::SiteCells> cells_;
  Favourites favourites_;
};

}  // namespace univclust::regret
