#include "regret/search/mixture_bound.hpp"

#include <algorithm>

#include "kernel/branch_and_bound.hpp"

#include "regret/search/regret_game.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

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
  // Fictitious play spreads its odds over many cuts, and loses much if most must go.
  const bool concentrates = !exactly && most_cuts <= kGame.few_cuts;
  Budget warming = playing.part((concentrates ? kGame.warming_share : 1) * playing.left());
  game.play_fictitiously(
      exactly ? std::min<std::size_t>(kGame.warm_rounds_per_slot * fewer, level.site_count())
              : kGame.most_rounds_per_site * level.site_count(),
      warming);
  if (exactly || concentrates) game.play_exactly(playing);

  MixtureBound mixed{heaviest(game.mixture(), most_cuts)};
  // A tree that branches on regions gains more from further work than the game would.
  mixed.converged = !playing.exhausted() || (exactly && branch && level.rule.is_plain() &&
                                             level.slots <= kPlanTree.most_slots_to_list);
  if (budget.context().stopped_by_clock()) return mixed;
  // A mixture proves nothing without prices, so finding them may run over the budget a little.
  Budget proving(budget.context());
  const Table table = plan_table(level, neighbours.table(), mixed.mixture, proving);
  kernel::BranchAndBound solver(table, kernel::descend(table, game.reply(), proving),
                                {game.slack()}, {}, proving);
  Budget settling = proving.part(
      std::max(budget.left() - proving.spent(), kGame.least_pricing_passes * table.size()));
  solver.settle_root(settling);
  mixed.pricing = solver.pricing();
  mixed.reply = solver.best().sites;
  budget.spend(proving.spent());
  if (branch) solver.run(budget);
  mixed.bound = min_regret_from(level.units, solver.bound());
  return mixed;
}

}  // namespace univclust::regret
