#include "regret/search/nominal_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/bounds.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

NominalSolver::NominalSolver(const Level& level, Field weights, Sites start, double most_rows,
                             std::uint64_t seed, Budget& budget)
    : neighbours_(level, start, most_rows, budget), random_(seed), weights_(std::move(weights)) {
  rebuild_table(budget);
  best_ = {start, total(neighbours_.costs_to(start, budget), term())};
  // Lists made for a poor plan are too long in some places and too short in others.
  for (int pass = 0; pass < kRounds.most_relistings && !budget.exhausted(); ++pass) {
    const kernel::Choice found = kernel::descend(table_, best_.sites, budget);
    const double value = total(neighbours_.costs_to(found.sites, budget), term());
    const bool gained_much = value < kRounds.relisting_gain * best_.value;
    if (!gained_much || budget.exhausted()) {
      offer(found.sites, budget);
      return;
    }
    table_ = Table();
    neighbours_ = Neighbours(level, found.sites, most_rows, budget);
    rebuild_table(budget);
    best_ = {found.sites, total(neighbours_.costs_to(found.sites, budget), term())};
  }
}

void NominalSolver::rebuild_table(Budget& budget) {
  solver_.reset();
  table_ = Table();
  const Term excess = term();
  table_ = transformed(neighbours_.table(), {&excess, 1}, budget);
}

void NominalSolver::offer(Sites sites, Budget& budget) {
  const Field costs = neighbours_.costs_to(sites, budget);
  const double value = total(costs, term());
  if (value < best_.value) best_ = {std::move(sites), value};
  if (!budget.context().stopped_by_clock() && neighbours_.cover(costs, weights_, budget)) {
    rebuild_table(budget);
  }
}

kernel::Goal NominalSolver::goal() const {
  const Level& level = neighbours_.level();
  return {tolerance_.value_or(kOptimalityTolerance / 5 * std::abs(best_.value)),
          level.instance->all_fixed() ? level.units.grain() : 0};
}

// The best choice among the sites of a few good ones often takes each region from a different one.
kernel::Choice NominalSolver::recombine(const Vector<kernel::Choice>& choices,
                                        Budget& budget) const {
  SiteStates states(table_.site_count, SiteState::closed);
  for (const kernel::Choice& choice : choices) {
    for (const Site site : choice.sites) states[site] = SiteState::free;
  }
  const Table part = restricted(table_, states, {}, budget);
  kernel::BranchAndBound solver(part, std::ranges::min(choices, {}, &kernel::Choice::value), goal(),
                                {}, budget);
  solver.run(budget);
  return solver.best();
}

// Prices come first: they lead to better plans than kicks do, and often to a proof.
void NominalSolver::run_round(bool branch, Budget& budget) {
  budget.context().enter_phase("bounding the plan's regret");
  Budget pricing = budget.part(kRounds.nominal_pricing * budget.left());
  prove(false, pricing);
  if (finished_) return;
  budget.context().enter_phase("searching for plans");
  const double before = best_.value;
  Budget searching = budget.part(
      std::ldexp(kRounds.nominal_search, -std::min(idle_searches_, kRounds.most_halvings)) *
      budget.left());
  search(searching);
  idle_searches_ = best_.value < before ? 0 : idle_searches_ + 1;
  budget.context().enter_phase("bounding the plan's regret");
  prove(branch, budget);
}

void NominalSolver::search(Budget& budget) {
  const Level& level = neighbours_.level();
  const auto patience = static_cast<std::size_t>(
      kRounds.nominal_kicks_per_slot *
      std::min<double>(level.slots, level.site_count() - level.rule.least));
  const double work = budget.left();
  Vector<kernel::Choice> found(2);
  Vector<Sites> starts{best_.sites, solver_ ? solver_->favourites() : best_.sites};
  const std::uint64_t seed = random_.next();
  budget.in_parallel(found.size(), kRounds.each_task * work, [&](std::size_t at, Budget& own) {
    Random random(seed + at);
    found[at] = kernel::improve(table_, starts[at], patience, random, own);
  });
  found.push_back(kernel::evaluate(table_, best_.sites, budget));
  Budget rest = budget.part(kRounds.recombining * work);
  const kernel::Choice mixed = budget.exhausted()
                                   ? std::ranges::min(found, {}, &kernel::Choice::value)
                                   : recombine(found, rest);
  offer(kernel::descend(table_, mixed.sites, budget).sites, budget);
}

void NominalSolver::prove(bool branch, Budget& budget) {
  while (!finished_ && !budget.exhausted()) {
    kernel::Choice start = kernel::evaluate(table_, best_.sites, budget);
    if (!solver_) solver_.emplace(table_, start, goal(), pricing_, budget);
    solver_->offer(std::move(start));
    solver_->settle_root(budget);
    if (branch) solver_->run(budget);
    bound_ = std::max(bound_, solver_->bound());
    pricing_ = solver_->pricing();
    const bool solved = solver_->finished();
    offer(solver_->best().sites, budget);
    // If the lists had to grow, the table understated costs, and a new one may give a better bound.
    if (!solver_) continue;
    finished_ = solved;
    return;
  }
}

}  // namespace univclust::regret
