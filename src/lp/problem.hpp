#pragma once

#include <cstddef>
#include <span>

#include "lp/environment.hpp"
#include "runtime/budget.hpp"
#include "runtime/memory.hpp"

struct glp_prob;

namespace univclust::lp {

// A coefficient of a row, with its column, or of a column, with its row.
struct Term {
  std::size_t index;
  double coefficient;
};

enum class Result { optimal, infeasible, unbounded, out_of_budget, numerical_trouble };

// A linear program that minimises. Each solve starts from the basis of the one before. Rows and
// columns are numbered from 0, a bound may be infinite, and the caller scales the coefficients.
// It lives and dies on one thread, and after an exception it can only be destroyed.
class Problem {
 public:
  Problem();
  ~Problem();
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;

  // Both return the new number. No index may appear twice among the terms.
  std::size_t add_column(double cost, double lower, double upper, std::span<const Term> terms = {});
  std::size_t add_row(double lower, double upper, std::span<const Term> terms = {});
  void set_column_bounds(std::size_t column, double lower, double upper);
  void set_row_bounds(std::size_t row, double lower, double upper);
  // Later rows move up. The basis survives if all of `rows` are slack.
  void remove_rows(std::span<const std::size_t> rows);

  std::size_t row_count() const { return duals_.size(); }
  std::size_t column_count() const { return values_.size(); }

  // It may be called again after out_of_budget, and goes on where it stopped.
  Result solve(Budget& budget);

  // Where the last solve ended, to GLPK's tolerances: none of this is a proof.
  double objective() const { return objective_; }
  const Vector<double>& values() const { return values_; }
  // The objective's rate of change with each row's active bound.
  const Vector<double>& duals() const { return duals_; }
  bool is_slack(std::size_t row);

 private:
  int stage(std::span<const Term> terms);
  void read_solution();

  Environment environment_;
  glp_prob* glpk_ = nullptr;
  bool prefer_primal_ = false;
  double objective_ = 0;
  Vector<double> values_;
  Vector<double> duals_;
  // Terms as GLPK takes them, from position 1.
  Vector<int> staged_indices_;
  Vector<double> staged_coefficients_;
};

}  // namespace univclust::lp
