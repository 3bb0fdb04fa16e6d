#include "regret/schedule/guided_tree.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kernel/branch_and_bound.hpp"
#include "kernel/region_branching.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

// A node's prices, and how the two levels differed at the last scan on the way to it.
struct Guide {
  kernel::Pricing pricing;
  BySite<double> extra_gains;  // on the full level
  double extra_prices = 0;
};

// Its bound is what the coarse level foresees, and no proof.
using GuidedNode = kernel::Node<Guide>;

// What it prunes is proved.
struct GuidedExpansion : kernel::NodeOutcome {
  kernel::Choice best;
};

// What a batch of nodes is to show.
struct Demands {
  double best;
  double enough;
  double margin;  // by which the coarse level should clear `enough`, as scans prove less
  bool may_branch;
};

double gain_of(std::span<const Site> sites, const BySite<double>& gains) {
  double sum = 0;
  for (const Site site : sites) sum += gains[site];
  return sum;
}

class GuidedExpander {
 public:
  GuidedExpander(const GuidedProblem& task, const Table& table, const Demands& demands,
                 GuidedNode& node, Budget& budget)
      : task_(task),
        table_(table),
        demands_(demands),
        node_(node),
        budget_(budget),
        guide_(*node.warm_start),
        part_(kernel::node_table(table, node.states, node.regions, budget)),
        open_(sites_in(node.states, SiteState::open)) {}

  GuidedExpansion run() {
    if (!part_.rule.has_choice_among(part_.sites)) return {};
    if (part_.rule.leaves_one_choice_among(part_.sites)) {
      expansion_.prune(offer(part_.rule.first_choice(part_.sites, part_.site_count)));
    } else {
      bound_node();
    }
    return std::move(expansion_);
  }

  struct Survey {
    double proved = -kInfinity;
    double loss = 0;  // of the last scan, against what was foreseen
  };
  // For the root: scans until the two levels agree as well as they will.
  Survey survey() {
    Survey survey;
    for (int scans = 0; scans < kGuided.most_scans && !budget_.exhausted(); ++scans) {
      const kernel::Relaxation relaxation = price();
      const double foreseen = relaxation.proof().bound() + shift();
      const double proved = scan(relaxation);
      survey = {std::max(survey.proved, proved), std::max(0.0, foreseen - proved)};
    }
    node_.warm_start = std::make_shared<const Guide>(guide_);
    return survey;
  }

 private:
  Sites with_open(const Sites& rest) const {
    Sites choice = open_;
    choice.insert(choice.end(), rest.begin(), rest.end());
    std::ranges::sort(choice);
    return choice;
  }

  double offer(const Sites& rest) {
    Sites choice = with_open(rest);
    const double total = task_.total_of(choice, budget_);
    if (total < expansion_.best.value) expansion_.best = {std::move(choice), total};
    return total;
  }

  // What turns a total of the coarse node into one of the full level.
  double shift() const { return guide_.extra_prices - gain_of(open_, guide_.extra_gains); }
  double aim() const { return demands_.enough + demands_.margin; }

  // The relaxation reads opening costs by themselves, so they can carry the extra gains.
  kernel::Relaxation price() {
    part_.opening = BySite<double>(part_.site_count);
    for (const Site site : part_.sites)
      part_.opening[site] = table_.opening_of({&site, 1}) - guide_.extra_gains[site];
    kernel::Relaxation relaxation(part_, guide_.pricing, budget_);
    relaxation.tighten_node(std::max(demands_.best, aim()) - shift(), aim() - shift(), budget_);
    guide_.pricing = relaxation.pricing();
    part_.opening = table_.opening;
    return relaxation;
  }

  // What the prices prove on the full level, which is nothing if the clock stops the scan.
  double scan(const kernel::Relaxation& relaxation) {
    kernel::Pricing anchored = guide_.pricing;
    for (std::size_t at = 0; at < open_.size() && !anchored.usage.empty(); ++at)
      anchored.usage[open_[at]] = 1;
    kernel::PricedProblem priced;
    price_on(task_.full, task_.coarse, task_.lists, task_.problem, anchored,
             with_open(relaxation.favourites()), priced, budget_);
    const Vector<kernel::ScanBound> scanned =
        kernel::scan_bounds(task_.full, {&priced, 1}, nullptr, budget_, {&node_.states});
    if (scanned.empty()) return -kInfinity;

    const auto& [prices, gains] = scanned.front();
    const BySite<double>& foreseen = relaxation.proof().gains();
    guide_.extra_prices = prices - relaxation.proof().bound() -
                          gain_of(part_.rule.best_choice(part_.sites, foreseen), foreseen);
    for (const Site site : part_.sites) guide_.extra_gains[site] += gains[site] - foreseen[site];
    for (const Site site : open_) guide_.extra_gains[site] = gains[site];
    return prices - gain_of(with_open(part_.rule.best_choice(part_.sites, gains)), gains);
  }

