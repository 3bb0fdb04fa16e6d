#pragma once

#include "median/stream.hpp"
#include "model/bounds.hpp"
#include "regret/auditor.hpp"
#include "regret/mixed_rival.hpp"

namespace univclust::regret {

// Turns prices found on a coarse level into proofs on the full one. Each client takes the distance
// at which its merged client's price lies. Any prices give a bound, so this one is valid however
// coarse the level was, and loses little if it was fine enough.
class Lift {
 public:
  Lift(const Level& full, const CoarseLevel& coarse, const Neighbours& coarse_lists, Budget& budget)
      : full_(full), coarse_(coarse), lists_(coarse_lists), budget_(budget) {}

  // A lower bound on the total of `full_term`, from prices for `coarse_term`.
  double bound_total(const Term& coarse_term, const Field& prices, const Term& full_term);
  // The verdict on a plan with these costs on the full level, from at most `most` of its samples.
  Audit audit(const Verdict& verdict, const Plan& plan, const Field& costs, std::size_t most);
  double bound_min_regret(const MixedRival& mixed);
  // For plans of one site: a lower bound on the regret of all those that the coarse level lacks.
  double bound_absent_sites(std::span<const CutPointer> cuts, double enough);

  // Candidates that these bounds found attractive, for the next level to include.
  const Vector<Index>& promising() const { return promising_; }

 private:
  double bound_regret(const Verdict& verdict, const Field& coarse_plan, const Field& full_plan,
                      std::size_t most);
  Field reach_from(std::span<const Term> coarse_terms, const Field& prices,
                   const Field* coarse_kinks = nullptr, const Field* full_kinks = nullptr);
  Vector<median::StreamedBound> stream(std::span<const median::PricedProblem> problems);

  const Level& full_;
  const CoarseLevel& coarse_;
  const Neighbours& lists_;
  Budget& budget_;
  Vector<Index> promising_;
};

}  // namespace univclust::regret
