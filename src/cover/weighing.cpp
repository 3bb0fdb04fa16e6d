#include "cover/weighing.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "cover/covering.hpp"
#include "cover/tuning.hpp"

namespace univclust::cover {
namespace {

// Far above the rounding error of adding up to 10^9 numbers of one sign.
constexpr double kCountMargin = 1 + 1e-6;

// Stands in for exp(x), whose last digit depends on the library.
double factor_for(double x) { return x > 0 ? 1 + std::min(x, 0.5) : 1 / (1 - std::max(x, -1.0)); }

// The least that a value in play has, so that it can recover soon.
double floor_for(double usual, std::size_t players, std::size_t slots) {
  return std::min(usual,
                  kWeighing.idle_share * static_cast<double>(slots) / static_cast<double>(players));
}

// One over the size of the largest of these sets.
double one_over_largest(std::span<const Index> numbers, const SetList& sets, Budget& budget) {
  std::size_t largest = 1;
  for (const Index number : numbers) largest = std::max(largest, sets[number].size());
  budget.spend(3 * pass_work(numbers));
  return 1 / static_cast<double>(largest);
}

}  // namespace

Balance first_balance(const CoverMatrix& matrix, Budget& budget) {
  Balance balance;
  for (std::size_t row = 0; row < matrix.rows.size(); ++row)
    balance.weights.push_back(one_over_largest(matrix.rows[row], matrix.columns, budget));
  for (std::size_t column = 0; column < matrix.columns.size(); ++column)
    balance.shares.push_back(one_over_largest(matrix.columns[column], matrix.rows, budget));
  return balance;
}

Weighing::Weighing(const Subcover& cover, Balance start, Budget& budget)
    : cover_(cover), last_(std::move(start)) {
  last_.weights.resize(cover.row_count(), kWeighing.weight_of_added_row);
  for (std::size_t column = 0; column < last_.shares.size(); ++column) {
    if (cover.is_closed[column] != 0) last_.shares[column] = 0;
  }
  mean_ = last_;
  survey(budget);
}

void Weighing::run_round(Budget& budget) {
  const InPlay players = choose_players(budget);
  if (refuted_) return;
  take_steps(players, budget);
  survey(budget);
}

Weighing::InPlay Weighing::choose_players(Budget& budget) {
  constexpr Index kOut = ~Index{0};
  InPlay players;
  Vector<Index> place(loads_.size(), kOut);
  const auto admit = [&](Index column) {
    place[column] = static_cast<Index>(players.columns.size());
    players.columns.push_back(column);
  };
  for (Index column = 0; column < loads_.size(); ++column) {
    if (last_.shares[column] > 2 * least_share_ || loads_[column] > 1 - kWeighing.in_play) {
      admit(column);
    } else {
      last_.shares[column] = mean_.shares[column] = 0;
    }
  }
  Vector<Index> members;
  for (Index row = 0; row < coverage_.size(); ++row) {
    if (last_.weights[row] <= 2 * least_weight_ && coverage_[row] >= 1 + kWeighing.in_play) {
      last_.weights[row] = mean_.weights[row] = 0;
      continue;
    }
    const auto columns = cover_.row(row);
    members.clear();
    for (const Index column : columns) {
      if (place[column] != kOut) members.push_back(place[column]);
    }
    budget.spend(3 * pass_work(columns));
    if (members.empty()) {
      const Index heaviest = std::ranges::max(
          columns, {}, [&](Index column) { return loads_[column] - cover_.is_closed[column]; });
      refuted_ = cover_.is_closed[heaviest] != 0;
      if (refuted_) break;
      admit(heaviest);
      members.push_back(place[heaviest]);
    }
    players.rows.push_back(row);
    players.columns_of.add(members);
  }
  return players;
}

// Weights answer to the shares that they foresee, without which the two would only circle.
void Weighing::take_steps(const InPlay& players, Budget& budget) {
  const SetList rows_of = players.columns_of.transposed(players.columns.size(), budget);
  least_weight_ = floor_for(kWeighing.least_weight, players.rows.size(), cover_.slots);
  least_share_ = floor_for(kWeighing.least_share, players.columns.size(), cover_.slots);
  Vector<double> weights(players.rows.size());
  Vector<double> foreseen;
  for (const Index column : players.columns)
    foreseen.push_back(std::max(last_.shares[column], least_share_));
  for (int left = kWeighing.steps_per_round; left > 0; --left) {
    const double fresh = std::max(kWeighing.averaging, 1.0 / ++steps_);
    for (std::size_t at = 0; at < weights.size(); ++at) {
      const Index row = players.rows[at];
      const double lack = 1 - sum_over(players.columns_of[at], foreseen);
      weights[at] =
          std::max(last_.weights[row], least_weight_) * factor_for(kWeighing.weight_step * lack);
      last_.weights[row] = weights[at] = std::min(weights[at], kWeighing.most_value);
      mean_.weights[row] += fresh * (weights[at] - mean_.weights[row]);
    }
    for (std::size_t at = 0; at < foreseen.size(); ++at) {
      const Index column = players.columns[at];
      const double before = std::max(last_.shares[column], least_share_);
      const double share = std::min(
          kWeighing.most_value,
          before * factor_for(kWeighing.share_step * (sum_over(rows_of[at], weights) - 1)));
      foreseen[at] = 2 * share - before;
      last_.shares[column] = share;
      mean_.shares[column] += fresh * (share - mean_.shares[column]);
    }
    budget.spend(static_cast<double>(rows_of.entries() + 20 * (weights.size() + foreseen.size())));
  }
}

void Weighing::survey(Budget& budget) {
  const CoverMatrix& matrix = cover_.matrix;
  loads_.assign(matrix.columns.size(), 0);
  coverage_.assign(cover_.row_count(), 0);
  for (std::size_t row = 0; row < coverage_.size(); ++row) {
    if (row >= matrix.rows.size()) coverage_[row] = sum_over(cover_.row(row), mean_.shares);
    if (mean_.weights[row] == 0) continue;
    for (const Index column : cover_.row(row)) loads_[column] += mean_.weights[row];
    budget.spend(2 * pass_work(cover_.row(row)));
  }
  total_weight_ = std::accumulate(mean_.weights.begin(), mean_.weights.end(), 0.0);
  estimate_ = total_weight_;
  for (std::size_t column = 0; column < loads_.size(); ++column) {
    if (cover_.is_closed[column] != 0) loads_[column] = 0;
    if (mean_.shares[column] == 0) continue;
    estimate_ += mean_.shares[column] * (1 - loads_[column]);
    for (const Index row : matrix.columns[column]) coverage_[row] += mean_.shares[column];
    budget.spend(2 * pass_work(matrix.columns[column]));
  }
  count(budget);
}

void Weighing::count(Budget& budget) {
  Vector<double> heaviest = loads_;
  heaviest.resize(std::max(heaviest.size(), cover_.slots));
  const auto last = heaviest.begin() + static_cast<std::ptrdiff_t>(cover_.slots - 1);
  std::ranges::nth_element(heaviest, last, std::greater());
  all_but_one_load_ = std::accumulate(heaviest.begin(), last, 0.0);
  budget.spend(200 + 15.0 * static_cast<double>(loads_.size() + coverage_.size()));
  refuted_ = (all_but_one_load_ + *last) * kCountMargin < total_weight_ ||
             (estimate_ > static_cast<double>(cover_.slots) && fails_row_by_row(budget));
}

// Dividing each weight by the heaviest load of its row leaves no column a load above 1.
bool Weighing::fails_row_by_row(Budget& budget) const {
  double needed = 0;
  for (std::size_t row = 0; row < mean_.weights.size(); ++row) {
    if (mean_.weights[row] == 0) continue;
    double heaviest = mean_.weights[row];
    for (const Index column : cover_.row(row)) heaviest = std::max(heaviest, loads_[column]);
    needed += mean_.weights[row] / heaviest;
    budget.spend(3 * pass_work(cover_.row(row)));
  }
  return needed > static_cast<double>(cover_.slots) * kCountMargin;
}

Vector<Index> Weighing::useless_columns() const {
  Vector<Index> useless;
  for (Index column = 0; column < loads_.size(); ++column) {
    if (cover_.is_closed[column] == 0 &&
        (all_but_one_load_ + loads_[column]) * kCountMargin < total_weight_)
      useless.push_back(column);
  }
  return useless;
}

}  // namespace univclust::cover
