#pragma once

#include <optional>

#include "kernel/relaxation.hpp"
#include "kernel/search_tree.hpp"
#include "kernel/swap_search.hpp"

namespace univclust::kernel {

// When a proof may stop.
struct Goal {
  double tolerance = 0;           // the bound is this close to the best choice
  double grain = 0;               // if not 0, every true total is a multiple of it
  double high_bound = kInfinity;  // or the bound has reached this
  double low_value = -kInfinity;  // or some choice is below this
};

// Branch and bound on sites, with Lagrangian bounds and reduced-cost fixing. It can be stopped and
// resumed, and its bound always holds.
class BranchAndBound {
 public:
  // Starts from `pricing` unless it is empty. The table must outlive the solver.
  BranchAndBound(const Table& table, Choice start, const Goal& goal, Pricing pricing,
                 Budget& budget);

  // Only the work before any branching: it gives prices, a first bound and often a better choice.
  void settle_root(Budget& budget);
  void run(Budget& budget);
  void offer(Choice choice);

  bool finished() const;
  double bound() const;
  const Choice& best() const { return best_; }
  Sites favourites() const { return root_.favourites(); }
  Pricing pricing() const { return root_.pricing(); }

 private:
  double enough() const;

  const Table& table_;
  Goal goal_;
  Choice best_;
  Relaxation root_;
  bool root_settled_ = false;
  std::optional<SearchTree<Pricing>> tree_;
};

}  // namespace univclust::kernel
