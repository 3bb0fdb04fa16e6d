#include "regret/mixed_rival.hpp"

#include <algorithm>
#include <utility>

#include "lp/game.hpp"
#include "median/prover.hpp"

namespace univclust::regret {
namespace {

struct PlayedPlan {
  Sites sites;
  Field costs;
};

// The two sides' searches for best replies, and what they have played.
class Match {
 public:
  Match(Neighbours& neighbours, Pool& pool, const Contender& best, Random& random, Budget& budget)
      : neighbours_(neighbours),
        level_(neighbours.level()),
        pool_(pool),
        random_(random),
        plan_(best.sites),
        rival_(best.threat.rival),
        tangent_(best.threat.tangent),
        mixture_{{pool.add(cut_of(neighbours, best.threat, budget)), 1}} {
    remember(plan_, budget);
  }

  const Mixture& mixture() const { return mixture_; }
  const Sites& plan() const { return plan_; }

  // Fictitious play: each side replies to the average of the other's replies, recent ones weighing
  // more. An average is one table, updated in one pass, and it converges in every region at once.
  void play_fictitiously(std::size_t rounds, Budget& budget) {
    const Neighbours lists = neighbours_;
    const Table& base = lists.table();
    Table defence = defence_table(level_, base, mixture_, budget);
    const Term first = attack_term(level_, plans_[0].costs, tangent_.slope);
    Table offence = transformed(base, {&first, 1}, budget);
    for (std::size_t round = 1; round <= rounds && !budget.exhausted(); ++round) {
      const double weight = 2.0 / (static_cast<double>(round) + 3);
      const median::Choice reply = median::improve(defence, plan_, 2, random_, budget);
      plan_ = reply.sites;
      const Term against_plan =
          attack_term(level_, remember(plan_, budget).costs, tangent_.slope, weight);
      blend(offence, 1 - weight, base, {&against_plan, 1}, budget);

      const median::Choice counter = median::improve(offence, rival_, 2, random_, budget);
      const CutPointer cut = cut_for(counter.sites, weight, budget);
      mix_in(mixture_, cut, weight);
      if (mixture_.size() > 2 * pool_.capacity()) mixture_ = heaviest(mixture_, pool_.capacity());
      const Term against_rival = cut->term(level_, weight);
      blend(defence, 1 - weight, base, {&against_rival, 1}, budget);
      if (reply.value >= -counter.value * tangent_.factor * (1 - 1e-4) && round >= 8) break;
    }
  }

  // Solves the game among the strategies played so far exactly, adds each side's best reply to the
  // other's optimal mixture, and repeats until neither has one.
  void play_exactly(std::size_t most_strategies, Budget& budget) {
    lp::Game game;
    Vector<CutPointer> rows;
    Vector<PlayedPlan> columns;
    const auto payoff = [&](const Cut& cut, const PlayedPlan& plan) {
      budget.spend(30 + 5 * static_cast<double>(level_.block_count()));
      return total(plan.costs, cut.term(level_));
    };
    const auto add_row = [&](const CutPointer& cut) {
      Vector<double> payoffs;
      for (const PlayedPlan& plan : columns) payoffs.push_back(payoff(*cut, plan));
      game.add_row(payoffs);
      rows.push_back(cut);
    };
    const auto add_column = [&](const PlayedPlan& plan) {
      Vector<double> payoffs;
      for (const CutPointer& cut : rows) payoffs.push_back(payoff(*cut, plan));
      game.add_column(payoffs);
      columns.push_back(plan);
    };
    double best_value = reply_to(mixture_, budget).value;
    for (const Share& share : heaviest(mixture_, most_strategies / 4)) add_row(share.cut);
    for (const PlayedPlan& plan :
         std::span(plans_).last(std::min(plans_.size(), most_strategies / 4)))
      add_column(plan);

    while (std::max(rows.size(), columns.size()) < most_strategies) {
      const std::optional<lp::Equilibrium> balance = game.solve(budget);
      if (!balance) return;
      Mixture mixture;
      for (std::size_t row = 0; row < rows.size(); ++row)
        mixture.push_back({rows[row], balance->rows[row]});
      mixture = heaviest(std::move(mixture), rows.size());
      const median::Choice reply = reply_to(mixture, budget);
      if (budget.exhausted()) return;
      if (reply.value > best_value) {
        best_value = reply.value;
        mixture_ = mixture;
      }
      Vector<Term> terms;
      for (std::size_t column = 0; column < columns.size(); ++column) {
        if (balance->columns[column] <= 0) continue;
        terms.push_back(
            attack_term(level_, columns[column].costs, tangent_.slope, balance->columns[column]));
      }
      const median::Choice counter = median::improve(
          transformed(neighbours_.table(), terms, budget), rival_, 8, random_, budget);
      const double slack = 1e-4 * std::abs(balance->value);
      const bool plan_gains = reply.value < balance->value - slack;
      const bool rival_gains = -counter.value * tangent_.factor > balance->value + slack;
      if (!plan_gains && !rival_gains) return;
      if (plan_gains) add_column(remember(reply.sites, budget));
      if (rival_gains) add_row(cut_for(counter.sites, 0, budget));
    }
  }

