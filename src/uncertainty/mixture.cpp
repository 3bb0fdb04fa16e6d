#include "uncertainty/mixture.hpp"

#include <algorithm>
#include <functional>

namespace univclust {

Mixture even_odds(std::span<const CutPointer> cuts) {
  Mixture mixture;
  for (const CutPointer& cut : cuts) mixture.push_back({cut, 1 / static_cast<double>(cuts.size())});
  return mixture;
}

void mix_in(Mixture& mixture, const CutPointer& cut, double weight) {
  for (Share& share : mixture) share.weight *= 1 - weight;
  const auto known = std::ranges::find(mixture, cut, &Share::cut);
  if (known == mixture.end()) {
    mixture.push_back({cut, weight});
  } else {
    known->weight += weight;
  }
}

Mixture heaviest(Mixture mixture, std::size_t count) {
  std::erase_if(mixture, [](const Share& share) { return share.weight <= 0; });
  std::ranges::stable_sort(mixture, std::greater(), &Share::weight);
  mixture.resize(std::min(count, mixture.size()));
  double sum = 0;
  for (const Share& share : mixture) sum += share.weight;
  for (Share& share : mixture) share.weight /= sum;
  return mixture;
}

MixtureTerms::MixtureTerms(const Level& level, const Mixture& mixture, Budget& budget) {
  if (!mixture.front().cut->is_linear()) {
    for (const Share& share : mixture) terms_.push_back(share.cut->term(level, share.weight));
    return;
  }
  // Linear cuts have the same offsets, but for the overhead.
  weights_ = level.zeros();
  offset_ = mixture.front().cut->offset;
  double constant = 0;
  for (const auto& [cut, share] : mixture) {
    const double factor = share * cut->origin.tangent.factor;
    average_in(weights_, 1, cut->weights, factor);
    constant += factor * overhead(cut->weights) * overhead(cut->offset);
    budget.spend(20 + 6 * static_cast<double>(weights_.size()));
  }
  overhead(offset_) = overhead(weights_) > 0 ? constant / overhead(weights_) : 0;
  terms_.push_back({&weights_, &weights_, &offset_});
}

Table plan_table(const Level& level, const Table& base, const Mixture& mixture, Budget& budget) {
  return transformed(base, MixtureTerms(level, mixture, budget).terms(), budget);
}

}  // namespace univclust
