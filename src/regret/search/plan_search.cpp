#include "regret/search/plan_search.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "kernel/swap_state.hpp"
#include "kernel/tuning.hpp"

namespace univclust::regret {
namespace {

// Swap search on the highest total of any cut in the pool.
class PoolDescent {
 public:
  PoolDescent(Neighbours neighbours, CutPool& pool, Sites start, Budget& budget)
      : neighbours_(std::move(neighbours)),
        pool_(pool),
        budget_(budget),
        swaps_(neighbours_.table(), std::move(start), budget),
        costs_(swaps_.costs()) {
    for (const CutPool::Score& score : pool.rank(costs_, budget))
      ranking_.push_back({pool.cuts()[score.position], score.total, {}});
    rank_cuts();
  }

  double value() const { return ranking_.front().total; }
  const Sites& sites() const { return swaps_.open(); }

  // Looks at the sites from a random one on, and makes the first move that helps.
  bool step(Random& random) {
    const Sites& sites = swaps_.table().sites;
    const std::size_t first = random.below(sites.size());
    std::optional<Move> move = best_move(kNoSite);
    for (std::size_t at = 0; at < sites.size() && !move && !budget_.exhausted(); ++at) {
      const Site site = sites[(first + at) % sites.size()];
      if (!swaps_.is_open(site)) move = best_move(site);
    }
    if (!move) return false;
    const double before = value();
    update_totals(swaps_.make(*move, budget_));
    rank_cuts();
    return value() < before;
  }

 private:
  struct RankedCut {
    CutPointer cut;
    double total;
    Vector<double> loss;  // empty until a move gets this far
  };
  struct Option {
    Index slot;  // of the site to close, or kClosed for none
    double worst;
  };

  void update_totals(std::span<const std::uint32_t> near_move) {
    Vector<std::uint32_t> changed;
    for (const std::uint32_t block : near_move) {
      if (costs_[block] != swaps_.costs()[block]) changed.push_back(block);
    }
    for (RankedCut& ranked : ranking_) {
      ranked.total +=
          change_of_total(costs_, swaps_.costs(), ranked.cut->term(neighbours_.level()), changed);
      budget_.spend(30 + 6 * static_cast<double>(changed.size()));
    }
    for (const std::uint32_t block : changed) costs_[block] = swaps_.costs()[block];
  }

  void rank_cuts() {
    std::ranges::stable_sort(ranking_, std::greater(), &RankedCut::total);
    for (RankedCut& ranked : ranking_) ranked.loss.clear();
    pool_.add(ranking_.front().cut);
    order_ = first_indices(ranking_.size());
    budget_.spend(60 * static_cast<double>(ranking_.size()));
  }

  Move move_for(Site site, Index slot) const {
    return {site, slot == kernel::SwapState::kClosed ? kNoSite : sites()[slot]};
  }

  void list_options(Site site) {
    options_.clear();
    const SiteRule& rule = swaps_.table().rule;
    if (site == kNoSite && sites().size() == rule.least) return;
    for (Index slot = 0; slot < sites().size(); ++slot) {
      if (rule.to_keep == 0 || swaps_.allows(move_for(site, slot)))
        options_.push_back({slot, -kInfinity});
    }
    if (site != kNoSite && swaps_.allows({site, kNoSite}))
      options_.push_back({kernel::SwapState::kClosed, -kInfinity});
  }

  // The best move that opens the site, or that opens none for kNoSite, if it helps. Nearly every
  // move falls to one of the first few cuts.
  std::optional<Move> best_move(Site site) {
    const double limit = value() - 1e-9 * std::abs(value());
    list_options(site);
    if (options_.empty()) return std::nullopt;
    for (auto next = order_.begin(); next != order_.end(); ++next) {
      RankedCut& ranked = ranking_[*next];
      const Term term = ranked.cut->term(neighbours_.level());
      if (ranked.loss.empty()) swaps_.losses(&term, ranked.loss, budget_);
      const kernel::OpeningEffect& opening = swaps_.assess(site, &term, budget_);
      budget_.spend(20 + 2 * static_cast<double>(options_.size()));
      for (Option& option : options_) {
        const double loss = option.slot == kernel::SwapState::kClosed
                                ? 0
                                : ranked.loss[option.slot] - opening.refund[option.slot];
        option.worst = std::max(option.worst, ranked.total + (loss - opening.gain));
      }
      std::erase_if(options_, [&](const Option& option) { return option.worst >= limit; });
      if (!options_.empty()) continue;
      if (next != order_.begin()) std::rotate(order_.begin() + 1, next, next + 1);
      return std::nullopt;
    }
    return move_for(site, std::ranges::min(options_, {}, &Option::worst).slot);
  }

