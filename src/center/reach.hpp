#pragma once

#include <optional>

#include "center/center_problem.hpp"
#include "cover/cover_matrix.hpp"

namespace univclust::center {

// How far a fractional cover opens a candidate.
struct SiteShare {
  Index site;
  double share;
};

// The rows of a set cover: for some clients, the candidates that keep their excess within a limit.
// Clients that every plan serves well enough get no row.
class Reach {
 public:
  // `horizon` is above `limit`. No excess beyond it is of interest. If `sites` is not empty, the
  // rows hold no other candidates. It is in order.
  Reach(const CenterProblem& problem, Excess excess, double limit, double horizon,
        std::span<const Index> sites);

  // Over all candidates, but with columns only for those that no other one beats, which change as
  // clients are added. Its rows may hold sites that lie past the limit by a rounding error.
  // `likely` holds the columns of an earlier Reach, and becomes this one's.
  Reach(const CenterProblem& problem, Excess excess, double limit, double horizon,
        const CandidateTree& tree, Vector<Index>& likely);

  // Leaves clients out once the budget has ended or it is full.
  // The `wanted` sites are to have columns.
  void add(std::span<const Index> clients, std::span<const Index> wanted, Budget& budget);

  // Rows list columns, which number the candidates that they may hold.
  Index column_count() const;
  Index site_in(Index column) const { return sites_.empty() ? column : sites_[column]; }
  std::optional<Index> column_of(Index site) const;
  Index client_in(std::size_t row) const { return clients_[row]; }
  // Those worth counting, of a fractional cover of a matrix that was made from these rows.
  Vector<SiteShare> site_shares(const cover::CoverMatrix& matrix,
                                std::span<const double> shares) const;
  const cover::SetList& rows() const { return rows_; }
  // The rows have outgrown their share of the memory.
  bool is_full(const Context& context) const;
  bool has_empty_row() const { return has_empty_row_; }
  double limit() const { return limit_; }
  // Every limit below this one gives the same rows. It is at most the horizon.
  double next_limit(Budget& budget) const;

 private:
  bool admits(Index client, double distance);
  double search_radius(Index client) const;
  double gap_of(Index client) const;
  void add_row(Index client, std::span<const Index> columns);
  void add_by_index(Index client, Budget& budget);
  void add_by_scan(std::span<const Index> clients, Budget& budget);
  void add_by_tree(std::span<const Index> clients, std::span<const Index> wanted, Budget& budget);

  const CenterProblem& problem_;
  Excess excess_;
  double limit_;
  double next_limit_;
  Vector<Index> sites_;
  Vector<Index> clients_;  // by row
  cover::SetList rows_;
  bool has_empty_row_ = false;
  Vector<Index> found_;
  // With a tree.
  const CandidateTree* tree_ = nullptr;
  Vector<Index>* likely_ = nullptr;

  bool overflowed_ = false;
};

}  // namespace univclust::center
