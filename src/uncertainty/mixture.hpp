#pragma once

#include "uncertainty/cut.hpp"

namespace univclust {

// Probabilities over cuts. A plan's regretᵖ is at least their average total.
struct Share {
  CutPointer cut;
  double weight;
};
using Mixture = Vector<Share>;

Mixture even_odds(std::span<const CutPointer> cuts);
// Scales the mixture down to make room for `weight` of the cut.
void mix_in(Mixture& mixture, const CutPointer& cut, double weight);
// The `count` heaviest shares, scaled back up to a sum of 1.
Mixture heaviest(Mixture mixture, std::size_t count);
// Terms whose totals add up to the mixture's average. Linear cuts become a single term, which
// saves a pass over the table for each.
class MixtureTerms {
 public:
  MixtureTerms(const Level& level, const Mixture& mixture, Budget& budget);
  MixtureTerms(const MixtureTerms&) = delete;
  MixtureTerms& operator=(const MixtureTerms&) = delete;

  const Vector<Term>& terms() const { return terms_; }

 private:
  Field weights_;
  Field offset_;
  Vector<Term> terms_;
};

// The kernel problem whose choices are plans and whose total is the mixture's average.
Table plan_table(const Level& level, const Table& base, const Mixture& mixture, Budget& budget);

}  // namespace univclust