  const Neighbours neighbours_;  // a copy keeps the table alive if the original grows
  CutPool& pool_;
  Budget& budget_;
  kernel::SwapState swaps_;
  Field costs_;  // those that the totals are of
  Vector<RankedCut> ranking_;
  Vector<Index> order_;
  Vector<Option> options_;
};

// Moves a few centers, mostly to sites that serve some of the same clients.
Sites kicked(const Table& table, Sites sites, Random& random) {
  for (std::size_t moves = 1 + random.below(kernel::kSwaps.most_moves_per_kick); moves > 0;
       --moves) {
    Sites next = sites;
    Site other = table.sites[random.below(table.sites.size())];
    const bool resizes =
        sites.empty() || (table.rule.least < table.rule.most && random.below(3) == 0);
    if (resizes && (sites.empty() || random.below(2) == 0)) next.push_back(other);
    Site& site = next.size() > sites.size() ? next.back() : next[random.below(next.size())];
    const auto column = table.column(site);
    if (!column.empty() && random.below(2) == 0) {
      const std::uint32_t block = column[random.below(column.size())].block;
      const std::size_t near =
          std::min(table.row_count(block), 1 + table.sites.size() / next.size());
      other = table.row_site[table.row_start[block] + random.below(near)];
    }
    if (std::ranges::find(sites, other) != sites.end()) continue;
    site = other;
    if (resizes && next.size() == sites.size()) std::erase(next, other);
    if (table.rule.allows(next)) sites = std::move(next);
  }
  return sites;
}

}  // namespace

RatedPlan rate_plan(SearchState& state, Sites plan, Regret to_beat, Budget& budget) {
  auto& [uncertainty, neighbours, pool, leader, random] = state;
  std::ranges::sort(plan);
  const Field costs = neighbours.costs_to(plan, budget);
  WorstCase worst = uncertainty->search_worst(
      neighbours, costs, pool.likely_worst_case(costs, budget), {0, to_beat}, random, budget);
  if (worst.regret < to_beat) {
    const RivalEffort effort{thorough_patience(neighbours.level()), to_beat};
    worst = uncertainty->search_worst(neighbours, costs, std::move(worst), effort, random, budget);
  }
  state.add_cut(worst, budget);
  return {std::move(plan), std::move(worst)};
}

void search_plans(SearchState& state, Budget& budget) {
  auto& [uncertainty, neighbours, pool, best, random] = state;
  const Level& level = neighbours.level();
  const double patience = 0.5 * level.slots * (level.site_count() - level.rule.least);
  Sites current = best.sites;
  bool wandering = false;
  for (double idle = 0; idle < patience && best.worst.regret > kNoRegret && !budget.exhausted();
       ++idle) {
    const Regret to_beat = (1 - 1e-9) * best.worst.regret;
    PoolDescent descent(neighbours, pool, current, budget);
    // The pool knows little of plans far from those it has seen, so stop at the first that passes.
    bool moving = true;
    const double aim = level.units.power(to_beat);
    while (moving && descent.value() >= aim) moving = descent.step(random);
    if (descent.value() < aim) {
      RatedPlan found = rate_plan(state, descent.sites(), to_beat, budget);
      current = found.sites;
      // A rating that the budget cut short may have missed the worst rival.
      if (found.worst.regret < to_beat && !budget.exhausted()) {
        best = std::move(found);
        idle = 0;
        wandering = false;
      } else if (!wandering) {
        current = best.sites;
      }
      continue;
    }
    wandering = true;
    current = kicked(neighbours.table(), best.sites, random);
  }
}

}  // namespace univclust::regret
