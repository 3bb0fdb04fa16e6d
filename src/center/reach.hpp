#pragma once

#include <optional>

#include "center/center_problem.hpp"
#include "cover/cover_matrix.hpp"

namespace univclust::center {

// The rows of a set cover: for some clients, the candidates that keep their excess within a limit.
// Clients that every plan serves well enough get no row.
class Reach {
 public:
  // `horizon` is above `limit`. No excess beyond it is of interest. If `sites` is not empty, the
  // rows hold no other candidates. It is in order.
  Reach(const CenterProblem& problem, Excess excess, double limit, double horizon,
        std::span<const Index> sites);

  // Leaves clients out once the budget has ended or it is full.
  void add(std::span<const Index> clients, Budget& budget);

  // Rows list columns, which number the candidates that they may hold.
  Index column_count() const;
  Index site_in(Index column) const { return sites_.empty() ? column : sites_[column]; }
  std::optional<Index> column_of(Index site) const;
  const cover::SetList& rows() const { return rows_; }
  // The rows have outgrown their share of the memory.
  bool is_full(const Context& context) const;
  bool has_empty_row() const { return has_empty_row_; }
  double limit() const { return limit_; }
  // Every limit below this one gives the same rows. It is at most the horizon.
  double next_limit() const { return next_limit_; }

 private:
  bool admits(Index client, double distance);
  double search_radius(Index client) const;
  void add_row(std::span<const Index> columns);
  void add_by_index(Index client, Budget& budget);
  void add_by_scan(std::span<const Index> clients, Budget& budget);

  const CenterProblem& problem_;
  Excess excess_;
  double limit_;
  double next_limit_;
  std::span<const Index> sites_;
  cover::SetList rows_;
  bool has_empty_row_ = false;
  Vector<Index> found_;
};

}  // namespace univclust::center
