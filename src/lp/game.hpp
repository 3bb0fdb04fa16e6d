#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "lp/problem.hpp"

namespace univclust::lp {

struct Equilibrium {
  double value = 0;  // to GLPK's tolerances
  // Probabilities: none is negative, and each vector sums to 1 up to rounding.
  Vector<double> rows;
  Vector<double> columns;
};

// A zero-sum game that grows. Rows are the maximiser's strategies and columns the minimiser's.
// Payoffs are finite, in any units. It lives and dies on one thread.
class Game {
 public:
  // One payoff for each column, or row, that the game has so far.
  void add_row(std::span<const double> payoffs);
  void add_column(std::span<const double> payoffs);

  std::size_t row_count() const { return payoffs_.size(); }
  std::size_t column_count() const { return column_count_; }
  double payoff(std::size_t row, std::size_t column) const { return payoffs_[row][column]; }

  // Nothing if the game is empty, the budget ends or GLPK runs into numerical trouble. The game
  // can still grow and be solved afterwards.
  std::optional<Equilibrium> solve(Budget& budget);

 private:
  double natural_scale() const;
  double scaled(std::size_t row, std::size_t column) const;
  void extend_problem(Budget& budget);
  std::optional<Equilibrium> solve_problem(Budget& budget);

  Vector<Vector<double>> payoffs_;
  std::size_t column_count_ = 0;
  double scale_ = 1;
  // Its column 0 is the value and its row 0 makes the minimiser's probabilities sum to 1.
  std::optional<Problem> problem_;
};

}  // namespace univclust::lp
