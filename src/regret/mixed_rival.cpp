#include "regret/mixed_rival.hpp"

#include <algorithm>

#include "median/prover.hpp"
#include "regret/match.hpp"

namespace univclust::regret {

double min_regret_from(const Units& units, double table_bound) {
  return units.root(std::max(0.0, table_bound - Units::kUnderflow));
}

MixedRival mix_rivals(Neighbours& neighbours, Pool& pool, const Contender& best,
                      std::size_t most_cuts, bool branch, Random& random, Budget& budget) {
  const Level& level = neighbours.level();
  Match match(neighbours, pool, best, random, budget);
  Budget playing = budget.part(0.7 * budget.left());
  // Both the exact game's mixtures and its number of steps grow with k.
  const std::size_t fewer = std::min(level.slots, level.site_count() - level.slots);
  const bool exactly =
      playing.left() > 400 * static_cast<double>(fewer * fewer) * neighbours.table().size();
  match.play_fictitiously(exactly ? std::min<std::size_t>(4 * fewer, level.site_count())
                                  : 10 * std::size_t{level.site_count()},
                          playing);
  if (exactly) match.play_exactly(playing);

  MixedRival mixed{heaviest(match.mixture(), most_cuts)};
  mixed.converged = !playing.exhausted();
  if (budget.context().stopped_by_clock()) return mixed;
  // A mixture proves nothing without prices, so finding them may run over the budget a little.
  Budget proving(budget.context());
  const Table table = defence_table(level, neighbours.table(), mixed.mixture, proving);
  median::Prover prover(table, median::descend(table, match.reply(), proving), {match.slack()}, {},
                        proving);
  Budget settling = proving.part(std::max(budget.left() - proving.spent(), 300 * table.size()));
  prover.settle_root(settling);
  mixed.prices = prover.prices();
  budget.spend(proving.spent());
  if (branch) prover.run(budget);
  mixed.bound = min_regret_from(level.units, prover.bound());
  return mixed;
}

}  // namespace univclust::regret
