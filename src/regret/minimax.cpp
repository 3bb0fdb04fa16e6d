#include "regret/minimax.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "median/prover.hpp"

namespace univclust::regret {

Minimax::Minimax(Neighbours neighbours, const Vector<Sites>& starts, const AuditGoal& goal,
                 std::size_t most_cuts, std::uint64_t seed, Budget& budget)
    : neighbours_(std::move(neighbours)),
      goal_(goal),
      most_cuts_(most_cuts),
      random_(seed),
      pool_(neighbours_.level(), budget.context()),
      leader_{starts.front(), {starts.front(), Tangent(units(), 0.5)}},
      plan_(leader_.sites),
      verdict_{leader_.threat} {
  pool_.add(cut_of(neighbours_, leader_.threat, budget));
  double least = kInfinity;
  for (const Sites& start : starts) {
    Contender contender = challenge(neighbours_, pool_, start, least, random_, budget);
    if (contender.threat.regret >= least) continue;
    least = contender.threat.regret;
    leader_ = std::move(contender);
    if (budget.exhausted()) break;
  }
  plan_ = leader_.sites;
  verdict_.threat = leader_.threat;
}

double Minimax::enough() const {
  return median::cutoff_below(verdict_.upper, 2 * verdict_.tolerance, goal_.grain);
}

double Minimax::min_regret_lower() const {
  const double by_tree = tree_ ? min_regret_from(units(), tree_->bound()) : 0;
  return std::min(verdict_.upper, median::round_up(std::max(mixed_.bound, by_tree), goal_.grain));
}

void Minimax::run_round(Budget& budget) {
  const double work = budget.left();
  // A first upper bound, in case the clock stops the search.
  if (verdict_.samples.empty()) {
    budget.context().enter_phase("bounding the plan's regret");
    Budget share = budget.part(0.2 * work);
    put_on_trial(leader_, kInfinity, share);
  }
  if (finished()) return;
  budget.context().enter_phase("searching for plans and rivals");
  search_and_mix(budget);

  budget.context().enter_phase("bounding the plan's regret");
  Budget share = budget.part(std::max(0.1 * work, budget.left() / 2));
  put_on_trial(leader_, kInfinity, share);
  if (leader_.sites != plan_) put_on_trial({plan_, verdict_.threat}, kInfinity, share);
  if (!goal_.branch || !mixture_converged_ || finished()) return;
  budget.context().enter_phase("bounding the minimum regret");
  branch(budget);
}

// Two independent tasks. The second finds a mixture of rivals until that has converged, and then
// searches too.
void Minimax::search_and_mix(Budget& budget) {
  struct Task {
    Neighbours neighbours;
    Pool pool;
    Contender leader;
    Random random;
  };
  Vector<Task> tasks;
  while (tasks.size() < 2) tasks.push_back({neighbours_, pool_, leader_, Random(random_.next())});
  // Once the tree is under way, a search that keeps failing gives way to it.
  const double share = !mixture_converged_ ? 0.42 : std::ldexp(0.25, -std::min(idle_searches_, 3));
  budget.in_parallel(tasks.size(), share * budget.left(), [&](std::size_t at, Budget& own) {
    Task& task = tasks[at];
    if (at == 1 && !mixture_converged_) {
      MixedRival mixed = mix_rivals(task.neighbours, task.pool, task.leader, most_cuts_,
                                    goal_.branch, task.random, own);
      mixture_converged_ = mixed.converged;
      if (mixed.bound >= mixed_.bound) mixed_ = std::move(mixed);
      return;
    }
    search_plans(task.neighbours, task.pool, task.leader, task.random, own);
  });

  ++idle_searches_;
  for (Task& task : tasks) {
    if (task.neighbours.table().rows.size() > neighbours_.table().rows.size()) {
      neighbours_ = task.neighbours;
    }
    if (task.leader.threat.regret >= leader_.threat.regret) continue;
    leader_ = std::move(task.leader);
    idle_searches_ = 0;
  }
  for (std::size_t position = pool_.capacity(); position-- > 0;) {
    for (const Task& task : tasks) {
      if (position < task.pool.cuts().size()) pool_.add(task.pool.cuts()[position]);
    }
  }
  budget.spend(4.0 * static_cast<double>(pool_.cuts().size() * pool_.cuts().size()));
}

double Minimax::put_on_trial(Contender contender, double violated_above, Budget& budget) {
  const bool adopted = contender.sites == plan_;
  Verdict verdict = adopted ? verdict_ : Verdict{contender.threat};
  if (contender.threat.regret > verdict.threat.regret) verdict.threat = contender.threat;
  AuditGoal goal = goal_;
  goal.violated_above = adopted ? kInfinity : std::min(violated_above, verdict_.upper);
  audit(neighbours_, neighbours_.costs_to(contender.sites, budget), goal, verdict, budget);
  pool_.add(cut_of(neighbours_, verdict.threat, budget));

  const double lower = verdict.threat.regret;
  if (contender.sites == leader_.sites) leader_.threat = verdict.threat;
  if (adopted || verdict.upper < verdict_.upper) {
    plan_ = std::move(contender.sites);
    verdict_ = std::move(verdict);
  }
  if (verdict_.threat.regret < leader_.threat.regret) leader_ = {plan_, verdict_.threat};
  return lower;
}

double Minimax::examine(Sites plan, Budget& budget) {
  const double total =
      pool_.refute(neighbours_.costs_to(plan, budget), units().unroot(enough()), budget);
  if (total > -kInfinity) return total;
  Contender contender = challenge(neighbours_, pool_, std::move(plan), enough(), random_, budget);
  double regret = contender.threat.regret;
  if (regret < enough()) regret = put_on_trial(std::move(contender), enough(), budget);
  return units().unroot(regret);
}

void Minimax::branch(Budget& budget) {
  if (!tree_) {
    const Table& table = neighbours_.table();
    tree_.emplace(median::node_capacity(table, budget.context()));
    tree_->push({units().unroot(mixed_.bound), Vector<SiteState>(table.site_count, SiteState::free),
                 std::make_shared<const PlanHint>(PlanHint{mixed_.mixture, mixed_.prices})});
  }
  while (!finished() && !budget.exhausted()) {
    const double cutoff = units().unroot(enough());
    Vector<PlanNode> nodes =
        tree_->take(median::nodes_at_once(neighbours_.table(), budget.context()), cutoff);
    Vector<PlanExpansion> expansions(nodes.size());
    budget.in_parallel(nodes.size(), budget.left(), [&](std::size_t at, Budget& own) {
      expansions[at] = expand_plans(neighbours_, pool_, cutoff, nodes[at], own);
    });
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      PlanExpansion& expansion = expansions[at];
      for (const CutPointer& cut : expansion.useful_cuts) pool_.add(cut);
      double survivors_bound = kInfinity;
      for (Sites& plan : expansion.survivors) {
        survivors_bound = std::min(
            survivors_bound, budget.exhausted() ? -kInfinity : examine(std::move(plan), budget));
      }
      tree_->discard(expansion.discarded);
      if (expansion.branch_site) {
        tree_->branch(std::move(nodes[at]), *expansion.branch_site);
      } else if (survivors_bound < units().unroot(enough()) && budget.exhausted()) {
        tree_->push(std::move(nodes[at]));
      } else {
        tree_->discard(std::max(nodes[at].bound, survivors_bound));
      }
    }
  }
}

}  // namespace univclust::regret
