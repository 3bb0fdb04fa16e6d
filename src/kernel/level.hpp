#pragma once

#include <functional>
#include <memory>
#include <span>

#include "kernel/table.hpp"
#include "kernel/units.hpp"
#include "model/instance.hpp"
#include "runtime/budget.hpp"

namespace univclust {

class PointIndex;

inline constexpr std::size_t kRowsAtOnce = 128;

// An instance as the kernel sees it: clients in blocks, in the kernel's units, with the required
// candidates folded into each client's ceiling. The full level loses nothing: it merges only
// coincident clients, and leaves out only weightless clients and repeated candidates. A coarse
// level has fewer clients and sites, and serves only to search.
struct Level {
  const Instance* instance;
  Units units;
  Index slots = 0;  // how many sites a plan has; where that is free, about how many a good one has
  SiteRule rule = {};

  Vector<Index> clients = {};  // one real client for each merged one; spare lanes have no weight
  Points sketch = {};          // of those clients
  Field low = {};              // the least weight
  Field high = {};             // the most
  // No plan costs the client less. It is the cost of its nearest candidate, or 0 where finding that
  // would take longer than the search.
  Field least = {};
  Field ceiling = {};  // no plan costs the client more
  // With scenarios, for each client of the instance that has weight, its place in `clients`.
  Vector<Index> place_of = {};

  BySite<Index> candidate_of = {};  // in increasing order
  Sites site_of = {};               // for each candidate: its site, its twin's, or kNoSite
  BySite<double> opening = {};      // empty without opening costs
  // Where the sites are a few of many positions, a tree over them alone.
  std::shared_ptr<const PointIndex> site_index = nullptr;
  bool is_full = false;

  std::size_t block_count() const { return high.size(); }
  // Scenarios need the overhead too, as a place for the constant in a cut.
  bool has_overhead() const {
    return !instance->opening_cost.empty() || !instance->scenarios.empty();
  }
  std::size_t client_blocks() const { return blocks_for(clients.size()); }
  Field zeros() const { return {client_blocks() + (has_overhead() ? 1 : 0), Lanes::all(0)}; }
  Index site_count() const { return candidate_of.size(); }

  // The work of computing one row of costs.
  double row_work() const;
  // Computes the block's rows of costs for the candidates, up to kRowsAtOnce at a time.
  void for_each_run(
      std::size_t block, std::span<const Index> candidates, Budget& budget,
      const std::function<void(std::span<const Index>, std::span<const Lanes>)>& visit) const;
  // Calls visit(candidate, row) for each of those rows.
  template <typename Visit>
  void for_each_row(std::size_t block, std::span<const Index> candidates, Budget& budget,
                    const Visit& visit) const {
    for_each_run(block, candidates, budget,
                 [&](std::span<const Index> some, std::span<const Lanes> rows) {
                   for (std::size_t row = 0; row < some.size(); ++row) visit(some[row], rows[row]);
                 });
  }
  // A superset of the sites that cost some client of the block less than its reach, as candidates.
  void candidates_within(std::size_t block, const Lanes& reach, Vector<Index>& found) const {
    candidates_within(block, reach, *this, found);
  }
  // The same among the sites of another level.
  void candidates_within(std::size_t block, const Lanes& reach, const Level& among,
                         Vector<Index>& found) const;

  // Each client's cost under a plan of the instance, which need not consist of this level's sites.
  Field costs_to(const Plan& plan, Budget& budget) const;
  // The same from a distance for each client of the instance.
  Field costs_at(std::span<const double> distances) const;

  // The sites as a plan of the instance, the required candidates included.
  Plan plan_of(std::span<const Site> sites) const;
  // The plan's sites, with some left out or others added where the rule needs that.
  Sites sites_of(const Plan& plan) const;
  Vector<Index> candidates_of(std::span<const Site> sites) const;

  // Sets `clients`, and makes room for their numbers.
  void set_clients(Vector<Index> ordered);
  // Makes a site of each usable candidate, and of no other.
  void set_sites(const Vector<bool>& usable);
};

inline double& at(Field& field, std::size_t client) {
  return field[client / kLanes][client % kLanes];
}
inline double at(const Field& field, std::size_t client) {
  return field[client / kLanes][client % kLanes];
}

}  // namespace univclust
