#include "regret/audit/scenario_list.hpp"

#include <algorithm>
#include <utility>

#include "regret/audit/scenario_rows.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

// A scenario is a linear cut: a plan's total there, less that of the best plan known for it. So is
// the mean of the scenarios in a tail. On a coarse level, the error that merging makes in one
// plan's totals is taken off those of all plans.
class ScenarioList final : public Uncertainty {
 public:
  ScenarioList(const Level& full, ScenarioAudit& audit, const Plan& plan, Budget& budget)
      : Uncertainty(full),
        instance_(*full.instance),
        audit_(audit),
        full_(*this),
        rows_(full),
        bias_(instance_.scenarios.count()) {
    audit_.offer(plan, true_costs(plan, budget));
    audit_.raise_lower_bounds(rows_.costs_of(bias_));
  }

  ScenarioList(const ScenarioList& full, const CoarseLevel& coarse, const Plan& plan,
               Budget& budget)
      : Uncertainty(coarse.level),
        instance_(full.instance_),
        audit_(full.audit_),
        full_(full),
        rows_(full.rows_, coarse),
        bias_(rows_.excess_totals(level_.costs_to(plan, budget), budget)),
        unit_(full.unit_) {
    const Vector<double> exact =
        full.rows_.excess_totals(full.level_.costs_to(plan, budget), budget);
    for (Index scenario = 0; scenario < bias_.size(); ++scenario) {
      bias_[scenario] +=
          rows_.least_total(scenario) - full.rows_.least_total(scenario) - exact[scenario];
    }
  }

  void prepare(const Plan& plan, Budget& budget) override {
    Budget first_attempts_only = budget.part(0);
    audit_.narrow(plan, true_costs(plan, budget), {0}, first_attempts_only);
    double least = kInfinity;
    for (Index scenario = 0; scenario < bias_.size(); ++scenario) {
      if (divisor(scenario) > 0) least = std::min(least, divisor(scenario));
    }
    unit_ = least < kInfinity ? least : 1;
  }

  std::unique_ptr<Uncertainty> merged(const CoarseLevel& coarse, const Plan& plan,
                                      Budget& budget) const override {
    return std::make_unique<ScenarioList>(*this, coarse, plan, budget);
  }

  Field nominal_weights(const Level& level) const override { return level.high; }
  double spread() const override { return kScenarios.spread; }

  WorstCase search_worst(Neighbours& neighbours, const Field& plan, WorstCase /*start*/,
                         const RivalEffort& /*effort*/, Random& /*random*/,
                         Budget& budget) const override {
    neighbours.cover(plan, level_.high, budget);
    return worst_case(costs_of(plan, budget));
  }
  CutPointer cut_of(const Neighbours& /*neighbours*/, const WorstCase& worst,
                    Budget& budget) const override {
    return cut_for(worst, budget);
  }
  CutPointer quick_cut(const Field& plan, double work, Budget& budget) const override {
    return rows_.work() <= work ? cut_for(worst_case(costs_of(plan, budget)), budget) : nullptr;
  }
  std::unique_ptr<Opponent> opponent(const Neighbours& neighbours,
                                     const WorstCase& worst) const override;

  kernel::CurveOf curves_of(const Level& /*coarse*/, const Mixture& mixture, const Field& /*reach*/,
                            Budget& budget) const override {
    Vector<double> factors(bias_.size());
    double constant = 0;
    for (const auto& [cut, weight] : mixture) {
      for (const auto& [scenario, share] : cut->origin.scenarios) {
        const double factor = weight * cut->origin.tangent.factor * share * magnification(scenario);
        factors[scenario] += factor;
        constant += factor * rival_excess(scenario, cut->origin.tangent);
      }
    }
    Vector<ScenarioShare> mixed;
    for (Index scenario = 0; scenario < factors.size(); ++scenario) {
      if (factors[scenario] > 0) mixed.push_back({scenario, factors[scenario]});
    }
    return [cut = linear_cut(mixture.front().cut->origin, mixed, constant, budget)](
               std::size_t block, kernel::Curve& curve, Budget& /*budget*/) {
      const Term term{&cut->weights, &cut->weights, &cut->offset};
      curve.set({&term, 1}, block);
    };
  }

  Regret simple_upper_bound(const Field& plan, Budget& budget) const override {
    return from_user(audit_.upper(costs_of(plan, budget)));
  }
  Regret gap_allowed(const Field& plan, Budget& budget) const override {
    return from_user(scenario_gap_allowed(instance_, costs_of(plan, budget),
                                          full_.rows_.costs_of(Vector<double>(bias_.size()))));
  }

  void audit(Neighbours& neighbours, const Sites& sites, const AuditGoal& goal,
             RegretBounds& bounds, Budget& budget) override {
    const Plan plan = level_.plan_of(sites);
    const Field on_level = neighbours.costs_to(sites, budget);
    const Vector<double> costs =
        level_.is_full ? costs_of(on_level, budget) : true_costs(plan, budget);
    bounds.tolerance = gap_allowed(on_level, budget) / kAudit.parts_of_gap;
    audit_.narrow(plan, costs, {to_user(bounds.tolerance), to_user(goal.violated_above)}, budget);
    bounds.worst = worst_case(costs);
    bounds.upper = from_user(audit_.upper(costs));
    bounds.hold_on_full_level = true;
  }

