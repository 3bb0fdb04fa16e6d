#include "cover/cover_proof.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <tuple>
#include <utility>

#include "cover/covering.hpp"
#include "cover/tuning.hpp"
#include "runtime/sort.hpp"

namespace univclust::cover {
namespace {

class Branching {
 public:
  Branching(const CoverMatrix& matrix, std::size_t slots, Balance start, Budget& budget)
      : cover_{matrix, slots}, balance_(std::move(start)), budget_(budget) {}

  CoverOutcome run(Vector<Index>& chosen) {
    while (!budget_.exhausted()) {
      if (!survives_weighing()) {
        if (!backtrack()) return CoverOutcome::impossible;
        continue;
      }
      const std::optional<Vector<Index>> rounded = rounded_cover();
      if (rounded && rounded->size() <= cover_.slots) {
        chosen = *rounded;
        return CoverOutcome::covered;
      }
      std::optional<Vector<Index>> split = rounded ? choose_split(*rounded) : std::nullopt;
      if (split) {
        path_.push_back(
            {closed_.size(), path_.size() < kProof.remembered_depth ? balance_ : Balance()});
        cover_.added_rows.push_back(std::move(*split));
      } else if (!backtrack()) {
        return CoverOutcome::impossible;
      }
    }
    return CoverOutcome::unknown;
  }

 private:
  // One for each added row, whose columns are yet to be tried all closed.
  struct Fork {
    std::size_t closed_before;
    Balance balance;  // empty deep in the tree, to save memory
  };

  void close(std::span<const Index> columns) {
    for (const Index column : columns) {
      if (std::exchange(cover_.is_closed[column], 1) == 0) closed_.push_back(column);
    }
  }

  bool backtrack() {
    if (path_.empty()) return false;
    for (; closed_.size() > path_.back().closed_before; closed_.pop_back())
      cover_.is_closed[closed_.back()] = 0;
    if (!path_.back().balance.shares.empty()) balance_ = std::move(path_.back().balance);
    path_.pop_back();
    close(cover_.added_rows.back());
    cover_.added_rows.pop_back();
    return true;
  }

  bool survives_weighing() {
    Weighing weighing(cover_, std::move(balance_), budget_);
    const auto slots = static_cast<double>(cover_.slots);
    for (int round = 0;
         !weighing.is_refuted() && !budget_.exhausted() &&
         round < (weighing.estimate() > slots + kProof.promising_excess ? kProof.most_node_rounds
                                                                        : kProof.node_rounds);
         ++round) {
      weighing.run_round(budget_);
    }
    balance_ = weighing.balance();
    if (weighing.is_refuted()) return false;
    close(weighing.useless_columns());
    return true;
  }

  Vector<Index> open_columns(std::size_t row) const {
    Vector<Index> columns;
    std::ranges::copy_if(cover_.row(row), std::back_inserter(columns),
                         [&](Index column) { return cover_.is_closed[column] == 0; });
    std::ranges::sort(columns);
    budget_.spend(50 + 20 * pass_work(cover_.row(row)));
    return columns;
  }

  // Gives each row that is still uncovered its column of the largest share, the heaviest row
  // first. Nothing if a row has no column left.
  std::optional<Vector<Index>> rounded_cover() const {
    const CoverMatrix& matrix = cover_.matrix;
    Vector<Index> columns;
    Vector<bool> covered(matrix.rows.size());
    for (const Index row : heaviest_rows(matrix.rows.size())) {
      if (covered[row]) continue;
      const Index column = std::ranges::max(matrix.rows[row], {}, [&](Index other) {
        return std::pair(cover_.is_closed[other] == 0, balance_.shares[other]);
      });
      if (cover_.is_closed[column] != 0) return std::nullopt;
      columns.push_back(column);
      for (const Index other : matrix.columns[column]) covered[other] = true;
      budget_.spend(4 * (pass_work(matrix.rows[row]) + pass_work(matrix.columns[column])));
    }
    return columns;
  }

  // Of the first `count` rows.
  Vector<Index> heaviest_rows(std::size_t count) const {
    Vector<std::pair<double, Index>> order;
    for (Index row = 0; row < count; ++row) order.emplace_back(-balance_.weights[row], row);
    sort_polling(order, budget_.context());
    budget_.spend(60 * static_cast<double>(count));
    Vector<Index> rows;
    for (const auto& [weight, row] : order) rows.push_back(row);
    return rows;
  }