  // Only a node that may be ruled out, or that must be the last of its line, is worth a scan.
  void bound_node() {
    double proved = -kInfinity;
    for (int scans = 0;; ++scans) {
      const kernel::Relaxation relaxation = price();
      node_.bound = relaxation.proof().bound() + shift();
      // The tree would take a node that overflowed for one that is ruled out.
      if (!std::isfinite(node_.bound)) node_.bound = -kInfinity;
      const bool hopeless = node_.bound < demands_.enough + (scans == 0 ? demands_.margin : 0);
      if (demands_.may_branch && (hopeless || scans == kGuided.most_scans))
        return branch(relaxation);
      proved = std::max(proved, scan(relaxation));
      if (proved >= demands_.enough || budget_.context().stopped_by_clock() ||
          (!demands_.may_branch && scans + 1 == kGuided.most_scans))
        return expansion_.prune(proved);
    }
  }

  void branch(const kernel::Relaxation& relaxation) {
    node_.warm_start = std::make_shared<const Guide>(guide_);
    const kernel::Choice found = kernel::descend(part_, relaxation.favourites(), budget_);
    if (found.value + shift() - gain_of(found.sites, guide_.extra_gains) <
        demands_.best + demands_.margin)
      offer(found.sites);
    relaxation.choose_branch(table_.rule.is_plain(), node_.states, node_.regions, expansion_,
                             budget_);
  }

  const GuidedProblem& task_;
  const Table& table_;
  const Demands& demands_;
  GuidedNode& node_;
  Budget& budget_;
  Guide guide_;
  Table part_;
  Sites open_;
  GuidedExpansion expansion_;
};

class GuidedTree {
 public:
  GuidedTree(const GuidedProblem& task, Budget& budget)
      : task_(task),
        budget_(budget),
        table_(transformed(task.lists, task.problem.terms, budget)),
        tree_(kernel::node_capacity(table_, budget.context())),
        best_{*task.problem.choice, task.total_of(*task.problem.choice, budget)} {}

  GuidedBound run() {
    GuidedNode root = priced_root();
    const double before = budget_.spent();
    const auto [proved, loss] =
        GuidedExpander(task_, table_, {best_.value, best_.value, 0, false}, root, budget_).survey();
    root_bound_ = proved;
    loss_ = loss;
    proof_work_ = kGuided.proof_share * (budget_.spent() - before);
    double bound = root_bound_;
    if (bound < enough() && !budget_.exhausted()) {
      tree_.push(std::move(root));
      grow();
      if (tree_.empty()) bound = std::max(bound, tree_.bound());
    }
    return {std::min(bound, best_.value), best_, bound < enough()};
  }

 private:
  void offer(kernel::Choice choice) {
    if (choice.value < best_.value) best_ = std::move(choice);
  }

  double enough() const {
    return std::min(task_.enough(best_.value), best_.value - kGuided.least_slack * loss_);
  }

  GuidedNode priced_root() {
    kernel::BranchAndBound solver(table_, kernel::descend(table_, best_.sites, budget_), {},
                                  *task_.problem.pricing, budget_);
    solver.settle_root(budget_);
    offer({solver.best().sites, task_.total_of(solver.best().sites, budget_)});
    const double extra = best_.value - kernel::evaluate(table_, best_.sites, budget_).value;
    return {-kInfinity, SiteStates(table_.site_count, SiteState::free),
            std::make_shared<const Guide>(
                Guide{solver.pricing(), BySite<double>(table_.site_count), extra})};
  }

  // Every node that is left at the end must still be proved, so the work for that is kept back.
  bool is_worth_growing(double nodes, double spent) const {
    const double committed = spent + static_cast<double>(tree_.size()) * proof_work_;
    if (committed >= budget_.left()) return false;
    if (nodes < kGuided.trial_nodes) return true;
    const double come = (tree_.bound() - root_bound_) / (enough() - root_bound_);
    return come >=
           kGuided.least_pace * std::log2(nodes) / std::log2(nodes * budget_.left() / committed);
  }

  // Once the tree stops growing, its nodes need prove no more than the lowest of them can.
  void grow() {
    Budget unlimited(budget_.context());
    std::optional<double> reachable;
    double nodes = 0;
    while (!tree_.empty() && !unlimited.exhausted()) {
      if (!reachable && !is_worth_growing(nodes, unlimited.spent()))
        reachable = tree_.bound() - loss_;
      if (reachable && *reachable <= root_bound_) break;
      const Demands demands{best_.value, std::min(enough(), reachable.value_or(kInfinity)), loss_,
                            !reachable};
      tree_.expand_batch(
          std::min(kGuided.nodes_at_once, kernel::nodes_at_once(table_, budget_.context())),
          kInfinity, unlimited, [](std::size_t /*nodes*/) { return kInfinity; },
          [&](GuidedNode& node, Budget& own) {
            return GuidedExpander(task_, table_, demands, node, own).run();
          },
          [&](const GuidedNode& /*node*/, GuidedExpansion& expansion) -> kernel::NodeOutcome {
            ++nodes;
            offer(std::move(expansion.best));
            return expansion;
          });
    }
    budget_.spend(unlimited.spent());
  }

  const GuidedProblem& task_;
  Budget& budget_;
  Table table_;
  kernel::SearchTree<Guide> tree_;
  kernel::Choice best_;
  double root_bound_ = -kInfinity;
  double loss_ = 0;        // what a scan proves less than was foreseen
  double proof_work_ = 0;  // for one node
};

}  // namespace

GuidedBound bound_by_guided_tree(const GuidedProblem& task, Budget& budget) {
  return GuidedTree(task, budget).run();
}

}  // namespace univclust::regret
