#pragma once

#include <algorithm>
#include <memory>

#include "space/space.hpp"

// The two layouts of a cost table. A pair without a finite cost takes `missing_cost`.
namespace univclust {

struct CostEntry {
  Index candidate;
  double cost;

  bool operator==(const CostEntry&) const = default;
};

// The first entry, if any, whose candidate is not below the given one.
template <typename Entries>
auto seek(Entries& entries, Index candidate) {
  return std::ranges::lower_bound(entries, candidate, {}, &CostEntry::candidate);
}

// A row for each client, with a cell for each candidate.
std::unique_ptr<Space> make_dense_costs(Vector<Vector<double>> costs, double missing_cost,
                                        Context& context);
// A list for each client, in order of candidate.
std::unique_ptr<Space> make_sparse_costs(Vector<Vector<CostEntry>> listed, Index candidates,
                                         double missing_cost, Context& context);

}  // namespace univclust
