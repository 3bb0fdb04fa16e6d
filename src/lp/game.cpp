#include "lp/game.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace univclust::lp {
namespace {

// The problem is rebuilt when the natural scale has moved by this factor.
constexpr double kScaleDrift = 32;
// Beyond these a scaled payoff would ruin the factorisation, yet hardly moves the equilibrium.
constexpr double kLargestPayoff = 1e6;
constexpr double kSmallestPayoff = 1e-11;

bool normalise(Vector<double>& probabilities) {
  for (double& probability : probabilities) probability = std::max(probability, 0.0);
  const double total = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (!(std::abs(total - 1) < 1e-3)) return false;
  for (double& probability : probabilities) probability /= total;
  return true;
}

}  // namespace

void Game::add_row(std::span<const double> payoffs) {
  if (payoffs.size() != column_count_) throw Failure("a game's row has the wrong length");
  payoffs_.emplace_back(payoffs.begin(), payoffs.end());
}

void Game::add_column(std::span<const double> payoffs) {
  if (payoffs.size() != row_count()) throw Failure("a game's column has the wrong length");
  for (std::size_t row = 0; row < payoffs.size(); ++row) payoffs_[row].push_back(payoffs[row]);
  ++column_count_;
}

// The value lies between what the two players can secure without mixing. Unlike the largest
// payoff, those two ignore strategies that nobody would play.
double Game::natural_scale() const {
  double maximin = -kInfinity;
  Vector<double> column_maximum(column_count_, -kInfinity);
  for (const Vector<double>& row : payoffs_) {
    maximin = std::max(maximin, *std::min_element(row.begin(), row.end()));
    for (std::size_t column = 0; column < column_count_; ++column) {
      column_maximum[column] = std::max(column_maximum[column], row[column]);
    }
  }
  const double minimax = *std::min_element(column_maximum.begin(), column_maximum.end());
  const double scale = std::max(std::abs(maximin), std::abs(minimax));
  return scale > 0 ? scale : scale_;
}

double Game::scaled(std::size_t row, std::size_t column) const {
  const double payoff = std::clamp(payoffs_[row][column] / scale_, -kLargestPayoff, kLargestPayoff);
  return std::abs(payoff) < kSmallestPayoff ? 0 : payoff;
}

void Game::extend_problem(Budget& budget) {
  const double scale = natural_scale();
  budget.spend(2.0 * static_cast<double>(row_count() * column_count_));
  if (!problem_ || scale > scale_ * kScaleDrift || scale < scale_ / kScaleDrift) {
    scale_ = scale;
    problem_.emplace();
    problem_->add_column(1, -kInfinity, kInfinity);
    problem_->add_row(1, 1);
  }
  Vector<Term> terms;
  for (std::size_t column = problem_->column_count() - 1; column < column_count_; ++column) {
    terms.assign({{0, 1}});
    for (std::size_t row = 0; row + 1 < problem_->row_count(); ++row) {
      terms.push_back({row + 1, scaled(row, column)});
    }
    problem_->add_column(0, 0, kInfinity, terms);
    budget.spend(50.0 * static_cast<double>(terms.size()));
  }
  for (std::size_t row = problem_->row_count() - 1; row < row_count(); ++row) {
    terms.assign({{0, -1}});
    for (std::size_t column = 0; column < column_count_; ++column) {
      terms.push_back({column + 1, scaled(row, column)});
    }
    problem_->add_row(-kInfinity, 0, terms);
    budget.spend(50.0 * static_cast<double>(terms.size()));
  }
}

std::optional<Equilibrium> Game::solve_problem(Budget& budget) {
  extend_problem(budget);
  const Result result = problem_->solve(budget);
  if (result == Result::out_of_budget) return std::nullopt;
  if (result == Result::optimal) {
    Equilibrium found{problem_->objective() * scale_,
                      {problem_->duals().begin() + 1, problem_->duals().end()},
                      {problem_->values().begin() + 1, problem_->values().end()}};
    for (double& probability : found.rows) probability = -probability;
    if (normalise(found.rows) && normalise(found.columns)) return found;
  }
  problem_.reset();
  return std::nullopt;
}

std::optional<Equilibrium> Game::solve(Budget& budget) {
  if (payoffs_.empty() || column_count_ == 0 || budget.exhausted()) return std::nullopt;
  try {
    return solve_problem(budget);
  } catch (const Failure&) {
    problem_.reset();
    return std::nullopt;
  }
}

}  // namespace univclust::lp
