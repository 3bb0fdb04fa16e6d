#pragma once

#include <functional>
#include <optional>
#include <span>

#include "kernel/cell_scan.hpp"
#include "regret/schedule/job.hpp"
#include "regret/schedule/stand_ins.hpp"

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
  // Gets the choices that the scans suggest, which may have sites that the coarse level lacks.
  std::function<void(const Plan&)> try_plan = {};
};

CoarseProblem::FullCurves curves_of(const Term& full_term);

// The problem on the full level, if the coarse level's clients pay these prices. It is filled in
// place, as its curves may refer to its reach. `lists` are the coarse level's, and `choice` is a
// good one, which stands in for a missing usage.
void price_on(const Level& full, const CoarseLevel& coarse, const Table& lists,
              const CoarseProblem& problem, const kernel::Pricing& pricing, const Sites& choice,
              kernel::PricedProblem& priced, Budget& budget);

struct ScanRequest {
  Vector<CoarseProblem> problems;
  // After each scan it gets the best lower bound so far on each problem's total, and returns
  // whether those will do. It is not called if the clock stops the first scan.
  std::function<bool(std::span<const double>)> take;
};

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

  // The requests share their scans.
  void bound(std::span<const ScanRequest> requests);

  // The sites that the scans found attractive.
  const Favourites& favourites() const { return favourites_; }

 private:
  struct Scan {
    double bound;
    BySite<double> gains;  // −∞ where the scan did not need to know
  };

  // How far a request has come.
  struct Progress {
    const ScanRequest* request;
    Vector<kernel::Pricing> pricings;
    Vector<double> bounds;
    double work_by_cells = 0;  // so far
    Vector<Scan> scans = {};   // the last, for each problem that the clock allowed
  };

  void rehearse(Progress& progress);
  void scan(std::span<Progress> open);
  void scan_all(std::span<Progress> open, std::span<const kernel::PricedProblem> priced);
  void scan_by_cells(Progress& progress, std::span<const kernel::PricedProblem> priced);
  bool take_scans(Progress& progress, std::size_t count);
  void correct(const CoarseProblem& problem, const StandIns& stand_ins, const BySite<double>& gains,
               kernel::Pricing& pricing);

  const Level& full_;
  const Stage& stage_;
  const CoarseLevel& coarse_;
  const Table& lists_;
  Budget& budget_;

  std::optional<StandIns> stand_ins_;
  std::optional<kernel::SiteCells> cells_;
  Favourites favourites_;
};

}  // namespace univclust::regret
