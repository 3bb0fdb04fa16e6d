#pragma once

#include <cstdint>

#include "cover/cover_matrix.hpp"

namespace univclust::cover {

// A set cover in which branching has closed some columns and added some rows.
struct Subcover {
  const CoverMatrix& matrix;
  std::size_t slots;
  Vector<std::uint8_t> is_closed = Vector<std::uint8_t>(matrix.columns.size());
  Vector<Vector<Index>> added_rows = {};

  std::size_t row_count() const { return matrix.rows.size() + added_rows.size(); }
  // It may hold closed columns.
  std::span<const Index> row(std::size_t row) const {
    return row < matrix.rows.size() ? matrix.rows[row] : added_rows[row - matrix.rows.size()];
  }
};

// A guess at the solution of a cover's linear relaxation. Most of its numbers are 0.
struct Balance {
  Vector<double> weights;  // by row
  Vector<double> shares;   // by column
};

// Where to start without a better guess.
Balance first_balance(const CoverMatrix& matrix, Budget& budget);

// Looks for weights that prove a cover impossible. At the relaxation's optimum each used column
// carries a load of 1, and each weighted row is covered once. So shares grow with their column's
// load and weights shrink with their row's coverage. Only the few rows and columns that are near
// that balance take part in the steps, and a survey after each round lets others in.
class Weighing {
 public:
  Weighing(const Subcover& cover, Balance start, Budget& budget);

  void run_round(Budget& budget);

  // Proved, by a count with a margin for rounding.
  bool is_refuted() const { return refuted_; }
  // Likewise: the columns so light that no cover can hold them.
  Vector<Index> useless_columns() const;
  // A guess at how many columns the relaxation needs.
  double estimate() const { return estimate_; }
  const Balance& balance() const { return mean_; }

 private:
  // The rows and columns that take part in a round, numbered anew.
  struct InPlay {
    Vector<Index> rows;
    Vector<Index> columns;
    SetList columns_of;
  };

  InPlay choose_players(Budget& budget);
  void take_steps(const InPlay& players, Budget& budget);
  void survey(Budget& budget);
  void count(Budget& budget);
  bool fails_row_by_row(Budget& budget) const;

  const Subcover& cover_;
  Balance last_;
  Balance mean_;
  // Of the mean, and 0 for a closed column.
  Vector<double> loads_;
  Vector<double> coverage_;
  double total_weight_ = 0;
  double all_but_one_load_ = 0;  // of the heaviest columns, with one slot left empty
  double estimate_ = 0;
  double least_weight_ = 0;
  double least_share_ = 0;
  int steps_ = 0;
  bool refuted_ = false;
};

}  // namespace univclust::cover
