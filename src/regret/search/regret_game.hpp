#pragma once

#include "regret/search/fictitious_play.hpp"
#include "regret/search/plan_search.hpp"

namespace univclust::regret {

// The zero-sum game of plans against cuts. Replies come from searches, so nothing here is proved:
// the result is only a mixture that is worth bounding.
class RegretGame {
 public:
  // It starts from the leader. Every cut that is played goes into the pool.
  RegretGame(SearchState& state, Budget& budget);

  // Fictitious play: each side replies to the average of the other's replies, recent ones weighing
  // more. An average is one table, updated in one pass, and it settles in every region at once, so
  // this suits any k. It converges slowly.
  void play_fictitiously(std::size_t rounds, Budget& budget);

  // Double oracle: solves the game among the strategies so far with GLPK, adds each side's reply to
  // the other's mixture, and repeats until neither has a better one.
  void play_exactly(Budget& budget);

  const Mixture& mixture() const { return mixture_; }
  // The best known reply to the mixture.
  const Sites& reply() const;
  // Differences in a total that are too small to matter.
  double slack() const { return slack_; }

 private:
  // A plan, with its average total against the other side's mixture.
  struct PlayedPlan {
    Sites sites;
    Field costs;
    double payoff;
  };

  double payoff(const Cut& cut, const Field& plan, Budget& budget) const;
  PlayedPlan played_plan(const kernel::Choice& choice, Budget& budget);
  ScoredCut best_cut(std::size_t patience, Budget& budget);
  kernel::Choice best_plan(const Table& for_plans, std::size_t patience, Budget& budget);
  kernel::Choice checked_plan(const Table& for_plans, std::size_t patience, Budget& budget);
  void keep_if_stronger(const Mixture& mixture, const PlayedPlan& reply, Budget& budget);

  Neighbours& neighbours_;
  const Level& level_;
  CutPool& pool_;
  Random& random_;
  double slack_;
  std::unique_ptr<Opponent> opponent_;
  Mixture mixture_;              // the strongest so far
  double strength_ = kInfinity;  // the least total that any plan has had against it
  kernel::Pricing pricing_;      // of the last check
  std::size_t checking_period_ = 1;
  std::size_t unchecked_ = 0;
  Vector<PlayedPlan> plans_;
  Vector<ScoredCut> cuts_;
};

}  // namespace univclust::regret