 private:
  const PlayedPlan& remember(const Sites& sites, Budget& budget) {
    if (plans_.size() >= pool_.capacity() / 2) plans_.erase(plans_.begin());
    plans_.push_back({sites, neighbours_.costs_to(sites, budget)});
    neighbours_.cover(plans_.back().costs, level_.high, budget);
    return plans_.back();
  }

  median::Choice reply_to(const Mixture& mixture, Budget& budget) {
    median::Choice reply = median::improve(
        defence_table(level_, neighbours_.table(), mixture, budget), plan_, 8, random_, budget);
    plan_ = reply.sites;
    return reply;
  }

  // The best tangent for a norm is the one at the two sums' averages, so it drifts toward that.
  CutPointer cut_for(const Sites& rival, double drift, Budget& budget) {
    rival_ = rival;
    Field costs = neighbours_.costs_to(rival, budget);
    if (level_.units.objective().takes_root() && drift > 0) {
      const Field& plan = plans_[random_.below(plans_.size())].costs;
      const Duel met = duel_at(level_, plan, costs, tangent_.slope, budget);
      plan_sum_ += drift * (met.plan_sum - plan_sum_);
      rival_sum_ += drift * (met.rival_sum - rival_sum_);
      if (rival_sum_ < plan_sum_) tangent_ = Tangent::at(level_.units, plan_sum_, rival_sum_);
    }
    return pool_.add(std::make_shared<const Cut>(rival, tangent_, std::move(costs)));
  }

  Neighbours& neighbours_;
  const Level& level_;
  Pool& pool_;
  Random& random_;
  Sites plan_;
  Sites rival_;
  Tangent tangent_;
  double plan_sum_ = 0;
  double rival_sum_ = 0;
  Mixture mixture_;
  Vector<PlayedPlan> plans_;
};

}  // namespace

double min_regret_from(const Units& units, double table_bound) {
  return units.root(std::max(0.0, table_bound - Units::kUnderflow));
}

MixedRival mix_rivals(Neighbours& neighbours, Pool& pool, const Contender& best,
                      std::size_t most_cuts, Random& random, Budget& budget) {
  const Level& level = neighbours.level();
  Match match(neighbours, pool, best, random, budget);
  Budget playing = budget.part(0.75 * budget.left());
  match.play_fictitiously(std::min<std::size_t>(4 * level.site_count(), 1000), playing);
  if (!playing.exhausted() && 1) match.play_exactly(pool.capacity(), playing);

  MixedRival mixed{heaviest(match.mixture(), most_cuts)};
  mixed.converged = !playing.exhausted();
  if (budget.context().stopped_by_clock()) return mixed;
  const Table table = defence_table(level, neighbours.table(), mixed.mixture, budget);
  Budget proving = budget.part(kInfinity);
  median::Choice reply = median::descend(table, match.plan(), proving);
  const median::Goal goal{1e-4 * std::abs(reply.value)};
  median::Prover prover(table, std::move(reply), goal, {}, proving);
  prover.settle_root(proving);
  mixed.bound = min_regret_from(level.units, prover.bound());
  mixed.prices = prover.prices();
  return mixed;
}

}  // namespace univclust::regret
