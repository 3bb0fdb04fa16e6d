#include "regret/search/regret_game.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "kernel/branch_and_bound.hpp"
#include "lp/game.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

double payoff_work(const Field& plan) { return 30 + 5 * static_cast<double>(plan.size()); }

// Keeps the `count` strategies that `before` ranks first.
template <typename Strategy, typename Before>
void keep_best(Vector<Strategy>& strategies, std::size_t count, const Before& before) {
  if (strategies.size() <= count) return;
  std::ranges::stable_sort(strategies, before, &Strategy::payoff);
  strategies.erase(strategies.begin() + static_cast<std::ptrdiff_t>(count), strategies.end());
}

}  // namespace

RegretGame::RegretGame(SearchState& state, Budget& budget)
    : neighbours_(state.neighbours),
      level_(state.level()),
      pool_(state.pool),
      random_(state.random),
      slack_(kGame.slack * level_.units.power(state.leader.worst.regret)),
      opponent_(state.uncertainty->opponent(neighbours_, state.leader.worst)) {
  const RatedPlan& leader = state.leader;
  mixture_ = even_odds(opponent_->first_cuts(leader.sites, budget));
  for (Share& share : mixture_) share.cut = pool_.add(share.cut);
  const double total = level_.units.power(leader.worst.regret);
  plans_.push_back(played_plan({leader.sites, mixture_[0].weight * total}, budget));
  cuts_.push_back({mixture_[0].cut, total});
}

const Sites& RegretGame::reply() const {
  return std::ranges::min_element(plans_, {}, &PlayedPlan::payoff)->sites;
}

double RegretGame::payoff(const Cut& cut, const Field& plan, Budget& budget) const {
  budget.spend(payoff_work(plan));
  return total(plan, cut.term(level_));
}

RegretGame::PlayedPlan RegretGame::played_plan(const kernel::Choice& choice, Budget& budget) {
  return {choice.sites, neighbours_.costs_to(choice.sites, budget), choice.value};
}

ScoredCut RegretGame::best_cut(std::size_t patience, Budget& budget) {
  const ScoredCut reply = opponent_->reply(*best_scored(cuts_), patience, random_, budget);
  return {pool_.add(reply.cut), reply.payoff};
}

kernel::Choice RegretGame::best_plan(const Table& for_plans, std::size_t patience, Budget& budget) {
  return kernel::improve(for_plans, reply(), patience, random_, budget);
}

// Swaps miss a reply that moves many centers at once, as along a road, where prices find it. So
// prices check the search now and then, and less often while they add nothing.
kernel::Choice RegretGame::checked_plan(const Table& for_plans, std::size_t patience,
                                        Budget& budget) {
  kernel::Choice searched = best_plan(for_plans, patience, budget);
  if (++unchecked_ < checking_period_ || budget.exhausted()) return searched;
  const double notable = kGame.notable_miss * slack_;
  Budget pricing = budget.part(kGame.least_pricing_passes * for_plans.size());
  kernel::BranchAndBound solver(for_plans, searched, {notable}, std::move(pricing_), pricing);
  solver.settle_root(pricing);
  pricing_ = solver.pricing();
  unchecked_ = 0;
  checking_period_ = solver.best().value < searched.value - notable ? 1 : 3 * checking_period_;
  return solver.best();
}

// A search can miss the best reply and so overrate a mixture. Every later plan therefore tests the
// strongest one again.
void RegretGame::keep_if_stronger(const Mixture& mixture, const PlayedPlan& reply, Budget& budget) {
  double against_strongest = 0;
  for (const Share& share : mixture_) {
    against_strongest += share.weight * payoff(*share.cut, reply.costs, budget);
  }
  strength_ = std::min(strength_, against_strongest);
  if (reply.payoff < strength_) return;
  strength_ = reply.payoff;
  mixture_ = mixture;
}