  // For each heavy row, the other one of which the relaxation is least sure whether they share a
  // column. The most doubtful pair comes first.
  Vector<std::tuple<double, Index, Index>> doubtful_pairs() const {
    Vector<Index> rows = heaviest_rows(cover_.row_count());
    rows.resize(
        std::min(rows.size(), kProof.paired_rows + kProof.paired_rows_per_slot * cover_.slots));
    SetList used_by;
    Vector<Index> used;
    for (const Index row : rows) {
      used.clear();
      std::ranges::copy_if(cover_.row(row), std::back_inserter(used), [&](Index column) {
        return balance_.shares[column] > kProof.least_share;
      });
      used_by.add(used);
      budget_.spend(3 * pass_work(cover_.row(row)));
    }
    const SetList users = used_by.transposed(balance_.shares.size(), budget_);
    Vector<std::tuple<double, Index, Index>> pairs;
    Vector<double> shared(rows.size());
    for (Index at = 0; at < rows.size(); ++at) {
      for (const Index column : used_by[at]) {
        for (const Index other : users[column]) shared[other] += balance_.shares[column];
        budget_.spend(6 * pass_work(users[column]));
      }
      std::tuple<double, Index, Index> best{0, 0, 0};
      for (const Index column : used_by[at]) {
        for (const Index other : users[column]) {
          const double both = std::exchange(shared[other], 0);
          if (other >= at || both * (1 - both) < kProof.least_doubt) continue;
          best = std::max(best,
                          {both * (1 - both) * balance_.weights[rows[at]], rows[at], rows[other]});
        }
      }
      if (std::get<0>(best) > 0) pairs.push_back(best);
    }
    sort_polling(pairs, budget_.context(), std::greater());
    return pairs;
  }

  // Whether an added row already asks for one of these columns.
  bool is_implied(const Vector<Index>& columns) const {
    return std::ranges::any_of(cover_.added_rows, [&](const Vector<Index>& row) {
      budget_.spend(20);
      return std::ranges::all_of(row, [&](Index column) {
        return cover_.is_closed[column] != 0 || std::ranges::binary_search(columns, column);
      });
    });
  }

  // Columns that are all closed, or of which one is open. No split comes twice on a path, so the
  // tree ends. There is none if the cover must hold all of `rounded`, which is too many.
  std::optional<Vector<Index>> choose_split(Vector<Index> rounded) const {
    for (const auto& [doubt, first, second] : doubtful_pairs()) {
      Vector<Index> common;
      std::ranges::set_intersection(open_columns(first), open_columns(second),
                                    std::back_inserter(common));
      if (!common.empty() && !is_implied(common)) return common;
    }
    std::ranges::stable_sort(rounded, {},
                             [&](Index column) { return std::abs(balance_.shares[column] - 0.5); });
    for (const Index column : rounded) {
      if (!is_implied({column})) return Vector<Index>{column};
    }
    return std::nullopt;
  }

  Subcover cover_;
  Balance balance_;
  Budget& budget_;
  Vector<Index> closed_;
  Vector<Fork> path_;
};

}  // namespace

// The estimate comes from below, and lacks less with every round.
std::optional<Unrefuted> weigh_cover(const CoverMatrix& matrix, std::size_t slots, Budget& budget) {
  const Subcover cover{matrix, slots};
  Weighing weighing(cover, first_balance(matrix, budget), budget);
  const auto allowed = static_cast<double>(slots);
  for (int rounds = 1; !weighing.is_refuted(); ++rounds) {
    weighing.run_round(budget);
    const double spare = allowed - weighing.estimate();
    const bool hopeless =
        rounds >= kProof.most_rounds ||
        (rounds >= kProof.least_rounds && spare > allowed * kProof.first_error / rounds) ||
        (rounds >= kProof.rounds_to_settle && spare > -kProof.promising_excess);
    if (!weighing.is_refuted() && (hopeless || budget.exhausted()))
      return Unrefuted{weighing.balance(), spare};
  }
  return std::nullopt;
}

CoverOutcome decide_by_branching(const CoverMatrix& matrix, std::size_t slots, Balance start,
                                 Vector<Index>& chosen, Budget& budget) {
  return Branching(matrix, slots, std::move(start), budget).run(chosen);
}

}  // namespace univclust::cover
