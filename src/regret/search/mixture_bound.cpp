#include "regret/search/mixture_bound.hpp"

#include <algorithm>

#include "kernel/branch_and_bound.hpp"

#include "regret/search/regret_game.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

namespace {

// A mixture proves nothing without prices, so finding them may run over the budget a little.
void prove(const Neighbours& neighbours, const kernel::Goal& goal, bool branch, MixtureBound& mixed,
           Budget& budget) {
  if (budget.context().stopped_by_clock()) return;
  const Level& level = neighbours.level();
  Budget proving(budget.context());
  const Table table = plan_table(level, neighbours.table(), mixed.mixture, proving);
  kernel::BranchAndBound solver(table, kernel::descend(table, mixed.reply, proving), goal,
                                mixed.pricing, proving);
  Budget settling = proving.part(
      std::max(budget.left() - proving.spent(), kGame.least_pricing_passes * table.size()));
  solver.settle_root(settling);
  mixed.pricing = solver.pricing();
  budget.spend(proving.spent());
  if (branch) solver.run(budget);
  mixed.reply = solver.best().sites;
  mixed.promise = min_regret_from(level.units, solver.best().value);
  mixed.bound = std::max(mixed.bound, min_regret_from(level.units, solver.bound()));
}

}  // namespace

Regret min_regret_from(const Units& units, double table_bound) {
  return units.root(std::max(0.0, table_bound - Units::kUnderflow));
}

MixtureBound bound_by_mixture(SearchState& state, std::size_t most_cuts, bool branch,
                              Budget& budget) {
  const Neighbours& neighbours = state.neighbours;
  const Level& level = neighbours.level();
  RegretGame game(state, budget);
  Budget playing = budget.part(kGame.playing_share * budget.left());
  // Both the exact game's mixtures and its number of steps grow with k.
  const std::size_t fewer = std::min(level.slots, level.site_count() - level.rule.least);
  const bool exactly = playing.left() > kGame.exact_passes * static_cast<double>(fewer * fewer) *
                                            neighbours.table().size();
  Budget warming = playing.part((exactly ? 1 : kGame.warming_share) * playing.left());
  game.play_fictitiously(
      exactly ? std::min<std::size_t>(kGame.warm_rounds_per_slot * fewer, level.site_count())
              : kGame.most_rounds_per_site * level.site_count(),
      warming);
  game.play_exactly(playing);

  MixtureBound mixed{heaviest(game.mixture(), most_cuts), {}, game.reply()};
  // A tree that branches on regions gains more from further work than the game would.
  mixed.converged = !playing.exhausted() || (exactly && branch && level.rule.is_plain() &&
                                             level.slots <= kPlanTree.most_slots_to_list);
  prove(neighbours, {game.slack()}, branch, mixed, budget);
  return mixed;
}

MixtureBound bound_by_first_cuts(SearchState& state, const RatedPlan& plan, Budget& budget) {
  const Vector<CutPointer> cuts =
      state.uncertainty->opponent(state.neighbours, plan.worst)->first_cuts(plan.sites, budget);
  MixtureBound mixed{even_odds(cuts), {}, plan.sites};
  prove(state.neighbours, {kGame.slack * state.level().units.power(plan.worst.regret)}, false,
        mixed, budget);
  return mixed;
}

void raise_by_branching(const Neighbours& neighbours, Regret enough, MixtureBound& mixed,
                        Budget& budget) {
  const double total = neighbours.level().units.power(enough);
  prove(neighbours, {.tolerance = kGame.slack * total, .high_bound = total}, true, mixed, budget);
}

}  // namespace univclust::regret
