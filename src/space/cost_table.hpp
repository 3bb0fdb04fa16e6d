#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>

#include "space/cost_spaces.hpp"

namespace univclust {

// Collects the rows of a cost table in any order. It holds them as a list for each client until
// they fill a good part of the matrix, so a sparse table never takes n × m memory.
class CostTableBuilder {
 public:
  struct Conflict {
    Index client;
    Index candidate;
    double lower_cost;
    double higher_cost;
  };
  struct Gaps {
    std::uint64_t count;
    Index first_client;
    Index first_candidate;
  };

  CostTableBuilder(Index clients, Index candidates, Context& context);

  // `cost` is not negative and not NaN. Infinity stands for a row whose cost is NULL or infinite.
  void add(Index client, Index candidate, double cost) {
    if (dense_.empty()) {
      add_listed(client, candidate, cost);
    } else {
      add_dense(client, candidate, cost);
    }
  }
  // Gives the pair a cost of 0 if it turns out to have no row.
  void default_to_zero(Index client, Index candidate) {
    zero_defaults_.push_back({client, candidate});
  }

  // Call once, after the last row. Returns the first pair that has two different costs, if any.
  std::optional<Conflict> finish_rows();
  // The pairs without a finite cost, if any. Call after finish_rows().
  std::optional<Gaps> gaps() const;
  // Gaps take `missing_cost`, which must be finite if there are any.
  std::unique_ptr<Space> build(double missing_cost) &&;

 private:
  void add_listed(Index client, Index candidate, double cost);
  void add_dense(Index client, Index candidate, double cost) {
    double& cell = dense_[client][candidate];
    if (!std::isnan(cell) && cell != cost) note_conflict(client, candidate, cell, cost);
    cell = cost;
  }
  void note_conflict(Index client, Index candidate, double first, double second);
  void make_dense();

  Index clients_;
  Index candidates_;
  Context& context_;
  std::uint64_t listed_count_ = 0;
  Vector<Vector<CostEntry>> listed_;
  Vector<Vector<double>> dense_;  // NaN where there is no row
  Vector<std::array<Index, 2>> zero_defaults_;
  std::optional<Conflict> conflict_;
};

}  // namespace univclust
