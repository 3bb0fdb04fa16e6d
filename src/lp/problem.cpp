#include "lp/problem.hpp"

#include <glpk.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cmath>
#include <cstdint>

namespace univclust::lp {
namespace {

// glp_simplex has no callback, but its progress lines serve as one. Running it in short slices
// instead would keep it from ever noticing that it stalls on a degenerate basis.
constexpr int kMillisecondsBetweenPolls = 10;
constexpr double kFewestPivots = 5;
// A solve that takes this many pivots for each row and column is cycling.
constexpr double kPivotsPerLine = 20;

int glpk_number(std::size_t index) { return static_cast<int>(index) + 1; }

int bound_type(double lower, double upper) {
  if (lower == upper) return GLP_FX;
  if (std::isinf(lower)) return std::isinf(upper) ? GLP_FR : GLP_UP;
  return std::isinf(upper) ? GLP_LO : GLP_DB;
}

int milliseconds_left(const Limits& limits) {
  if (!limits.deadline) return INT_MAX;
  const auto left = std::chrono::ceil<std::chrono::milliseconds>(*limits.deadline -
                                                                 std::chrono::steady_clock::now());
  return static_cast<int>(std::clamp<std::int64_t>(left.count(), 1, INT_MAX));
}

}  // namespace

Problem::Problem() {
  environment_.run([&] { glpk_ = glp_create_prob(); });
}

Problem::~Problem() {
  if (!environment_.usable()) return;
  glp_delete_prob(glpk_);
  environment_.release_freed();
}

int Problem::stage(std::span<const Term> terms) {
  staged_indices_.assign(1, 0);
  staged_coefficients_.assign(1, 0);
  for (const Term& term : terms) {
    if (!std::isfinite(term.coefficient)) throw Failure("a coefficient for GLPK is not finite");
    if (term.coefficient == 0) continue;
    staged_indices_.push_back(glpk_number(term.index));
    staged_coefficients_.push_back(term.coefficient);
  }
  return static_cast<int>(staged_indices_.size()) - 1;
}

std::size_t Problem::add_column(double cost, double lower, double upper,
                                std::span<const Term> terms) {
  const int length = stage(terms);
  environment_.run([&] {
    const int column = glp_add_cols(glpk_, 1);
    glp_set_obj_coef(glpk_, column, cost);
    glp_set_col_bnds(glpk_, column, bound_type(lower, upper), lower, upper);
    glp_set_mat_col(glpk_, column, length, staged_indices_.data(), staged_coefficients_.data());
  });
  // A column that could lower the objective spoils the dual feasibility of the basis.
  prefer_primal_ = prefer_primal_ || length > 0 || cost < 0;
  values_.push_back(0);
  return values_.size() - 1;
}

std::size_t Problem::add_row(double lower, double upper, std::span<const Term> terms) {
  const int length = stage(terms);
  environment_.run([&] {
    const int row = glp_add_rows(glpk_, 1);
    glp_set_row_bnds(glpk_, row, bound_type(lower, upper), lower, upper);
    glp_set_mat_row(glpk_, row, length, staged_indices_.data(), staged_coefficients_.data());
  });
  duals_.push_back(0);
  return duals_.size() - 1;
}

void Problem::set_column_bounds(std::size_t column, double lower, double upper) {
  environment_.run([&] {
    glp_set_col_bnds(glpk_, glpk_number(column), bound_type(lower, upper), lower, upper);
  });
}

void Problem::set_row_bounds(std::size_t row, double lower, double upper) {
  environment_.run(
      [&] { glp_set_row_bnds(glpk_, glpk_number(row), bound_type(lower, upper), lower, upper); });
}

void Problem::remove_rows(std::span<const std::size_t> rows) {
  if (rows.empty()) return;
  staged_indices_.assign(1, 0);
  for (const std::size_t row : rows) staged_indices_.push_back(glpk_number(row));
  environment_.run(
      [&] { glp_del_rows(glpk_, static_cast<int>(rows.size()), staged_indices_.data()); });
  duals_.resize(duals_.size() - rows.size());
  read_solution();
}

bool Problem::is_slack(std::size_t row) {
  int status = 0;
  environment_.run([&] { status = glp_get_row_stat(glpk_, glpk_number(row)); });
  return status == GLP_BS;
}

void Problem::read_solution() {
  environment_.run([&] {
    objective_ = glp_get_obj_val(glpk_);
    for (std::size_t column = 0; column < values_.size(); ++column) {
      values_[column] = glp_get_col_prim(glpk_, glpk_number(column));
    }
    for (std::size_t row = 0; row < duals_.size(); ++row) {
      duals_[row] = glp_get_row_dual(glpk_, glpk_number(row));
    }
  });
}

Result Problem::solve(Budget& budget) {
  double entries = 0;
  environment_.run([&] { entries = glp_get_num_nz(glpk_); });
  const auto lines = static_cast<double>(row_count() + column_count());
  const double setup_work = 5e3 + 30 * entries + 100 * lines;
  const double pivot_work = 1e3 + 4 * entries + 30 * lines;

  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_ON;
  options.out_dly = options.out_frq = kMillisecondsBetweenPolls;
  options.meth = prefer_primal_ ? GLP_PRIMAL : GLP_DUALP;

  bool restarted = false;
  double pivots_left = 1000 + kPivotsPerLine * lines;
  while (!budget.exhausted()) {
    const double affordable = std::min({budget.left() / pivot_work, pivots_left, 1e9});
    options.it_lim = static_cast<int>(std::max(kFewestPivots, affordable));
    options.tm_lim = milliseconds_left(budget.context().limits());
    int code = 0;
    int status = 0;
    double pivots = 0;
    environment_.run(
        [&] {
          glp_set_it_cnt(glpk_, 0);
          code = glp_simplex(glpk_, &options);
          status = glp_get_status(glpk_);
          pivots = glp_get_it_cnt(glpk_);
        },
        &budget.context());
    budget.spend(setup_work + pivots * pivot_work);
    pivots_left -= std::max(pivots, 1.0);
    read_solution();

    if (code == 0 && status == GLP_OPT) {
      prefer_primal_ = false;
      return Result::optimal;
    }
    if (code == 0 && status == GLP_NOFEAS) return Result::infeasible;
    if (code == 0 && status == GLP_UNBND) return Result::unbounded;
    if (code == GLP_ETMLIM) budget.context().time_is_up();
    if ((code == GLP_ETMLIM || code == GLP_EITLIM) && pivots_left > 0) continue;
    if (restarted) return Result::numerical_trouble;
    // The basis is singular or leads nowhere: start afresh, once, with the other simplex method.
    restarted = true;
    pivots_left = 1000 + kPivotsPerLine * lines;
    options.meth = options.meth == GLP_PRIMAL ? GLP_DUALP : GLP_PRIMAL;
    environment_.run([&] { glp_std_basis(glpk_); });
  }
  return Result::out_of_budget;
}

}  // namespace univclust::lp
