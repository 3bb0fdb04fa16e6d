#include "regret/plan_node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "median/lagrangian.hpp"

namespace univclust::regret {
namespace {

constexpr std::size_t kMostSurvivors = 32;
// Testing this many plans costs about as much as branching on them would.
constexpr std::size_t kMostPlansToTest = 6000;
// A node adapts its parent's mixture for a few rounds, with the cuts that hurt its best plan most.
constexpr int kAdaptRounds = 6;
constexpr std::size_t kFreshCuts = 16;
constexpr std::size_t kInheritedCuts = 12;
// Listing choices costs the square of the slots left, and there are seldom few with more.
constexpr Index kMostSlotsToList = 16;

class NodeExpander {
 public:
  NodeExpander(const Neighbours& neighbours, Pool pool, double enough, PlanNode& node,
               Budget& budget)
      : level_(neighbours.level()),
        pool_(std::move(pool)),
        enough_(enough),
        node_(node),
        budget_(budget),
        open_(node.sites_in(SiteState::open)),
        left_(level_.slots - static_cast<Index>(open_.size())),
        part_(restricted(neighbours.table(), node.states, {}, budget)) {}

  PlanExpansion run() {
    if (left_ == 0 || left_ == part_.sites.size()) {
      test_plan(std::span(part_.sites).first(left_));
    } else if (left_ == 1 && part_.sites.size() <= kMostSurvivors) {
      for (const Index& site : part_.sites) test_plan({&site, 1});
    } else {
      bound_by_mixture();
    }
    const auto& cuts = pool_.cuts();
    expansion_.useful_cuts.assign(cuts.begin(),
                                  cuts.begin() + std::min<std::ptrdiff_t>(4, std::ssize(cuts)));
    return std::move(expansion_);
  }

 private:
  void discard(double bound) { expansion_.discarded = std::min(expansion_.discarded, bound); }

  void add_survivor(std::span<const Index> rest) {
    Sites plan = open_;
    plan.insert(plan.end(), rest.begin(), rest.end());
    std::ranges::sort(plan);
    if (std::ranges::find(expansion_.survivors, plan) == expansion_.survivors.end()) {
      expansion_.survivors.push_back(std::move(plan));
    }
  }

  void test_plan(std::span<const Index> rest) {
    costs_ = part_.caps;
    lower_to_columns(part_, rest, costs_, budget_);
    const double total = pool_.refute(costs_, enough_, budget_);
    if (total >= enough_) return discard(total);
    add_survivor(rest);
  }

  // Fictitious play within the pool, from the parent's mixture. Returns the best reply's total.
  double adapt(Mixture& mixture, Table& defence) {
    Sites start(part_.sites.begin(), part_.sites.begin() + left_);
    median::Choice reply = median::descend(defence, std::move(start), budget_);
    const Vector<Pool::Score> scores = pool_.rank(cheapest(part_, reply.sites, budget_), budget_);
    if (scores.front().total < enough_) add_survivor(reply.sites);
    // Here a share's weight is the cut's average total against the replies.
    Mixture payoffs;
    for (const Pool::Score& score :
         std::span(scores).first(std::min<std::size_t>(scores.size(), kFreshCuts))) {
      payoffs.push_back({pool_.cuts()[score.position], score.total});
    }
    for (const Share& share : mixture) {
      if (std::ranges::find(payoffs, share.cut, &Share::cut) != payoffs.end()) continue;
      payoffs.push_back(
          {share.cut, total(cheapest(part_, reply.sites, budget_), share.cut->term(level_))});
    }

    Mixture trial = mixture;
    double best = reply.value;
    bool best_is_last = true;
    const double aim = enough_ + 0.01 * std::abs(enough_);
    for (int round = 0; round < kAdaptRounds && best < aim && !budget_.exhausted(); ++round) {
      const double weight = 1.0 / (round + kAdaptRounds);
      const CutPointer cut = std::ranges::max_element(payoffs, {}, &Share::weight)->cut;
      mix_in(trial, cut, weight);
      const Term term = cut->term(level_, weight);
      blend(defence, 1 - weight, part_, {&term, 1}, budget_);
      reply = median::descend(defence, std::move(reply.sites), budget_);
      best_is_last = reply.value > best;
      if (best_is_last) {
        best = reply.value;
        mixture = trial;
      }
      const Field costs = cheapest(part_, reply.sites, budget_);
      const double fresh = 2.0 / (round + 3);
      for (Share& payoff : payoffs) {
        payoff.weight += fresh * (total(costs, payoff.cut->term(level_)) - payoff.weight);
      }
      budget_.spend(static_cast<double>(payoffs.size() * (20 + 4 * costs.size())));
    }
    if (!best_is_last) defence = defence_table(level_, part_, mixture, budget_);
    return best;
  }

  void bound_by_mixture() {
    Mixture mixture = node_.hint->mixture;
    Table defence = defence_table(level_, part_, mixture, budget_);
    const double reply = adapt(mixture, defence);
    const bool from_caps = left_ == 1 || node_.hint->prices.empty();
    median::Lagrangian relaxation(defence, left_, from_caps ? defence.caps : node_.hint->prices,
                                  budget_);
    // A node that cannot be ruled out needs its bound only roughly.
    const double close = reply - 0.003 * std::abs(reply);
    relaxation.tighten({reply, reply > enough_ ? enough_ : close, 8, 0.15}, budget_);
    node_.bound = std::max(node_.bound, relaxation.bound());
    if (node_.bound >= enough_) return discard(node_.bound);

    if (left_ <= kMostSlotsToList && test_shortlist(relaxation)) return;
    expansion_.survivors.resize(std::min<std::size_t>(expansion_.survivors.size(), 2));
    node_.hint = std::make_shared<const PlanHint>(
        PlanHint{heaviest(std::move(mixture), kInheritedCuts), relaxation.prices()});
    discard(relaxation.fix_sites(enough_, node_.states).bound);
    const std::size_t to_open = level_.slots - node_.sites_in(SiteState::open).size();
    const Sites free = node_.sites_in(SiteState::free);
    if (to_open > 0 && to_open < free.size()) {
      expansion_.branch_site = relaxation.branch_site(node_.states);
      return;
    }
    Sites rest;
    for (const Index site : part_.sites) {
      if (node_.states[site] == SiteState::open ||
          (to_open > 0 && node_.states[site] == SiteState::free))
        rest.push_back(site);
    }
    test_plan(rest);
  }

  // Tests one by one the plans that the bound leaves, if they are few. Returns whether it did.
  bool test_shortlist(const median::Lagrangian& relaxation) {
    const auto list = relaxation.choices_below(enough_, kMostPlansToTest);
    budget_.spend(10.0 * kMostPlansToTest);
    if (!list) return false;
    for (std::size_t first = 0; first < list->sites.size(); first += left_) {
      test_plan(std::span(list->sites).subspan(first, left_));
      if (expansion_.survivors.size() > kMostSurvivors || budget_.exhausted()) return false;
    }
    discard(list->bound);
    return true;
  }

  const Level& level_;
  Pool pool_;
  double enough_;
  PlanNode& node_;
  Budget& budget_;
  Sites open_;
  Index left_;
  Table part_;
  Field costs_;
  PlanExpansion expansion_;
};

}  // namespace

PlanExpansion expand_plans(const Neighbours& neighbours, Pool pool, double enough, PlanNode& node,
                           Budget& budget) {
  return NodeExpander(neighbours, std::move(pool), enough, node, budget).run();
}

}  // namespace univclust::regret
