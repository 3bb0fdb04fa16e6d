#include "kernel/relaxation.hpp"

#include <algorithm>
#include <utility>

#include "kernel/region_branching.hpp"
#include "kernel/usage_branching.hpp"

namespace univclust::kernel {

// With one slot, the caps are the best prices there are.
Relaxation::Relaxation(const Table& table, Pricing start, Budget& budget)
    : table_(table),
      proof_(table, table.rule.most == 1 ? Field(table.caps) : std::move(start.prices), budget),
      usage_(suits_saddle() ? std::move(start.usage) : BySite<double>()),
      phase_(!suits_saddle()  ? Phase::polishing
             : usage_.empty() ? Phase::approaching
                              : Phase::balancing) {}

bool Relaxation::settle(double target, double enough, Budget& budget) {
  const auto step_until = [&](double least_progress) {
    return proof_.tighten({target, enough, kBranching.root_patience, least_progress}, budget);
  };
  if (phase_ == Phase::approaching) {
    if (step_until(kRelaxing.handover_progress)) return true;
    usage_ = proof_.usage();
    phase_ = Phase::balancing;
  }
  if (phase_ == Phase::balancing) {
    if (!saddle_) saddle_.emplace(table_, proof_.prices(), usage_, budget);
    const double goal = std::min(target, enough);
    if (balance(goal, budget)) return true;
    const bool polishing_helps = is_nearly_whole(*saddle_, goal);
    saddle_.reset();
    phase_ = Phase::polishing;
    if (!polishing_helps) return false;
  }
  return step_until(kBranching.root_progress);
}

// Returns whether it was the budget that stopped it.
bool Relaxation::balance(double goal, Budget& budget) {
  bool going = true;
  while (going && !budget.exhausted()) {
    saddle_->run_round(budget);
    const double bound = saddle_->bound();
    going = bound < goal;
    if (++rounds_ % kRelaxing.patience != 0) continue;
    if (milestone_ > -kInfinity &&
        bound - milestone_ <= kRelaxing.least_progress * (goal - milestone_))
      going = false;
    milestone_ = bound;
  }
  adopt(*saddle_, budget);
  return going;
}

void Relaxation::adopt(const Saddle& saddle, Budget& budget) {
  usage_ = saddle.usage();
  if (saddle.bound() > proof_.bound()) proof_ = Lagrangian(table_, saddle.prices(), budget);
}

// Then most of what the bound lacks is in the last digits of the prices.
bool Relaxation::is_nearly_whole(const Saddle& saddle, double goal) const {
  return goal - saddle.estimate() < kRelaxing.whole_share * (goal - proof_.bound());
}

void Relaxation::tighten_node(double target, double enough, Budget& budget) {
  if (!usage_.empty() && proof_.bound() < enough) {
    Saddle saddle(table_, proof_.prices(), usage_, budget);
    for (int round = 0;
         saddle.bound() < enough && !budget.exhausted() &&
         round < (saddle.estimate() < enough ? kRelaxing.node_rounds : kRelaxing.most_node_rounds);
         ++round) {
      saddle.run_round(budget);
    }
    adopt(saddle, budget);
    if (!is_nearly_whole(saddle, target)) return;
  }
  proof_.tighten({target, enough, kBranching.node_patience, kBranching.node_progress}, budget);
}

Sites Relaxation::favourites() const {
  return usage_.empty() ? proof_.favourites() : table_.rule.best_choice(table_.sites, usage_);
}

void Relaxation::choose_branch(bool by_regions, SiteStates& states, Regions& regions,
                               NodeOutcome& outcome, Budget& budget) const {
  if (!by_regions) {
    outcome.branch_site = proof_.branch_site(states);
  } else if (usage_.empty() ||
             !branch_by_usage(table_, proof_.prices(), usage_, states, regions, outcome, budget)) {
    branch_on_region(table_, Field(table_.block_count(), Lanes::all(1)),
                     table_.rule.best_choice(table_.sites, proof_.gains()), proof_.usage(), states,
                     regions, outcome, budget);
  }
}

}  // namespace univclust::kernel
