#include "regret/match.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "lp/game.hpp"

namespace univclust::regret {
namespace {

// Keeps the `count` strategies that `before` ranks first.
template <typename Strategy, typename Before>
void keep_best(Vector<Strategy>& strategies, std::size_t count, const Before& before) {
  if (strategies.size() <= count) return;
  std::ranges::stable_sort(strategies, before, &Strategy::payoff);
  strategies.erase(strategies.begin() + static_cast<std::ptrdiff_t>(count), strategies.end());
}

}  // namespace

Match::Match(Neighbours& neighbours, Pool& pool, const Contender& best, Random& random,
             Budget& budget)
    : neighbours_(neighbours),
      level_(neighbours.level()),
      pool_(pool),
      random_(random),
      slack_(5e-4 * level_.units.unroot(best.threat.regret)),
      // The game's value is below the plan's regret, and so is the best tangent's.
      tangent_(level_.units, 1 - 0.7 * (1 - best.threat.tangent.ratio)),
      mixture_{{pool.add(cut_of(neighbours, {best.threat.rival, tangent_}, budget)), 0.5},
               {pool.add(cut_of(neighbours, {best.sites, tangent_}, budget)), 0.5}} {
  // Any plan is far from the threat or from this plan. For a sum and the best plan for the middle
  // scenario, this first mixture already proves half of that plan's regret.
  const double total = level_.units.unroot(best.threat.regret);
  plans_.push_back(played_plan({best.sites, total / 2}, budget));
  cuts_.push_back({mixture_[0].cut, total});
}

const Sites& Match::reply() const {
  return std::ranges::min_element(plans_, {}, &PlayedPlan::payoff)->sites;
}

double Match::payoff(const Cut& cut, const Field& plan, Budget& budget) const {
  budget.spend(30 + 5 * static_cast<double>(plan.size()));
  return total(plan, cut.term(level_));
}

Match::PlayedPlan Match::played_plan(const median::Choice& choice, Budget& budget) {
  return {choice.sites, neighbours_.costs_to(choice.sites, budget), choice.value};
}

Match::PlayedCut Match::played_cut(const median::Choice& choice, Budget& budget) {
  return {pool_.add(cut_of(neighbours_, {choice.sites, tangent_}, budget)),
          -choice.value * tangent_.factor};
}

median::Choice Match::best_plan(const Table& defence, std::size_t patience, Budget& budget) {
  return median::improve(defence, reply(), patience, random_, budget);
}

median::Choice Match::best_rival(const Table& offence, std::size_t patience, Budget& budget) {
  const Sites& start = std::ranges::max_element(cuts_, {}, &PlayedCut::payoff)->cut->rival;
  return median::improve(offence, start, patience, random_, budget);
}

// A search can miss the best reply and so flatter a mixture. Every later plan therefore tests the
// strongest one again.
void Match::keep_if_stronger(const Mixture& mixture, const PlayedPlan& reply, Budget& budget) {
  double against_strongest = 0;
  for (const Share& share : mixture_) {
    against_strongest += share.weight * payoff(*share.cut, reply.costs, budget);
  }
  strength_ = std::min(strength_, against_strongest);
  if (reply.payoff < strength_) return;
  strength_ = reply.payoff;
  mixture_ = mixture;
}

// The best tangent for a norm is the one at the two sums' averages over the match.
void Match::drift_tangent(const Cut& cut, double weight, Budget& budget) {
  if (!level_.units.objective().takes_root()) return;
  const Field& plan = plans_[random_.below(plans_.size())].costs;
  const Duel met =
      duel_at(level_, plan, neighbours_.costs_to(cut.rival, budget), tangent_.slope, budget);
  average_duel_.plan_sum += weight * (met.plan_sum - average_duel_.plan_sum);
  average_duel_.rival_sum += weight * (met.rival_sum - average_duel_.rival_sum);
  if (average_duel_.rival_sum < average_duel_.plan_sum) {
    tangent_ = Tangent::at(level_.units, average_duel_.plan_sum, average_duel_.rival_sum);
  }
}

void Match::play_fictitiously(std::size_t rounds, Budget& budget) {
  const std::size_t remembered = std::min<std::size_t>(pool_.capacity() / 2, 64);
  // A copy keeps the tables' shape while the original lists grow.
  const Neighbours lists = neighbours_;
  const Table& base = lists.table();
  Table defence = defence_table(level_, base, mixture_, budget);
  const Term first = attack_term(level_, plans_[0].costs, tangent_.slope);
  Table offence = transformed(base, {&first, 1}, budget);
  Field farthest = plans_[0].costs;
  Mixture average = mixture_;
  for (std::size_t round = 1; round <= rounds && !budget.exhausted(); ++round) {
    const double weight = 2.0 / (static_cast<double>(round) + 3);
    const PlayedPlan plan = played_plan(best_plan(defence, 2, budget), budget);
    keep_if_stronger(average, plan, budget);
    const Term against_plan = attack_term(level_, plan.costs, tangent_.slope, weight);
    blend(offence, 1 - weight, base, {&against_plan, 1}, budget);
    for (PlayedCut& other : cuts_) {
      other.payoff += weight * (payoff(*other.cut, plan.costs, budget) - other.payoff);
    }
    if (std::ranges::find(plans_, plan.sites, &PlayedPlan::sites) == plans_.end()) {
      plans_.push_back(plan);
    }
    keep_best(plans_, remembered, std::less());

    const PlayedCut counter = played_cut(best_rival(offence, 2, budget), budget);
    const Term against_rival = counter.cut->term(level_, weight);
    blend(defence, 1 - weight, base, {&against_rival, 1}, budget);
    for (PlayedPlan& other : plans_) {
      other.payoff += weight * (payoff(*counter.cut, other.costs, budget) - other.payoff);
    }
    if (std::ranges::find(cuts_, counter.cut, &PlayedCut::cut) == cuts_.end()) {
      cuts_.push_back(counter);
    }
    keep_best(cuts_, remembered, std::greater());

    mix_in(average, counter.cut, weight);
    if (average.size() > pool_.capacity()) average = heaviest(average, pool_.capacity() * 7 / 8);
    drift_tangent(*counter.cut, weight, budget);
  }
  for (const PlayedPlan& plan : plans_) {
    for (std::size_t block = 0; block < farthest.size(); ++block) {
      raise_to(farthest[block], plan.costs[block]);
    }
  }
  if (!budget.context().stopped_by_clock()) neighbours_.cover(farthest, level_.high, budget);
}

void Match::play_exactly(Budget& budget) {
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
  std::size_t patience = 2;
  while (std::max(cuts_.size(), plans_.size()) < pool_.capacity()) {
    enter_new_strategies();
    const std::optional<lp::Equilibrium> balance = game.solve(budget);
    if (!balance) return;
    Mixture mixture;
    Vector<Term> terms;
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
      terms.push_back(
          attack_term(level_, plans_[column].costs, tangent_.slope, balance->columns[column]));
    }
    mixture = heaviest(std::move(mixture), cuts_.size());

    const Table& base = neighbours_.table();
    PlayedPlan plan = played_plan(
        best_plan(defence_table(level_, base, mixture, budget), patience, budget), budget);
    PlayedCut counter =
        played_cut(best_rival(transformed(base, terms, budget), patience, budget), budget);
    if (budget.exhausted()) return;
    const bool new_plan = plan.payoff < balance->value - slack_ &&
                          std::ranges::find(plans_, plan.sites, &PlayedPlan::sites) == plans_.end();
    const bool new_cut = counter.payoff > balance->value + slack_ &&
                         std::ranges::find(cuts_, counter.cut, &PlayedCut::cut) == cuts_.end();

    keep_if_stronger(mixture, plan, budget);
    if (!new_plan && !new_cut && patience >= thorough_patience(level_)) return;
    patience = new_plan || new_cut ? 2 : thorough_patience(level_);
    neighbours_.cover(plan.costs, level_.high, budget);
    if (new_plan) plans_.push_back(std::move(plan));
    if (new_cut) cuts_.push_back(std::move(counter));
  }
}

}  // namespace univclust::regret
