#include <gtest/gtest.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <vector>

#include "lp/game.hpp"
#include "lp/problem.hpp"
#include "runtime/random.hpp"

namespace univclust::lp {
namespace {

class LinearProgram : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(memory_in_use(), 0); }

  Host host;
  Context context{host, Limits{.threads = 3}};
  Budget budget{context};
};

// Minimise x + y with x + 2y ≥ 4 and 3x + y ≥ 7: the optimum is (2, 1).
void state_diet(Problem& problem) {
  problem.add_column(1, 0, kInfinity);
  problem.add_column(1, 0, kInfinity);
  problem.add_row(4, kInfinity, std::vector<Term>{{0, 1}, {1, 2}});
  problem.add_row(7, kInfinity, std::vector<Term>{{0, 3}, {1, 1}});
}

double diet_optimum(Context& context) {
  Budget budget(context);
  Problem problem;
  state_diet(problem);
  return problem.solve(budget) == Result::optimal ? problem.objective() : -1;
}

void state_dense_cover(Problem& problem, std::size_t size) {
  Random random(1);
  std::vector<Term> terms(size);
  for (std::size_t column = 0; column < size; ++column) problem.add_column(1, 0, kInfinity);
  for (std::size_t row = 0; row < size; ++row) {
    for (std::size_t column = 0; column < size; ++column) terms[column] = {column, random.unit()};
    problem.add_row(1, kInfinity, terms);
  }
}

// What the better reply to each mixed strategy gains over the value.
double exploitability(const Game& game, const Equilibrium& found) {
  std::vector<double> by_row(game.row_count());
  std::vector<double> by_column(game.column_count());
  for (std::size_t row = 0; row < by_row.size(); ++row) {
    for (std::size_t column = 0; column < by_column.size(); ++column) {
      by_row[row] += found.columns[column] * game.payoff(row, column);
      by_column[column] += found.rows[row] * game.payoff(row, column);
    }
  }
  return std::max(*std::max_element(by_row.begin(), by_row.end()) - found.value,
                  found.value - *std::min_element(by_column.begin(), by_column.end()));
}

TEST_F(LinearProgram, GivesValuesAndDuals) {
  Problem problem;
  state_diet(problem);
  ASSERT_EQ(problem.solve(budget), Result::optimal);
  EXPECT_NEAR(problem.values()[0], 2, 1e-9);
  EXPECT_NEAR(problem.values()[1], 1, 1e-9);
  EXPECT_NEAR(problem.duals()[0], 0.4, 1e-9);
  EXPECT_NEAR(problem.duals()[1], 0.2, 1e-9);
}

TEST_F(LinearProgram, FollowsChanges) {
  Problem problem;
  state_diet(problem);
  const std::size_t row = problem.add_row(3, kInfinity, std::vector<Term>{{1, 1}});
  ASSERT_EQ(problem.solve(budget), Result::optimal);
  EXPECT_NEAR(problem.objective(), 3 + 4.0 / 3, 1e-9);
  EXPECT_TRUE(problem.is_slack(0));
  EXPECT_FALSE(problem.is_slack(row));

  problem.set_column_bounds(1, 0, 2);
  EXPECT_EQ(problem.solve(budget), Result::infeasible);
  problem.remove_rows(std::vector{row});
  ASSERT_EQ(problem.solve(budget), Result::optimal);
  EXPECT_NEAR(problem.objective(), 3, 1e-9);

  problem.add_column(-1, 0, kInfinity, std::vector<Term>{{0, 1}});
  EXPECT_EQ(problem.solve(budget), Result::unbounded);
}

TEST_F(LinearProgram, ResumesAfterItsBudgetEnds) {
  Problem whole;
  Problem resumed;
  state_dense_cover(whole, 60);
  state_dense_cover(resumed, 60);
  ASSERT_EQ(whole.solve(budget), Result::optimal);
  Budget little(context, 1000);
  EXPECT_EQ(resumed.solve(little), Result::out_of_budget);
  ASSERT_EQ(resumed.solve(budget), Result::optimal);
  EXPECT_NEAR(resumed.objective(), whole.objective(), 1e-9);
}

