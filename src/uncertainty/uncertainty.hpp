#pragma once

#include <memory>
#include <span>
#include <utility>

#include "kernel/coarse_level.hpp"
#include "kernel/neighbours.hpp"
#include "kernel/pricing.hpp"
#include "kernel/scan_bound.hpp"
#include "model/bounds.hpp"
#include "runtime/random.hpp"
#include "uncertainty/mixture.hpp"

// What the search for a plan needs to know about demand. Ranges and lists of scenarios differ in
// how a plan's worst case is found and bounded, but each worst case becomes a Cut, and from there
// on the pool, the game and the branching are the same. regret/audit/ has the two implementations.
namespace univclust {

struct RivalEffort {
  std::size_t patience;  // kicks without a gain
  Regret enough;         // a regret that makes further search pointless
};

// The kernel's work at one tangent. A lead is the plan's sum less slope × the rival's sum.
struct SlopeBound {
  Tangent tangent;
  Sites rival;
  double lead_found = -kInfinity;
  double lead_bound = kInfinity;
  kernel::Pricing pricing = {};
  double work = 0;                   // spent on the last attempt
  double met_tolerance = kInfinity;  // more work cannot help unless a finer one is needed
};

// Both bounds on one plan's regret on a level.
struct RegretBounds {
  WorstCase worst;
  Regret upper = kEndlessRegret;
  Regret tolerance{};  // how close the bounds must be to count as met
  Vector<SlopeBound> slopes = {};
  bool hold_on_full_level = false;  // even though the audit was of a coarse one
};

struct AuditGoal {
  double grain = 0;
  Regret violated_above = kEndlessRegret;  // stop once the worst case is worse than this
  Regret settled_below = -kEndlessRegret;  // stop once the upper bound is this low
  double close_enough = 0;                 // stop once the bounds differ by this share of the lower
  bool branch = true;                      // without it, prices alone prove the bounds
};

// The side of a zero-sum game that replies to plans with cuts.
class Opponent {
 public:
  virtual ~Opponent() = default;

  // Cuts to begin the game with, in equal shares.
  virtual Vector<CutPointer> first_cuts(const Sites& plan, Budget& budget) = 0;

  // The costs of a plan, and its probability.
  using PlanShare = std::pair<const Field*, double>;
  // The mixture of plans that it faces becomes `keep` × the old one, plus these.
  virtual void face(double keep, std::span<const PlanShare> plans, Budget& budget) = 0;
  // A strong cut against that mixture, searched for from `start`.
  virtual ScoredCut reply(const Cut& start, std::size_t patience, Random& random,
                          Budget& budget) = 0;
  // Tells it of the best reply to a mixture, which is to weigh this much among all so far.
  virtual void observe(const Field& /*reply*/, const Mixture& /*mixture*/, double /*weight*/,
                       Budget& /*budget*/) {}
};

// Which weights can occur, on one level. Plans are given by their costs on that level. The const
// functions may run on any thread.
class Uncertainty {
 public:
  explicit Uncertainty(const Level& level) : level_(level) {}
  virtual ~Uncertainty() = default;

  const Level& level() const { return level_; }

  // Only for the full level, and once, before anything is searched for. `plan` is a good one. It
  // may change what a Regret is in the user's units.
  virtual void prepare(const Plan& /*plan*/, Budget& /*budget*/) {}
  // Only for the full level, which must outlive the result. Plans like `plan` matter most.
  virtual std::unique_ptr<Uncertainty> merged(const CoarseLevel& coarse, const Plan& plan,
                                              Budget& budget) const = 0;

  // The scenario in the middle, on this level or a coarser one, and roughly what share of its
  // weights is in doubt.
  virtual Field nominal_weights(const Level& level) const = 0;
  virtual double spread() const = 0;

  virtual WorstCase search_worst(Neighbours& neighbours, const Field& plan, WorstCase start,
                                 const RivalEffort& effort, Random& random,
                                 Budget& budget) const = 0;
  virtual CutPointer cut_of(const Neighbours& neighbours, const WorstCase& worst,
                            Budget& budget) const = 0;
  // The plan's worst cut, if finding that takes no search and at most about `work`; else null.
  virtual CutPointer quick_cut(const Field& /*plan*/, double /*work*/, Budget& /*budget*/) const {
    return nullptr;
  }
  // For a game that starts from a plan with this worst case.
  virtual std::unique_ptr<Opponent> opponent(const Neighbours& neighbours,
                                             const WorstCase& worst) const = 0;
  // Only for the full level: a coarse level's mixture there, exact for costs up to `reach`. The
  // arguments must outlive the result.
  virtual kernel::CurveOf curves_of(const Level& coarse, const Mixture& mixture, const Field& reach,
                                    Budget& budget) const = 0;

  // Proved, without any search.
  virtual Regret simple_upper_bound(const Field& plan, Budget& budget) const = 0;
  // A little less than `optimal` allows between two bounds.
  virtual Regret gap_allowed(const Field& plan, Budget& budget) const = 0;
  // Narrows the bounds until the goal is met or the budget ends. Main thread only.
  virtual void audit(Neighbours& neighbours, const Sites& plan, const AuditGoal& goal,
                     RegretBounds& bounds, Budget& budget) = 0;

  virtual double to_user(Regret regret) const { return level_.units.to_user(regret); }

 protected:
  const Level& level_;
};

}  // namespace univclust
