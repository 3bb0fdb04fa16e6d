#include "regret/search/minimax_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/grain.hpp"
#include "regret/search/search_tasks.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

// The last start is the nominal plan. A rating that is cut short understates a regret, and the next
// goes on from its rival. So that plan is rated first, and the others must be as good to lead.
SearchState first_state(Uncertainty& uncertainty, Neighbours neighbours,
                        const Vector<Sites>& starts, std::uint64_t seed,
                        std::optional<RatedPlan>& nominal, Budget& budget) {
  const Level& level = neighbours.level();
  SearchState state{&uncertainty,
                    std::move(neighbours),
                    CutPool(uncertainty, budget.context()),
                    {starts.back(), {starts.back(), Tangent(level.units, 0.5)}},
                    Random(seed)};
  state.add_cut(state.leader.worst, budget);
  Budget share = budget.part(budget.left() / static_cast<double>(starts.size()));
  nominal = state.leader = rate_plan(state, starts.back(), kEndlessRegret, share);
  for (const Sites& start : std::span(starts).first(starts.size() - 1)) {
    const Regret worse(std::nextafter(state.leader.worst.regret.value(), kInfinity));
    RatedPlan rated = rate_plan(state, start, worse, budget);
    if (rated.worst.regret < worse && !budget.context().stopped_by_clock())
      state.leader = std::move(rated);
  }
  return state;
}

}  // namespace

MinimaxSolver::MinimaxSolver(Uncertainty& uncertainty, Neighbours neighbours,
                             const Vector<Sites>& starts, const AuditGoal& goal,
                             std::size_t most_cuts, std::uint64_t seed, Budget& budget)
    : most_cuts_(most_cuts),
      state_(first_state(uncertainty, std::move(neighbours), starts, seed, nominal_, budget)),
      best_(state_.leader, goal) {}

Regret MinimaxSolver::min_regret_lower() const {
  const Regret proved = std::max(mixed_.bound, tree_ ? tree_->bound() : kNoRegret);
  return Regret(kernel::round_up(proved.value(), best_.goal().grain));
}

void MinimaxSolver::run_round(Budget& budget) {
  Context& context = budget.context();
  const double work = budget.left();
  context.enter_phase("bounding the plan's regret");
  if (bounds().slopes.empty()) {
    Budget share = budget.part(kRounds.first_audit * work);
    best_.audit_and_adopt(state_, state_.leader, kEndlessRegret, share);
  }
  Budget narrowing = budget.part(kRounds.wide_audit * budget.left());
  best_.narrow_wide_gap(state_, narrowing);
  bound_by_plan_and_rival(budget);
  narrow_wide_ratio(budget);
  if (finished()) return;
  context.enter_phase("searching for plans and rivals");
  search_and_mix(budget);

  context.enter_phase("bounding the plan's regret");
  Budget share = budget.part(std::max(kRounds.least_audit * work, budget.left() / 2));
  best_.audit_and_adopt(state_, state_.leader, kEndlessRegret, share);
  if (state_.leader.sites != plan()) {
    best_.audit_and_adopt(state_, {plan(), bounds().worst}, kEndlessRegret, share);
  }
  if (!best_.goal().branch || !mixture_converged_ || finished()) return;

  context.enter_phase("bounding the minimum regret");
  if (!tree_) tree_.emplace(state_, best_, mixed_, context);
  while (!finished() && !budget.exhausted()) tree_->expand_batch(budget);
}

void MinimaxSolver::keep(const MixtureBound& mixed) {
  if (mixed.bound >= mixed_.bound) mixed_ = mixed;
  if (mixed.promise > promising_.promise) promising_ = mixed;
}

// A game that has had too little work can do worse than the mixture it starts with. For the
// nominal plan that proves half the regret, and a later plan may be cheaper still.
void MinimaxSolver::bound_by_plan_and_rival(Budget& budget) {
  if (promising_.promise > bounds().upper) promising_ = {};
  if (finished() || bounds().worst.regret <= kAims.ratio * min_regret_lower()) return;
  if (!nominal_ && plan() == mixed_plan_) return;
  RatedPlan rated{plan(), bounds().worst};
  if (nominal_ && nominal_->sites != plan()) rated = *nominal_;
  Budget share = budget.part(kRounds.first_mixture * budget.left());
  keep(bound_by_first_cuts(state_, rated, share));
  mixed_plan_ = rated.sites;
  nominal_.reset();
}

// Where the relaxation is to blame, one mixture's tree gains far sooner than the tree of plans.
void MinimaxSolver::narrow_wide_ratio(Budget& budget) {
  const Regret enough = bounds().upper / kAims.widest_ratio;
  if (!best_.goal().branch || min_regret_lower() >= enough || promising_.promise <= enough) return;
  budget.context().enter_phase("bounding the minimum regret");
  Budget share = budget.part(kRounds.wide_ratio * budget.left());
  raise_by_branching(state_.neighbours, enough, promising_, share);
  if (promising_.bound > mixed_.bound) mixed_ = promising_;
}

// The second task plays the game until that has converged, and then searches too.
void MinimaxSolver::search_and_mix(Budget& budget) {
  const double share = mixture_converged_
                           ? std::ldexp(kRounds.each_task_when_branching,
                                        -std::min(idle_searches_, kRounds.most_halvings))
                           : kRounds.each_task;
  const bool improved = run_search_tasks(state_, share * budget.left(), budget,
                                         [&](std::size_t task, SearchState& state, Budget& own) {
                                           if (task == 0 || mixture_converged_)
                                             return search_plans(state, own);
                                           const MixtureBound mixed = bound_by_mixture(
                                               state, most_cuts_, best_.goal().branch, own);
                                           mixture_converged_ = mixed.converged;
                                           keep(mixed);
                                         });
  idle_searches_ = improved ? 0 : idle_searches_ + 1;
}

}  // namespace univclust::regret