void RegretGame::play_fictitiously(std::size_t rounds, Budget& budget) {
  const std::size_t remembered = std::min(pool_.capacity() / 2, kGame.remembered);
  // A copy keeps the tables' shape while the original lists grow.
  const Neighbours lists = neighbours_;
  const Table& base = lists.table();
  FictitiousPlay play(level_, base, mixture_, budget);
  const Opponent::PlanShare first{&plans_[0].costs, 1};
  opponent_->face(0, {&first, 1}, budget);
  Field farthest = plans_[0].costs;

  for (std::size_t round = 1; round <= rounds && !budget.exhausted(); ++round) {
    const double weight = 2.0 / (static_cast<double>(round) + 3);
    const PlayedPlan plan = played_plan(best_plan(play.table(), kGame.quick_kicks, budget), budget);
    keep_if_stronger(play.average(), plan, budget);
    opponent_->observe(plan.costs, play.average(), weight, budget);
    const Opponent::PlanShare played{&plan.costs, weight};
    opponent_->face(1 - weight, {&played, 1}, budget);
    play.play_plan(plan.costs, weight, cuts_);
    budget.spend(static_cast<double>(cuts_.size()) * payoff_work(plan.costs));
    if (std::ranges::find(plans_, plan.sites, &PlayedPlan::sites) == plans_.end()) {
      plans_.push_back(plan);
    }
    keep_best(plans_, remembered, std::less());

    const ScoredCut counter = best_cut(kGame.quick_kicks, budget);
    play.play_cut(counter.cut, weight, budget);
    for (PlayedPlan& other : plans_) {
      other.payoff += weight * (payoff(*counter.cut, other.costs, budget) - other.payoff);
    }
    if (std::ranges::find(cuts_, counter.cut, &ScoredCut::cut) == cuts_.end()) {
      cuts_.push_back(counter);
    }
    keep_best(cuts_, remembered, std::greater());

    if (play.average().size() > pool_.capacity()) play.thin_average(pool_.capacity() * 7 / 8);
  }
  for (const PlayedPlan& plan : plans_) {
    for (std::size_t block = 0; block < farthest.size(); ++block) {
      raise_to(farthest[block], plan.costs[block]);
    }
  }
  if (!budget.context().stopped_by_clock()) neighbours_.cover(farthest, level_.high, budget);
}

void RegretGame::play_exactly(Budget& budget) {
  lp::Game game;
  // Strategies enter the game in the order of cuts_ and plans_.
  const auto enter_new_strategies = [&] {
    for (std::size_t row = game.row_count(); row < cuts_.size(); ++row) {
      Vector<double> payoffs(game.column_count());
      for (std::size_t at = 0; at < payoffs.size(); ++at) {
        payoffs[at] = payoff(*cuts_[row].cut, plans_[at].costs, budget);
      }
      game.add_row(payoffs);
    }
    for (std::size_t column = game.column_count(); column < plans_.size(); ++column) {
      Vector<double> payoffs(game.row_count());
      for (std::size_t at = 0; at < payoffs.size(); ++at) {
        payoffs[at] = payoff(*cuts_[at].cut, plans_[column].costs, budget);
      }
      game.add_column(payoffs);
    }
  };
  std::size_t patience = kGame.quick_kicks;
  while (std::max(cuts_.size(), plans_.size()) < pool_.capacity()) {
    enter_new_strategies();
    const std::optional<lp::Equilibrium> balance = game.solve(budget);
    if (!balance) return;
    Mixture mixture;
    Vector<Opponent::PlanShare> shares;
    for (PlayedPlan& plan : plans_) plan.payoff = 0;
    for (std::size_t row = 0; row < cuts_.size(); ++row) {
      mixture.push_back({cuts_[row].cut, balance->rows[row]});
      cuts_[row].payoff = 0;
      for (std::size_t column = 0; column < plans_.size(); ++column) {
        cuts_[row].payoff += balance->columns[column] * game.payoff(row, column);
        plans_[column].payoff += balance->rows[row] * game.payoff(row, column);
      }
    }
    budget.spend(2 * static_cast<double>(cuts_.size() * plans_.size()));
    for (std::size_t column = 0; column < plans_.size(); ++column) {
      if (balance->columns[column] <= 0) continue;
      shares.emplace_back(&plans_[column].costs, balance->columns[column]);
    }
    mixture = heaviest(std::move(mixture), cuts_.size());

    const Table& base = neighbours_.table();
    PlayedPlan plan = played_plan(
        checked_plan(plan_table(level_, base, mixture, budget), patience, budget), budget);
    opponent_->observe(plan.costs, mixture, kGame.observed_weight, budget);
    opponent_->face(0, shares, budget);
    ScoredCut counter = best_cut(patience, budget);
    if (budget.exhausted()) return;
    const bool new_plan = plan.payoff < balance->value - slack_ &&
                          std::ranges::find(plans_, plan.sites, &PlayedPlan::sites) == plans_.end();
    const bool new_cut = counter.payoff > balance->value + slack_ &&
                         std::ranges::find(cuts_, counter.cut, &ScoredCut::cut) == cuts_.end();

    keep_if_stronger(mixture, plan, budget);
    if (!new_plan && !new_cut && patience >= thorough_patience(level_)) return;
    patience = new_plan || new_cut ? kGame.quick_kicks : thorough_patience(level_);
    neighbours_.cover(plan.costs, level_.high, budget);
    if (new_plan) plans_.push_back(std::move(plan));
    if (new_cut) cuts_.push_back(std::move(counter));
  }
}

}  // namespace univclust::regret
