#include "regret/audit/ranges.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "regret/audit/auditor.hpp"
#include "regret/audit/mixture_curves.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

CutPointer range_cut(const Neighbours& neighbours, const WorstCase& worst, Budget& budget) {
  Field offset = neighbours.costs_to(worst.rival, budget);
  for (Lanes& lanes : offset) {
    for (double& cost : lanes) cost *= worst.tangent.slope;
  }
  return std::make_shared<const Cut>(Cut{worst, std::move(offset)});
}

// A mixture of plans is one kernel table, whose best choice is the best rival.
class RangeOpponent final : public Opponent {
 public:
  RangeOpponent(const Neighbours& neighbours, const WorstCase& worst)
      : neighbours_(neighbours),
        level_(neighbours.level()),
        first_rival_(worst.rival),
        tangent_(level_.units, 1 - kGame.first_tangent * (1 - worst.tangent.ratio)),
        highest_ratio_(1 - kGame.least_tangent * (1 - worst.tangent.ratio)) {}

  // No plan is close to both a plan and its worst rival. For a sum and the nominal plan, this
  // mixture already proves half of that plan's regret.
  Vector<CutPointer> first_cuts(const Sites& plan, Budget& budget) override {
    return {range_cut(neighbours_, {first_rival_, tangent_}, budget),
            range_cut(neighbours_, {plan, tangent_}, budget)};
  }

  void face(double keep, std::span<const PlanShare> plans, Budget& budget) override {
    Vector<Term> terms;
    for (const auto& [costs, share] : plans)
      terms.push_back(rival_term(level_, *costs, tangent_.slope, share));
    if (keep > 0) return blend(table_, keep, lists_->table(), terms, budget);
    table_ = Table();
    lists_ = neighbours_;
    table_ = transformed(lists_->table(), terms, budget);
  }

  ScoredCut reply(const Cut& start, std::size_t patience, Random& random, Budget& budget) override {
    const kernel::Choice choice =
        kernel::improve(table_, start.origin.rival, patience, random, budget);
    return {range_cut(neighbours_, {choice.sites, tangent_}, budget),
            -choice.value * tangent_.factor};
  }

  // The best tangent for a norm is the one at the game's value. One that expects half as much again
  // can prove nothing at all, so it goes by the planner's replies, which only understate that
  // value.
  void observe(const Field& reply, const Mixture& mixture, double weight, Budget& budget) override {
    if (!level_.units.objective().takes_root()) return;
    Comparison mean;
    for (const Share& share : heaviest(mixture, kGame.observed_cuts)) {
      const Comparison met =
          compare_at(level_, reply, neighbours_.costs_to(share.cut->origin.rival, budget),
                     tangent_.slope, budget);
      mean.plan_sum += share.weight * met.plan_sum;
      mean.rival_sum += share.weight * met.rival_sum;
    }
    const double ratio =
        std::min(Tangent::at(level_.units, mean.plan_sum, mean.rival_sum).ratio, highest_ratio_);
    tangent_ = {level_.units, std::lerp(tangent_.ratio, ratio, weight)};
  }

 private:
  const Neighbours& neighbours_;
  const Level& level_;
  Sites first_rival_;
  Tangent tangent_;
  double highest_ratio_;
  std::optional<Neighbours> lists_;  // a copy keeps the table's shape while the original grows
  Table table_;
};

class Ranges final : public Uncertainty {
 public:
  using Uncertainty::Uncertainty;

  std::unique_ptr<Uncertainty> merged(const CoarseLevel& coarse, const Plan& /*plan*/,
                                      Budget& /*budget*/) const override {
    return ranges_on(coarse.level);
  }

  Field nominal_weights(const Level& level) const override {
    Field weights = level.high;
    average_in(weights, 0.5, level.low, 0.5);
    return weights;
  }
  double spread() const override {
    const double overhead = level_.has_overhead() ? 1 : 0;
    return 1 - (total(level_.low) - overhead) / (total(level_.high) - overhead);
  }

  WorstCase search_worst(Neighbours& neighbours, const Field& plan, WorstCase start,
                         const RivalEffort& effort, Random& random, Budget& budget) const override {
    return search_rivals(neighbours, plan, std::move(start), effort, random, budget);
  }
  CutPointer cut_of(const Neighbours& neighbours, const WorstCase& worst,
                    Budget& budget) const override {
    return range_cut(neighbours, worst, budget);
  }
  std::unique_ptr<Opponent> opponent(const Neighbours& neighbours,
                                     const WorstCase& worst) const override {
    return std::make_unique<RangeOpponent>(neighbours, worst);
  }
  kernel::CurveOf curves_of(const Level& coarse, const Mixture& mixture, const Field& reach,
                            Budget& /*budget*/) const override {
    return MixtureCurves(level_, coarse, mixture, reach);
  }

  Regret simple_upper_bound(const Field& plan, Budget& /*budget*/) const override {
    return regret::simple_upper_bound(level_, plan);
  }
  Regret gap_allowed(const Field& plan, Budget& budget) const override {
    return regret::gap_allowed(level_, plan, budget);
  }
  void audit(Neighbours& neighbours, const Sites& plan, const AuditGoal& goal, RegretBounds& bounds,
             Budget& budget) override {
    regret::audit(neighbours, neighbours.costs_to(plan, budget), goal, bounds, budget);
  }
};

}  // namespace

std::unique_ptr<Uncertainty> ranges_on(const Level& level) {
  return std::make_unique<Ranges>(level);
}

}  // namespace univclust::regret
