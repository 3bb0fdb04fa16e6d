#include "regret/schedule/guided_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "regret/audit/auditor.hpp"
#include "regret/audit/envelope.hpp"
#include "regret/schedule/guided_tree.hpp"
#include "regret/search/mixture_bound.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

class GuidedAudit {
 public:
  GuidedAudit(const Level& full, const Stage& stage, const Plan& plan, KernelAudit& audit,
              Budget& budget)
      : full_(full),
        coarse_(*stage.coarse),
        audit_(audit),
        budget_(budget),
        costs_(full.costs_to(plan, budget)),
        coarse_costs_(stage.level.costs_to(plan, budget)),
        range_(sum_range(full, costs_)),
        lists_(stage.level, stage.level.sites_of(plan), stage.most_rows, budget) {}

  // Under a norm, each further tree takes the tangent at which the envelope still peaks.
  bool run(Random& random) {
    const Level& level = coarse_.level;
    Tangent tangent = try_rival(Plan(audit_.rival), Tangent(full_.units, 0.5));
    Budget searching = budget_.part(kGuided.search_share * budget_.left());
    const WorstCase found =
        search_rivals(lists_, coarse_costs_, {level.sites_of(audit_.rival), tangent},
                      {thorough_patience(level), kEndlessRegret}, random, searching);
    try_rival(level.plan_of(found.rival), tangent);

    const std::size_t most_lines = full_.units.objective().takes_root() ? kGuided.most_slopes : 1;
    Vector<Line> lines;
    while (lines.size() < most_lines && has_wide_gap(audit_) && !budget_.exhausted()) {
      const GuidedBound bounded = bound_at(tangent.slope);
      try_rival(full_.plan_of(bounded.best.sites), tangent);
      if (bounded.bound == -kInfinity) return false;
      lines.push_back({tangent.slope, Units::kUnderflow - bounded.bound});
      const EnvelopePoint peak = envelope_peak(full_.units, lines, range_);
      audit_.upper = std::min(audit_.upper, peak.regret);
      if (bounded.ran_out_of_work) return false;
      tangent = Tangent::at(full_.units, peak.plan_sum, peak.rival_sum);
    }
    return true;
  }

 private:
  // Returns the tangent of the worst case against it.
  Tangent try_rival(const Plan& rival, const Tangent& start) {
    const Comparison met = compare(full_, costs_, full_.costs_to(rival, budget_), start, budget_);
    audit_.narrow({met.regret, kEndlessRegret, rival});
    return Tangent::at(full_.units, met.plan_sum, met.rival_sum);
  }

  GuidedBound bound_at(double slope) {
    const Term term = rival_term(full_, costs_, slope);
    const Sites rival = full_.sites_of(audit_.rival);
    const kernel::Pricing none;
    const CoarseProblem problem{
        {rival_term(coarse_.level, coarse_costs_, slope)}, &none, &rival, curves_of(term), &costs_};
    const Regret slack = kGuided.share_of_gap * (kAims.widest_gap - 1) * audit_.lower;
    const double tolerance = lead_for(full_.units, slack, range_.least);
    return bound_by_guided_tree({full_, coarse_, lists_.table(), problem,
                                 [&](const Sites& sites, Budget& own) {
                                   return total(full_.costs_to(full_.plan_of(sites), own), term);
                                 },
                                 [&](double best) { return best - tolerance; }},
                                budget_);
  }

  const Level& full_;
  const CoarseLevel& coarse_;
  KernelAudit& audit_;
  Budget& budget_;
  Field costs_;
  Field coarse_costs_;
  SumRange range_;
  Neighbours lists_;
};

double total_on_curves(const CoarseProblem& problem, const Field& costs, Budget& budget) {
  const kernel::CurveOf curve_of = problem.full_curves(costs);
  kernel::Curve curve;
  double sum = 0;
  for (std::size_t block = 0; block < costs.size(); ++block) {
    curve_of(block, curve, budget);
    for (const double value : curve.value(costs[block])) sum += value;
  }
  return sum;
}

// A game that has had too little work can do worse than the mixture it starts with.
MixtureBound most_promising_mixture(SearchState& state, Budget& budget) {
  Budget rating = budget.part(kGuided.rating_share * budget.left());
  state.leader = rate_plan(state, state.leader.sites, kEndlessRegret, rating);
  Budget pricing = budget.part(kGuided.rating_share * budget.left());
  const MixtureBound first = bound_by_first_cuts(state, state.leader, pricing);
  const MixtureBound played = bound_by_mixture(state, kGuided.cuts, false, budget);
  const auto hope = [](const MixtureBound& mixed) { return mixed.bound + mixed.promise; };
  return hope(first) > hope(played) ? first : played;
}

}  // namespace

bool has_wide_gap(const KernelAudit& audit) { return audit.upper > kAims.widest_gap * audit.lower; }

bool audit_by_branching(const Level& full, const Stage& stage, const Plan& plan, KernelAudit& audit,
                        Random& random, Budget& budget) {
  if (!has_wide_gap(audit)) return true;
  budget.context().enter_phase("bounding the plan's regret");
  return GuidedAudit(full, stage, plan, audit, budget).run(random);
}

// The game is played anew, as it gets much further on so small a level.
bool bound_minimum_by_branching(Uncertainty& demand, const Stage& stage, Regret enough,
                                KernelAnswer& answer, Random& random, Budget& budget) {
  if (answer.min_regret_lower >= enough) return true;
  if (budget.exhausted()) return false;
  budget.context().enter_phase("bounding the minimum regret");
  const Level& full = demand.level();
  const Level& level = stage.level;
  const std::unique_ptr<Uncertainty> merged = demand.merged(*stage.coarse, answer.plan, budget);
  const Sites plan = level.sites_of(answer.plan);
  SearchState state{merged.get(),
                    Neighbours(level, plan, stage.most_rows, budget),
                    CutPool(*merged, budget.context()),
                    {plan, {level.sites_of(answer.regret.rival), Tangent(level.units, 0.5)}},
                    Random(random.next())};
  state.add_cut(state.leader.worst, budget);
  Budget playing = budget.part(kGuided.game_share * budget.left());
  const MixtureBound mixed = most_promising_mixture(state, playing);
  if (mixed.pricing.empty()) return false;

  const MixtureTerms terms(level, mixed.mixture, budget);
  const CoarseProblem problem{terms.terms(), &mixed.pricing, &mixed.reply, [&](const Field& reach) {
                                return demand.curves_of(level, mixed.mixture, reach, budget);
                              }};
  const GuidedBound found = bound_by_guided_tree(
      {full, *stage.coarse, state.neighbours.table(), problem,
       [&](const Sites& sites, Budget& own) {
         return total_on_curves(problem, full.costs_to(full.plan_of(sites), own), own);
       },
       [&](double best) {
         return std::min(full.units.power(enough), best - kGuided.mixture_slack * std::abs(best));
       }},
      budget);
  answer.min_regret_lower =
      std::max(answer.min_regret_lower, min_regret_from(full.units, found.bound));
  return !found.ran_out_of_work;
}

}  // namespace univclust::regret
