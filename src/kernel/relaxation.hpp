#pragma once

#include <cstdint>
#include <optional>

#include "kernel/lagrangian.hpp"
#include "kernel/pricing.hpp"
#include "kernel/saddle.hpp"
#include "kernel/search_tree.hpp"

namespace univclust::kernel {

// A table's linear relaxation, solved by whichever method suits it. The Lagrangian's own steps are
// quick where the solution is nearly a whole choice. Where they slow down, a Saddle takes over.
class Relaxation {
 public:
  // The table has some choice, and must outlive it.
  Relaxation(const Table& table, Pricing start, Budget& budget);

  // `target` is the total of some choice. Both stop once the bound reaches `enough`.
  // Goes on where the last call stopped, and returns false once more work would not help.
  bool settle(double target, double enough, Budget& budget);
  // From a parent's pricing, and only as far as branching needs.
  void tighten_node(double target, double enough, Budget& budget);

  const Lagrangian& proof() const { return proof_; }
  Pricing pricing() const { return {proof_.prices(), usage_}; }
  // The sites most used, which make a good start for a search.
  Sites favourites() const;
  // The node has more than one choice. Only a tree whose root has a plain rule can have regions.
  void choose_branch(bool by_regions, SiteStates& states, Regions& regions, NodeOutcome& outcome,
                     Budget& budget) const;

 private:
  enum class Phase : std::uint8_t { approaching, balancing, polishing };

  bool suits_saddle() const { return table_.rule.has_fixed_count() && table_.rule.most > 1; }
  bool balance(double goal, Budget& budget);
  void adopt(const Saddle& saddle, Budget& budget);
  bool is_nearly_whole(const Saddle& saddle, double goal) const;

  const Table& table_;
  Lagrangian proof_;
  BySite<double> usage_;
  Phase phase_;
  std::optional<Saddle> saddle_;
  int rounds_ = 0;
  double milestone_ = -kInfinity;
};

}  // namespace univclust::kernel