  double to_user(Regret regret) const override { return level_.units.to_user(regret) / unit_; }

 private:
  Regret from_user(double regret) const { return level_.units.from_user(regret * unit_); }
  double best(Index scenario) const { return audit_.best_costs()[scenario].upper; }
  double divisor(Index scenario) const {
    return regret_divisor(instance_, scenario, best(scenario));
  }

  // What turns a scenario's regretᵖ into that of a Regret.
  double magnification(Index scenario) const {
    const double by = divisor(scenario);
    if (by == 0) return 0;
    return std::min(kScenarios.most_magnified, level_.units.power(Regret(unit_ / by)));
  }
  // What a plan's excess total is compared with.
  double rival_excess(Index scenario, const Tangent& tangent) const {
    return tangent.slope * (rows_.total_for(best(scenario)) + bias_[scenario]) -
           rows_.least_total(scenario);
  }

  Vector<double> costs_of(const Field& plan, Budget& budget) const {
    Vector<double> excess = rows_.excess_totals(plan, budget);
    for (Index scenario = 0; scenario < excess.size(); ++scenario)
      excess[scenario] -= bias_[scenario];
    return rows_.costs_of(excess);
  }
  Vector<double> true_costs(const Plan& plan, Budget& budget) const {
    return full_.rows_.costs_under(plan, budget);
  }

  WorstCase worst_case(const Vector<double>& costs) const {
    const Vector<double> regrets = lower_regrets(instance_, audit_.best_costs(), costs);
    Vector<ScenarioShare> tail = worst_scenarios(regrets, instance_.scenarios.tail_count());
    double mean = 0;
    for (const auto& [scenario, share] : tail) mean += share * regrets[scenario];
    // A norm has no tail, and a sum ignores the tangent.
    const Index worst = tail.front().scenario;
    const Tangent tangent(level_.units,
                          costs[worst] > best(worst) ? best(worst) / costs[worst] : 1);
    std::ranges::sort(tail, {}, &ScenarioShare::scenario);
    return {{}, tangent, from_user(mean), std::move(tail)};
  }

  CutPointer cut_for(const WorstCase& worst, Budget& budget) const {
    Vector<ScenarioShare> factors = worst.scenarios;
    double constant = 0;
    for (auto& [scenario, factor] : factors) {
      factor *= magnification(scenario);
      constant += factor * rival_excess(scenario, worst.tangent);
    }
    return linear_cut(worst, factors, constant, budget);
  }

  CutPointer linear_cut(const WorstCase& origin, std::span<const ScenarioShare> factors,
                        double constant, Budget& budget) const {
    Cut cut{origin, level_.least, level_.zeros()};
    for (const auto& [scenario, factor] : factors)
      rows_.add_weights(scenario, factor, cut.weights, budget);
    overhead(cut.offset) = overhead(cut.weights) > 0 ? constant / overhead(cut.weights) : 0;
    return std::make_shared<const Cut>(std::move(cut));
  }

  const Instance& instance_;
  ScenarioAudit& audit_;
  const ScenarioList& full_;
  ScenarioRows rows_;
  Vector<double> bias_;  // by scenario, what merging adds to a total
  // Under `relative`, a Regret is a relative regret times this cost, which keeps it in the range of
  // the kernel's other values.
  double unit_ = 1;
};

// Cuts are linear, so the worst case for a mixture of plans is that for its mean costs.
class ScenarioOpponent final : public Opponent {
 public:
  ScenarioOpponent(const Uncertainty& scenarios, const Neighbours& neighbours, WorstCase worst)
      : scenarios_(scenarios),
        neighbours_(neighbours),
        first_(std::move(worst)),
        mean_(scenarios.level().zeros()) {}

  Vector<CutPointer> first_cuts(const Sites& /*plan*/, Budget& budget) override {
    return {scenarios_.cut_of(neighbours_, first_, budget)};
  }

  void face(double keep, std::span<const PlanShare> plans, Budget& budget) override {
    for (const auto& [costs, share] : plans) {
      average_in(mean_, std::exchange(keep, 1), *costs, share);
      budget.spend(20 + 6 * static_cast<double>(mean_.size()));
    }
  }

  ScoredCut reply(const Cut& /*start*/, std::size_t /*patience*/, Random& /*random*/,
                  Budget& budget) override {
    CutPointer cut = scenarios_.quick_cut(mean_, kInfinity, budget);
    return {cut, total(mean_, cut->term(scenarios_.level()))};
  }

 private:
  const Uncertainty& scenarios_;
  const Neighbours& neighbours_;
  WorstCase first_;
  Field mean_;
};

std::unique_ptr<Opponent> ScenarioList::opponent(const Neighbours& neighbours,
                                                 const WorstCase& worst) const {
  return std::make_unique<ScenarioOpponent>(*this, neighbours, worst);
}

}  // namespace

std::unique_ptr<Uncertainty> scenarios_on(const Level& full, ScenarioAudit& audit,
                                          const Plan& first_plan, Budget& budget) {
  return std::make_unique<ScenarioList>(full, audit, first_plan, budget);
}

}  // namespace univclust::regret
