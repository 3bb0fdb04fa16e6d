#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>

#include "space/table.hpp"

namespace univclust::median {

// A set of choices: those that open and close sites as `states` says.
template <typename Hint>
struct Node {
  double bound = -kInfinity;
  Vector<SiteState> states;
  std::shared_ptr<const Hint> hint;  // what the parent learnt, as a warm start
  std::uint64_t serial = 0;

  Sites sites_in(SiteState state) const {
    Sites sites;
    for (Index site = 0; site < states.size(); ++site) {
      if (states[site] == state) sites.push_back(site);
    }
    return sites;
  }
};

// The open nodes of a branch and bound, and the bound that they and the discarded ones prove. The
// lowest node comes first, which raises that bound fastest. Once `capacity` nodes wait, new ones
// are taken depth first, which needs next to no memory.
template <typename Hint>
class Frontier {
 public:
  explicit Frontier(std::size_t capacity) : capacity_(capacity) {}

  bool empty() const { return heap_.empty() && stack_.empty(); }

  double bound() const {
    double lowest = heap_.empty() ? discarded_ : std::min(discarded_, heap_.front().bound);
    for (const Node<Hint>& node : stack_) lowest = std::min(lowest, node.bound);
    return lowest;
  }

  // Records choices that need no more attention, none of them below `bound`.
  void discard(double bound) { discarded_ = std::min(discarded_, bound); }

  void push(Node<Hint> node) {
    node.serial = ++serial_;
    if (heap_.size() >= capacity_ || !stack_.empty()) {
      if (stack_.size() > capacity_) node.hint = stack_.back().hint;
      stack_.push_back(std::move(node));
      return;
    }
    heap_.push_back(std::move(node));
    std::ranges::push_heap(heap_, comes_later);
  }

  // Pushes the two halves of a node. A dive takes the one with the site open, which ends soonest.
  void branch(Node<Hint> node, Index site) {
    node.states[site] = SiteState::closed;
    push(node);
    node.states[site] = SiteState::open;
    push(std::move(node));
  }

  // Takes up to `count` nodes whose bounds are below `enough`, discarding the others it meets.
  Vector<Node<Hint>> take(std::size_t count, double enough) {
    Vector<Node<Hint>> nodes;
    const bool diving = !stack_.empty();
    Vector<Node<Hint>>& source = diving ? stack_ : heap_;
    while (nodes.size() < count && !source.empty()) {
      if (!diving) std::ranges::pop_heap(heap_, comes_later);
      Node<Hint> node = std::move(source.back());
      source.pop_back();
      if (node.bound < enough) {
        nodes.push_back(std::move(node));
      } else {
        discard(node.bound);
      }
    }
    return nodes;
  }

 private:
  static bool comes_later(const Node<Hint>& a, const Node<Hint>& b) {
    return std::tie(a.bound, b.serial) > std::tie(b.bound, a.serial);
  }

  std::size_t capacity_;
  Vector<Node<Hint>> heap_;
  Vector<Node<Hint>> stack_;
  double discarded_ = kInfinity;
  std::uint64_t serial_ = 0;
};

// How many nodes of this table fit in the share of the memory limit that one tree may hold.
inline std::size_t node_capacity(const Table& table, const Context& context) {
  const std::size_t node_bytes = table.site_count + table.block_count() * sizeof(Lanes) + 2048;
  return context.limits().memory_bytes / 10 / node_bytes;
}

// Nodes are expanded this many at a time, whatever the number of threads, so that results repeat.
// Each may hold a few copies of the table.
inline std::size_t nodes_at_once(const Table& table, const Context& context) {
  const double fit =
      static_cast<double>(context.limits().memory_bytes) / 12 / (table.size() * sizeof(Lanes));
  return static_cast<std::size_t>(std::clamp(fit, 1.0, 16.0));
}

}  // namespace univclust::median
