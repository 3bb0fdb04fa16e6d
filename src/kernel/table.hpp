#pragma once

#include <cstdint>
#include <span>

#include "kernel/site_rule.hpp"
#include "runtime/budget.hpp"
#include "runtime/memory.hpp"
#include "space/lanes.hpp"

// The p-median kernel: choose sites so that the clients' costs to their cheapest open site have the
// least total. Every question about a sum or a norm is brought into this form. A Level puts the
// clients in blocks of 16, one to a vector lane, and its Neighbours list the sites near each block
// in a Table. A Term bends each client's costs by a rising function, which turns the lists into the
// table of one particular question: the cheapest plan, the worst rival, or the best reply to a
// mixture of rivals. On any such table, swap search finds good choices, a Lagrangian relaxation
// bounds the best one, and branch and bound closes the gap. Where the lists would not fit, a scan
// evaluates the same bound without storing them.
namespace univclust {

// One number for each client, block by block.
using Field = Vector<Lanes>;

// Where plans have opening costs, a Field ends in a block without clients, and the first lane of
// that block is their sum. Terms, totals and comparisons treat it as one more client of known
// weight, so only the code that chooses sites needs to know of it.
inline double& overhead(Field& field) { return field.back()[0]; }
inline double overhead(const Field& field) { return field.back()[0]; }

// field = keep × field + weight × other.
inline void average_in(Field& field, double keep, const Field& other, double weight) {
  for (std::size_t block = 0; block < field.size(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      field[block][lane] = keep * field[block][lane] + weight * other[block][lane];
  }
}

// A rising function of a client's cost c: weight × (x > 0 ? above × x : below × x), where
// x = slope × c − offset. Every problem that the kernel solves is a sum of these.
struct Term {
  const Field* above;
  const Field* below;
  const Field* offset;
  double slope = 1;
  double weight = 1;

  // What it multiplies opening costs by.
  double overhead_slope() const { return weight * slope * overhead(*above); }
};

// Neighbour lists. Each block of clients has a row of costs for each site near it, and each client
// a cap: no unlisted site costs it less. A client pays the least of its cap and its open rows, so
// the table never overstates a cost, and a lower bound on it holds for the true costs.
struct Table {
  // A scan of a block's rows may stop after any run of this many.
  static constexpr std::uint32_t kRun = 8;

  struct Entry {
    std::uint32_t row;
    std::uint32_t block;
  };

  Index site_count = 0;  // the range of site numbers
  Sites sites;           // those that may be chosen
  SiteRule rule;
  BySite<double> opening;  // what each site adds to the overhead; empty if none does
  Field caps;
  Vector<std::uint32_t> row_start{0};
  Sites row_site;
  Vector<Lanes> rows;
  Vector<Lanes> floors;  // for each run, the least cost from there on, the cap included
  Vector<std::uint32_t> column_start;
  Vector<Entry> entries;

  std::size_t block_count() const { return caps.size(); }
  std::size_t row_count(std::size_t block) const { return row_start[block + 1] - row_start[block]; }
  std::size_t first_floor(std::size_t block) const { return row_start[block] / kRun + block; }
  const Lanes& least_cost(std::size_t block) const { return floors[first_floor(block)]; }
  std::span<const Entry> column(Site site) const {
    const Index at = number_of(site);
    return std::span(entries).subspan(column_start[at], column_start[at + 1] - column_start[at]);
  }
  double opening_of(std::span<const Site> open) const {
    double sum = 0;
    for (std::size_t at = 0; at < open.size() && !opening.empty(); ++at) sum += opening[open[at]];
    return sum;
  }
  // Roughly the work of one pass over the table.
  double size() const { return static_cast<double>(rows.size() + 8 * caps.size() + sites.size()); }
};

// Fills in the floors and columns once the caps and rows are there.
void index_table(Table& table, Budget& budget);

// The problem left once sites are opened and closed, and caps lowered to `limits`. Either may be
// empty. Open sites fold into the caps, and rows that can no longer matter go.
Table restricted(const Table& table, const SiteStates& states, std::span<const Lanes> limits,
                 Budget& budget);

// target = keep × target + the terms applied to base. `target` is `base` or a copy of its shape.
void blend(Table& target, double keep, const Table& base, std::span<const Term> terms,
           Budget& budget);

// A copy with the sum of the terms in place of each cost.
Table transformed(const Table& base, std::span<const Term> terms, Budget& budget);

// Lowers each client's cost to its rows for the `open` sites, and adds theirs to the overhead.
void lower_to_columns(const Table& table, std::span<const Site> open, Field& costs, Budget& budget);

// What each client pays when `open` is open.
Field cheapest(const Table& table, std::span<const Site> open, Budget& budget);

// The sum over clients of the cost, or of a term applied to it.
double total(const Field& costs);
double total(const Field& costs, const Term& term);
// How that sum changes with costs that differ only in these blocks.
double change_of_total(const Field& before, const Field& after, const Term& term,
                       std::span<const std::uint32_t> blocks);

}  // namespace univclust
