#include "median/prover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "median/service.hpp"

namespace univclust::median {
namespace {

// A bound is tightened until this many steps close less than this share of its gap.
constexpr std::size_t kRootPatience = 60;
constexpr double kRootProgress = 0.02;
constexpr std::size_t kNodePatience = 20;
constexpr double kNodeProgress = 0.1;

// What became of one node.
struct Expansion {
  Choice best;
  double discarded = kInfinity;
  std::optional<Index> branch_site;
};

Sites joined(Sites open, const Sites& more) {
  open.insert(open.end(), more.begin(), more.end());
  std::ranges::sort(open);
  return open;
}

// Good prices lie between what a client pays under a good choice and what it would pay next.
Field first_prices(const Table& table, const Sites& sites, Budget& budget) {
  const Service service(table, sites, budget);
  Field prices = service.costs();
  for (std::size_t block = 0; block < prices.size(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double paid = prices[block][lane];
      // A huge cost for an absent pair says nothing about the price.
      const double room = std::min(service.second_costs()[block][lane] - paid,
                                   100 * (paid - table.least_cost(block)[lane]));
      prices[block][lane] = paid + 0.15 * room;
    }
  }
  return prices;
}

// Bounds the node and fixes its sites, over and over while that shrinks it.
Expansion expand(const Table& table, Index slots, double best, double enough, Node<Field>& node,
                 Budget& budget) {
  Expansion expansion;
  Table part = restricted(table, node.states, {}, budget);
  while (true) {
    const Sites open = node.sites_in(SiteState::open);
    const auto left = static_cast<Index>(slots - open.size());
    const auto offer = [&](const Choice& rest) {
      if (rest.value < expansion.best.value) {
        expansion.best = {joined(open, rest.sites), rest.value};
      }
    };
    if (left == 0 || left == part.sites.size()) {
      const Choice only = evaluate(part, left == 0 ? Sites() : part.sites, budget);
      offer(only);
      expansion.discarded = std::min(expansion.discarded, only.value);
      return expansion;
    }

    // With one slot left, the caps are the best prices there are.
    Lagrangian relaxation(part, left, left == 1 ? part.caps : *node.hint, budget);
    relaxation.tighten({best, enough, kNodePatience, kNodeProgress}, budget);
    offer(relaxation.best_choice());
    node.bound = std::max(node.bound, relaxation.bound());
    if (node.bound >= enough) {
      expansion.discarded = std::min(expansion.discarded, node.bound);
      return expansion;
    }
    node.hint = std::make_shared<const Field>(relaxation.prices());
    const Lagrangian::Fixing fixing = relaxation.fix_sites(enough, node.states);
    expansion.discarded = std::min(expansion.discarded, fixing.bound);

    const std::size_t still_left = slots - node.sites_in(SiteState::open).size();
    const std::size_t still_free = part.sites.size() - fixing.count;
    const bool decided = still_left == 0 || still_left == still_free;
    if (!decided && (fixing.count * 3 < part.sites.size() || budget.exhausted())) {
      if (node.serial % 8 == 1) offer(descend(part, relaxation.favourites(), budget));
      expansion.branch_site = relaxation.branch_site(node.states);
      return expansion;
    }
    part = restricted(part, node.states, {}, budget);
  }
}

}  // namespace

double round_up(double bound, double grain) {
  const double grains = grain > 0 ? bound / grain : kInfinity;
  // Sums of this many grains are exact in a double, so a bound on one carries no rounding.
  return std::abs(grains) < 0x1p40 ? std::max(bound, std::ceil(grains - 1e-3) * grain) : bound;
}

double cutoff_below(double best, double tolerance, double grain) {
  if (std::abs(best) >= 0x1p39 * grain) return best - tolerance;
  return std::min(best - tolerance, round_up(best, grain) - 0.99 * grain);
}

Prover::Prover(const Table& table, Choice start, const Goal& goal, Field prices, Budget& budget)
    : table_(table),
      slots_(static_cast<Index>(start.sites.size())),
      goal_(goal),
      best_(std::move(start)),
      root_(table, slots_,
            slots_ == 1      ? table.caps
            : prices.empty() ? first_prices(table, best_.sites, budget)
                             : std::move(prices),
            budget) {
  offer(root_.best_choice());
}

void Prover::offer(Choice choice) {
  if (choice.value < best_.value) best_ = std::move(choice);
}

double Prover::enough() const {
  return std::min(cutoff_below(best_.value, goal_.tolerance, goal_.grain), goal_.high_bound);
}

double Prover::bound() const {
  const double proved = frontier_ ? std::max(root_.bound(), frontier_->bound()) : root_.bound();
  return std::min(best_.value, round_up(proved, goal_.grain));
}

bool Prover::finished() const {
  return best_.value < goal_.low_value || root_.bound() >= enough() ||
         (frontier_ && frontier_->empty());
}

void Prover::settle_root(Budget& budget) {
  Sites tried;
  while (!root_settled_ && !finished() && !budget.exhausted()) {
    Budget slice = budget.part(150 * table_.size() + 1e5);
    root_settled_ = !root_.tighten({best_.value, enough(), kRootPatience, kRootProgress}, slice);
    offer(root_.best_choice());
    Sites start = root_.favourites();
    std::ranges::sort(start);
    if (finished() || start == tried) continue;
    tried = start;
    offer(descend(table_, std::move(start), budget));
  }
}

void Prover::run(Budget& budget) {
  settle_root(budget);
  if (root_settled_ && !frontier_) {
    frontier_.emplace(node_capacity(table_, budget.context()));
    Vector<SiteState> states(table_.site_count, SiteState::closed);
    for (const Index site : table_.sites) states[site] = SiteState::free;
    frontier_->push(
        {root_.bound(), std::move(states), std::make_shared<const Field>(root_.prices())});
  }
  while (!finished() && !budget.exhausted()) {
    const double cutoff = enough();
    Vector<Node<Field>> nodes = frontier_->take(nodes_at_once(table_, budget.context()), cutoff);
    Vector<Expansion> expansions(nodes.size());
    budget.in_parallel(nodes.size(), budget.left() / static_cast<double>(nodes.size() + 1),
                       [&](std::size_t at, Budget& own) {
                         expansions[at] =
                             expand(table_, slots_, best_.value, cutoff, nodes[at], own);
                       });
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      offer(std::move(expansions[at].best));
      frontier_->discard(expansions[at].discarded);
      if (expansions[at].branch_site) {
        frontier_->branch(std::move(nodes[at]), *expansions[at].branch_site);
      }
    }
  }
}

}  // namespace univclust::median
