#include "regret/cut.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace univclust::regret {
namespace {

// Keeps slope and factor finite and above 0, at a cost of this share of the regret.
constexpr double kRatioMargin = 1e-9;

}  // namespace

Tangent::Tangent(const Units& units, double cost_ratio)
    : ratio(std::clamp(cost_ratio, kRatioMargin, 1 - kRatioMargin)) {
  if (!units.objective().takes_root()) return;
  slope = std::pow(ratio, 1 - units.objective().p);
  factor = std::pow(1 - ratio, units.objective().p - 1);
}

Tangent Tangent::at(const Units& units, double plan_sum, double rival_sum) {
  return {units, rival_sum < plan_sum ? units.root(rival_sum) / units.root(plan_sum) : 1};
}

Duel duel_at(const Level& level, const Field& plan, const Field& rival, double slope,
             Budget& budget) {
  Lanes plan_sums = Lanes::all(0);
  Lanes rival_sums = Lanes::all(0);
  Lanes leads = Lanes::all(0);
  for (std::size_t block = 0; block < level.block_count(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double ours = plan[block][lane];
      const double theirs = rival[block][lane];
      const double low = level.low[block][lane];
      const double high = level.high[block][lane];
      const double weight = ours > slope * theirs ? high : low;
      plan_sums[lane] += weight * ours;
      rival_sums[lane] += weight * theirs;
      leads[lane] += weight * (ours - theirs);
    }
  }
  budget.spend(100 + 20 * static_cast<double>(level.block_count()));
  Duel result;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    result.plan_sum += plan_sums[lane];
    result.rival_sum += rival_sums[lane];
    result.regret += leads[lane];
  }
  if (level.units.objective().takes_root()) {
    result.regret = level.units.root(result.plan_sum) - level.units.root(result.rival_sum);
  }
  return result;
}

Duel duel(const Level& level, const Field& plan, const Field& rival, const Tangent& start,
          Budget& budget) {
  Duel best = duel_at(level, plan, rival, start.slope, budget);
  for (int step = 0; step < 12 && level.units.objective().takes_root(); ++step) {
    const Tangent next = Tangent::at(level.units, best.plan_sum, best.rival_sum);
    const Duel found = duel_at(level, plan, rival, next.slope, budget);
    if (found.regret <= best.regret) break;
    best = found;
  }
  return best;
}

Cut::Cut(Sites rival_sites, const Tangent& at, Field rival_costs)
    : rival(std::move(rival_sites)), tangent(at), offset(std::move(rival_costs)) {
  for (Lanes& lanes : offset) {
    for (double& cost : lanes) cost *= at.slope;
  }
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

Table defence_table(const Level& level, const Table& base, const Mixture& mixture, Budget& budget) {
  Vector<Term> terms;
  for (const Share& share : mixture) terms.push_back(share.cut->term(level, share.weight));
  return transformed(base, terms, budget);
}

}  // namespace univclust::regret
