#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>

#include <tuple>
#include <utility>

#include "kernel/table.hpp"
#include "kernel/tuning.hpp"
#include "runtime/memory_shares.hpp"

namespace univclust::kernel {

// A set of choices: those that open and close sites as `states` says, and meet the regions.
template <typename WarmStart>
struct Node {
  double bound = -kInfinity;
  SiteStates states;
  std::shared_ptr<const WarmStart> warm_start;  // what the parent learnt
  Regions regions = {};
  std::uint64_t serial = 0;
};

// What became of a node. With neither a branch site nor `interrupted`, nothing is left of it.
struct NodeOutcome {
  double pruned = kInfinity;  // a bound on all the choices that were ruled out
  std::optional<Site> branch_site;
  // One child closes these too, and the other opens at least one of them all. They share the branch
  // site's region, or lie in none.
  Sites substitutes = {};
  bool interrupted = false;  // the node must be taken up again

  void prune(double bound) { pruned = std::min(pruned, bound); }
};

// The open nodes of a branch and bound, and the bound that they and the pruned ones prove. The
// lowest node comes first, which raises that bound fastest. Once `capacity` nodes wait, new ones
// are taken depth first, which needs next to no memory.
template <typename WarmStart>
class SearchTree {
 public:
  using TreeNode = Node<WarmStart>;

  explicit SearchTree(std::size_t capacity) : capacity_(capacity) {}

  std::size_t size() const { return heap_.size() + stack_.size(); }
  bool empty() const { return size() == 0; }

  double bound() const {
    double lowest = heap_.empty() ? pruned_ : std::min(pruned_, heap_.front().bound);
    for (const TreeNode& node : stack_) lowest = std::min(lowest, node.bound);
    return lowest;
  }

  void push(TreeNode node) {
    node.serial = ++serial_;
    if (heap_.size() >= capacity_ || !stack_.empty()) {
      if (stack_.size() > capacity_) node.warm_start = stack_.back().warm_start;
      stack_.push_back(std::move(node));
      return;
    }
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, comes_later);
  }

  // Takes up to `count` nodes whose bounds are below `cutoff`. expand(node, budget) runs on them
  // side by side, each with work_each(nodes) to spend, and must change nothing shared. Then
  // absorb(node, expansion) runs on each in turn, and returns its NodeOutcome.
  template <typename WorkEach, typename Expand, typename Absorb>
  void expand_batch(std::size_t count, double cutoff, Budget& budget, const WorkEach& work_each,
                    const Expand& expand, const Absorb& absorb) {
    Vector<TreeNode> nodes = take(count, cutoff);
    Vector<std::invoke_result_t<Expand, TreeNode&, Budget&>> expansions(nodes.size());
    budget.in_parallel(nodes.size(), work_each(nodes.size()), [&](std::size_t at, Budget& own) {
      expansions[at] = expand(nodes[at], own);
    });
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      const NodeOutcome outcome = absorb(nodes[at], expansions[at]);
      pruned_ = std::min(pruned_, outcome.pruned);
      if (outcome.branch_site) {
        branch(std::move(nodes[at]), *outcome.branch_site, outcome.substitutes);
      } else if (outcome.interrupted) {
        push(std::move(nodes[at]));
      }
    }
  }

 private:
  static bool comes_later(const TreeNode& a, const TreeNode& b) {
    return std::tie(a.bound, b.serial) > std::tie(b.bound, a.serial);
  }

  // A dive takes the half with a site open first, because it ends soonest.
  void branch(TreeNode node, Site first, Sites sites) {
    sites.push_back(first);
    TreeNode without = node;
    for (const Site site : sites) without.states[site] = SiteState::closed;
    push(std::move(without));
    if (sites.size() == 1) {
      node.states[first] = SiteState::open;
    } else {
      node.regions = node.regions.with(sites, node.states.size());
    }
    push(std::move(node));
  }

  Vector<TreeNode> take(std::size_t count, double cutoff) {
    Vector<TreeNode> nodes;
    const bool diving = !stack_.empty();
    Vector<TreeNode>& source = diving ? stack_ : heap_;
    while (nodes.size() < count && !source.empty()) {
      if (!diving) std::ranges::pop_heap(heap_, comes_later);
      TreeNode node = std::move(source.back());
      source.pop_back();
      if (node.bound < cutoff) {
        nodes.push_back(std::move(node));
      } else {
        pruned_ = std::min(pruned_, node.bound);
      }
    }
    return nodes;
  }

  std::size_t capacity_;
  Vector<TreeNode> heap_;
  Vector<TreeNode> stack_;
  double pruned_ = kInfinity;
  std::uint64_t serial_ = 0;
};

// How many nodes of this table may wait in one tree.
inline std::size_t node_capacity(const Table& table, const Context& context) {
  constexpr std::size_t kFixedBytes = 2048;
  return kWaitingNodes.bytes(context) /
         ((1 + sizeof(Regions::Mask) + sizeof(double)) * table.site_count +
          table.block_count() * sizeof(Lanes) + kFixedBytes);
}

// Nodes are expanded this many at a time, whatever the number of threads, so that results repeat.
inline std::size_t nodes_at_once(const Table& table, const Context& context) {
  const double fit =
      static_cast<double>(kExpandedNodes.bytes(context)) / (table.size() * sizeof(Lanes));
  return static_cast<std::size_t>(std::clamp(fit, 1.0, kBranching.most_nodes_at_once));
}

}  // namespace univclust::kernel
