#include "kernel/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/checks.hpp"
#include "kernel/grain.hpp"
#include "kernel/region_branching.hpp"
#include "kernel/swap_state.hpp"

namespace univclust::kernel {
namespace {

struct Expansion : NodeOutcome {
  Choice best;
};

Sites joined(Sites open, const Sites& more) {
  open.insert(open.end(), more.begin(), more.end());
  std::ranges::sort(open);
  return open;
}

// Good prices lie between what a client pays under a good choice and what it would pay next.
Field first_prices(const Table& table, const Sites& sites, Budget& budget) {
  const SwapState swaps(table, sites, budget);
  Field prices = swaps.costs();
  for (std::size_t block = 0; block < prices.size(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double paid = prices[block][lane];
      // A huge cost for an absent pair says nothing about the price.
      const double room = std::min(swaps.second_costs()[block][lane] - paid,
                                   100 * (paid - table.least_cost(block)[lane]));
      prices[block][lane] = paid + kBranching.first_price_height * room;
    }
  }
  return prices;
}

// Bounds the node and fixes its sites, over and over while that shrinks it.
Expansion expand(const Table& table, double best, double enough, Node<Pricing>& node,
                 Budget& budget) {
  Expansion expansion;
  Table part = node_table(table, node.states, node.regions, budget);
  while (true) {
    const Sites open = sites_in(node.states, SiteState::open);
    if (!part.rule.has_choice_among(part.sites)) return expansion;
    const auto offer = [&](const Choice& rest) {
      if (rest.value < expansion.best.value) {
        expansion.best = {joined(open, rest.sites), rest.value};
      }
    };
    if (part.rule.leaves_one_choice_among(part.sites)) {
      const Choice only =
          evaluate(part, part.rule.first_choice(part.sites, part.site_count), budget);
      offer(only);
      expansion.prune(only.value);
      return expansion;
    }

    Relaxation relaxation(part, *node.warm_start, budget);
    relaxation.tighten_node(best, enough, budget);
    const Lagrangian& proof = relaxation.proof();
    offer(proof.best_choice());
    node.bound = std::max(node.bound, proof.bound());
    if (node.bound >= enough) {
      expansion.prune(node.bound);
      return expansion;
    }
    node.warm_start = std::make_shared<const Pricing>(relaxation.pricing());
    const Lagrangian::Fixing fixing = proof.fix_sites(enough, node.states);
    expansion.prune(fixing.bound);

    const bool decided = table.rule.after_opening(sites_in(node.states, SiteState::open))
                             .leaves_one_choice_among(sites_in(node.states, SiteState::free));
    if (!decided && (fixing.count * 3 < part.sites.size() || budget.exhausted())) {
      // Beside a Saddle's work, a search costs little.
      if (!node.warm_start->usage.empty() || node.serial % kBranching.nodes_between_searches == 1)
        offer(descend(part, relaxation.favourites(), budget));
      relaxation.choose_branch(table.rule.is_plain(), node.states, node.regions, expansion, budget);
      return expansion;
    }
    part = node_table(part, node.states, node.regions, budget);
  }
}

}  // namespace

BranchAndBound::BranchAndBound(const Table& table, Choice start, const Goal& goal, Pricing pricing,
                               Budget& budget)
    : table_(table),
      goal_(goal),
      best_(std::move(start)),
      root_(table,
            pricing.empty() && table.rule.most != 1
                ? Pricing{first_prices(table, best_.sites, budget)}
                : std::move(pricing),
            budget) {
  offer(root_.proof().best_choice());
}

void BranchAndBound::offer(Choice choice) {
  if (choice.value < best_.value) best_ = std::move(choice);
}

double BranchAndBound::enough() const {
  return std::min(cutoff_below(best_.value, goal_.tolerance, goal_.grain), goal_.high_bound);
}

double BranchAndBound::bound() const {
  const double proved =
      tree_ ? std::max(root_.proof().bound(), tree_->bound()) : root_.proof().bound();
  return std::min(best_.value, round_up(proved, goal_.grain));
}

bool BranchAndBound::finished() const {
  return best_.value < goal_.low_value || root_.proof().bound() >= enough() ||
         (tree_ && tree_->empty());
}

void BranchAndBound::settle_root(Budget& budget) {
  Sites tried;
  while (!root_settled_ && !finished() && !budget.exhausted()) {
    Budget slice = budget.part(kBranching.passes_between_searches * table_.size() + 1e5);
    root_settled_ = !root_.settle(best_.value, enough(), slice);
    offer(root_.proof().best_choice());
    Sites start = root_.favourites();
    std::ranges::sort(start);
    if (finished() || start == tried) continue;
    tried = start;
    offer(descend(table_, std::move(start), budget));
  }
}

void BranchAndBound::run(Budget& budget) {
  settle_root(budget);
  if (root_settled_ && !tree_) {
    tree_.emplace(node_capacity(table_, budget.context()));
    SiteStates states(table_.site_count, SiteState::closed);
    for (const Site site : table_.sites) states[site] = SiteState::free;
    tree_->push({root_.proof().bound(), std::move(states),
                 std::make_shared<const Pricing>(root_.pricing())});
  }
  while (!finished() && !budget.exhausted()) {
    const double cutoff = enough();
    tree_->expand_batch(
        nodes_at_once(table_, budget.context()), cutoff, budget,
        [&](std::size_t nodes) { return budget.left() / static_cast<double>(nodes + 1); },
        [&](Node<Pricing>& node, Budget& own) {
          const Node<Pricing> before = node;
          Expansion expansion = expand(table_, best_.value, cutoff, node, own);
          check_node(table_, {before.states, node.states, node.bound, expansion, before.regions},
                     own.context());
          return expansion;
        },
        [&](const Node<Pricing>& /*node*/, Expansion& expansion) -> NodeOutcome {
          offer(std::move(expansion.best));
          return expansion;
        });
  }
}

}  // namespace univclust::kernel
