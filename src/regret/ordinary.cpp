#include "regret/ordinary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/bounds.hpp"

namespace univclust::regret {

Sites seed_plan(const Level& level, const Plan& preferred, Random& random, Budget& budget) {
  // Blocks lie in spatial order, so even steps through them spread out. Centers should be less
  // concentrated than weight is, hence the root.
  Vector<double> running(level.clients.size());
  double sum = 0;
  for (std::size_t client = 0; client < running.size(); ++client) {
    running[client] = sum += std::sqrt(at(level.high, client));
  }
  Vector<Index> picked;
  for (Index slot = 0; slot < level.slots; ++slot) {
    const auto client =
        std::ranges::lower_bound(running, (slot + random.unit()) / level.slots * sum);
    picked.push_back(
        level.clients[std::min<std::size_t>(client - running.begin(), running.size() - 1)]);
  }
  const Assignment nearest =
      level.instance->space->assign_some(picked, level.candidate_of, budget.context());
  Plan plan = preferred;
  plan.insert(plan.end(), nearest.center.begin(), nearest.center.end());
  return level.sites_of(plan);
}

Ordinary::Ordinary(const Level& level, Sites start, double most_rows, std::uint64_t seed,
                   Budget& budget)
    : neighbours_(level, start, most_rows, budget), random_(seed), weights_(level.high) {
  for (std::size_t client = 0; client < level.clients.size(); ++client) {
    at(weights_, client) = (at(level.low, client) + at(level.high, client)) / 2;
  }
  rebuild_table(budget);
  best_ = {start, total(neighbours_.costs_to(start, budget), term())};
  // Lists made for a poor plan are too long in some places and too short in others.
  for (int pass = 0; pass < 8 && !budget.exhausted(); ++pass) {
    const median::Choice found = median::descend(table_, best_.sites, budget);
    const double value = total(neighbours_.costs_to(found.sites, budget), term());
    const bool gained_much = value < 0.97 * best_.value;
    if (!gained_much || budget.exhausted()) {
      offer(found.sites, budget);
      return;
    }
    table_ = {};
    neighbours_ = Neighbours(level, found.sites, most_rows, budget);
    rebuild_table(budget);
    best_ = {found.sites, total(neighbours_.costs_to(found.sites, budget), term())};
  }
}

void Ordinary::rebuild_table(Budget& budget) {
  prover_.reset();
  table_ = {};
  const Term excess = term();
  table_ = transformed(neighbours_.table(), {&excess, 1}, budget);
}

void Ordinary::offer(Sites sites, Budget& budget) {
  const Field costs = neighbours_.costs_to(sites, budget);
  const double value = total(costs, term());
  if (value < best_.value) best_ = {std::move(sites), value};
  if (!budget.context().stopped_by_clock() && neighbours_.cover(costs, weights_, budget)) {
    rebuild_table(budget);
  }
}

median::Goal Ordinary::goal() const {
  const Level& level = neighbours_.level();
  return {kOptimalityTolerance / 5 * std::abs(best_.value),
          level.instance->all_fixed() ? level.units.grain() : 0};
}

// The best choice among the sites of a few good ones often takes each region from a different one.
median::Choice Ordinary::recombine(const Vector<median::Choice>& choices, Budget& budget) const {
  Vector<SiteState> states(table_.site_count, SiteState::closed);
  for (const median::Choice& choice : choices) {
    for (const Index site : choice.sites) states[site] = SiteState::free;
  }
  const Table part = restricted(table_, states, {}, budget);
  median::Prover prover(part, std::ranges::min(choices, {}, &median::Choice::value), goal(), {},
                        budget);
  prover.run(budget);
  return prover.best();
}

void Ordinary::search(Budget& budget) {
  const Level& level = neighbours_.level();
  const auto patience = static_cast<std::size_t>(
      20 * std::min<double>(level.slots, level.site_count() - level.slots));
  const double work = budget.left();
  Vector<median::Choice> found(2);
  Vector<Sites> starts{best_.sites, prover_ ? prover_->favourites() : best_.sites};
  const std::uint64_t seed = random_.next();
  budget.in_parallel(found.size(), 0.42 * work, [&](std::size_t at, Budget& own) {
    Random random(seed + at);
    found[at] = median::improve(table_, starts[at], patience, random, own);
  });
  found.push_back(median::evaluate(table_, best_.sites, budget));
  Budget rest = budget.part(0.16 * work);
  const median::Choice mixed = budget.exhausted()
                                   ? std::ranges::min(found, {}, &median::Choice::value)
                                   : recombine(found, rest);
  offer(median::descend(table_, mixed.sites, budget).sites, budget);
}

void Ordinary::prove(bool branch, Budget& budget) {
  while (!finished_ && !budget.exhausted()) {
    median::Choice start = median::evaluate(table_, best_.sites, budget);
    if (!prover_) prover_.emplace(table_, start, goal(), prices_, budget);
    prover_->offer(std::move(start));
    prover_->settle_root(budget);
    if (branch) prover_->run(budget);
    bound_ = std::max(bound_, prover_->bound());
    prices_ = prover_->prices();
    const bool solved = prover_->finished();
    offer(prover_->best().sites, budget);
    // If the lists had to grow, the proof was of a problem that is too easy.
    if (!prover_) continue;
    finished_ = solved;
    return;
  }
}

}  // namespace univclust::regret