TEST_F(LinearProgram, SurvivesAFatalErrorInSilence) {
  testing::internal::CaptureStdout();
  Problem bystander;
  Problem problem;
  state_diet(problem);
  try {
    problem.add_row(0, 1, std::vector<Term>{{0, 1}, {0, 1}});
    ADD_FAILURE() << "GLPK took a repeated index";
  } catch (const Failure& failure) {
    EXPECT_NE(std::string(failure.what()).find("duplicate"), std::string::npos);
  }
  EXPECT_THROW(bystander.add_column(1, 0, 1), Failure);
  EXPECT_NEAR(diet_optimum(context), 3, 1e-9);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
}

TEST_F(LinearProgram, CountsAgainstTheMemoryLimit) {
  // The smaller limit stops the building, the larger one the simplex method inside GLPK.
  for (const std::size_t megabytes : {2, 10}) {
    const MemoryScope scope(megabytes << 20);
    try {
      Problem problem;
      state_dense_cover(problem, 400);
      problem.solve(budget);
      ADD_FAILURE() << "it fitted into " << megabytes << " MB";
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::memory_limit);
    }
    EXPECT_EQ(memory_in_use(), 0);
    EXPECT_NEAR(diet_optimum(context), 3, 1e-9);
  }
}

TEST_F(LinearProgram, ACancelGetsOutOfTheSimplexMethod) {
  struct Cancelled : std::exception {};
  struct Impatient : Host {
    void poll(const Progress& /*progress*/) override { throw Cancelled(); }
  } impatient;
  Context cancelled(impatient, {});
  Budget cancelled_budget(cancelled);
  Problem problem;
  state_dense_cover(problem, 600);
  EXPECT_THROW(problem.solve(cancelled_budget), Cancelled);
  EXPECT_EQ(cancelled_budget.spent(), 0) << "GLPK ran to its end first";
  EXPECT_NEAR(diet_optimum(context), 3, 1e-9);
}

TEST_F(LinearProgram, StopsAtTheDeadline) {
  Context late(host, {.deadline = std::chrono::steady_clock::now()});
  Budget late_budget(late);
  Problem problem;
  state_dense_cover(problem, 400);
  EXPECT_EQ(problem.solve(late_budget), Result::out_of_budget);
  EXPECT_TRUE(late.stopped_by_clock());
}

TEST_F(LinearProgram, RunsOnAnyThread) {
  std::vector<double> optima(50);
  context.parallel_for(optima.size(), [&](std::size_t at) { optima[at] = diet_optimum(context); });
  for (const double optimum : optima) EXPECT_NEAR(optimum, 3, 1e-9);
}

TEST_F(LinearProgram, GrowingGamesStayInEquilibriumAtAnyScale) {
  for (const double scale : {1e-60, 1.0, 1e140}) {
    Random random(2);
    Game game;
    EXPECT_FALSE(game.solve(budget));
    for (int step = 0; step < 100; ++step) {
      const bool row = step % 2 == 0;
      std::vector<double> payoffs(row ? game.column_count() : game.row_count());
      for (double& payoff : payoffs) payoff = scale * (random.unit() - 0.3);
      row ? game.add_row(payoffs) : game.add_column(payoffs);
      if (step == 0) continue;
      const auto found = game.solve(budget);
      ASSERT_TRUE(found);
      EXPECT_LT(exploitability(game, *found), 1e-6 * scale);
    }
  }
}

TEST_F(LinearProgram, AHugePayoffDoesNotBlurAGame) {
  Game game;
  for (int column = 0; column < 3; ++column) game.add_column({});
  game.add_row(std::vector{3.0, 0.0, 1e12});
  game.add_row(std::vector{0.0, 1.0, 1e12});
  Budget none(context, 0);
  EXPECT_FALSE(game.solve(none));
  const auto found = game.solve(budget);
  ASSERT_TRUE(found);
  EXPECT_NEAR(found->value, 0.75, 1e-9);
  EXPECT_NEAR(found->rows[0], 0.25, 1e-9);
  EXPECT_NEAR(found->columns[1], 0.75, 1e-9);
}

}  // namespace
}  // namespace univclust::lp
