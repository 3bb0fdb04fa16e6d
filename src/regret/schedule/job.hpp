#pragma once

#include <functional>
#include <memory>

#include "kernel/coarse_level.hpp"
#include "model/bounds.hpp"
#include "uncertainty/uncertainty.hpp"

namespace univclust::regret {

using KernelAudit = BasicAudit<Regret>;
using KernelAnswer = BasicBoundedPlan<Regret>;

// The scans of the full level that a coarse stage may take for each of its bounds.
struct ScanAllowance {
  std::size_t count = 0;
  std::size_t terms = 0;      // for each cost
  double work_by_cells = 0;   // for all of them, where there are too many sites to meet each
  double rehearsal_work = 0;  // where they are so dear that prices are first tried on a few sites
};

// The level that a job works on for a while, and what it may use there.
struct Stage {
  enum class Kind {
    full,
    merged,      // nothing on it is a proof
    site_batch,  // every client and some sites, for plans of one site
  };

  Kind kind;
  const Level& level;
  const CoarseLevel* coarse;  // null on the full level
  double most_rows;
  ScanAllowance scans = {};
  bool is_extra = false;  // beyond the usual work, because the job's aims are not met

  bool branching_pays() const { return kind != Kind::merged; }
};

// Lists of candidates that the next level should have, each with its best first.
using Favourites = Vector<Vector<Index>>;

// One question about an instance, answered better and better. Its answer is valid from the start.
class Job {
 public:
  explicit Job(const Level& full) : full_(full) {}
  virtual ~Job() = default;

  // A stage is entered, run for some rounds and left. It must outlive those calls.
  virtual void enter(const Stage& stage, Budget& budget) = 0;
  // Returns whether more rounds on this stage could help.
  virtual bool run_round(Budget& budget) = 0;
  // On a coarse level this carries the results over to the full one.
  virtual void leave(Budget& budget) = 0;

  // After the first, quick stage, and before the level of the main one is made.
  virtual void after_quick_stage(Budget& /*budget*/) {}

  // Where prices alone leave the bounds far apart, some jobs can branch instead. The stage for that
  // is a merged one with every site, and is neither entered nor left.
  virtual bool can_branch() const { return false; }
  virtual bool needs_branching() const { return false; }
  virtual void branch(const Stage& /*stage*/, Budget& /*budget*/) {}

  const KernelAnswer& answer() const { return answer_; }
  virtual double to_user(Regret regret) const { return full_.units.to_user(regret); }
  // Whether the bounds that the job is about have met.
  virtual bool answered() const = 0;
  // Whether they are as close as `auto` aims for.
  virtual bool meets_aims() const = 0;
  // The bounds on the stage's own level, by which a round is judged. They prove nothing.
  struct Standing {
    Regret upper;
    Regret min_regret_lower;
    bool meets_aims;
  };
  virtual Standing standing() const {
    return {answer_.regret.upper, answer_.min_regret_lower, meets_aims()};
  }
  // How many merged clients a level needs for each center, to judge plans well enough.
  virtual double clients_per_slot() const { return kInfinity; }
  // The share of the rounds' work that is better spent on entering a stage.
  virtual double extra_entering() const { return 0; }
  // How many of its bounds need scans.
  virtual int scanned_bounds() const { return 1; }
  // Whether only branching can still raise the bound on the minimum, which it does slowly.
  virtual bool is_branching() const { return false; }
  // After a coarse level: whether they are not, and that level is to blame.
  virtual bool wants_finer_level() const { return !meets_aims(); }

  // For scouting: the weights under which good sites are sought, and a plan and sites so found.
  virtual Field typical_weights(const Level& level) const { return level.high; }
  void take_scouted(const Plan& plan, const Favourites& sites, Budget& budget) {
    scouted_ = {plan};
    scouted_.insert(scouted_.end(), sites.begin(), sites.end());
    take_scouted_plan(plan, budget);
  }

  // The plan that the next stage starts from.
  const Plan& start() const { return start_; }
  Favourites favourites() const {
    Favourites all = scouted_;
    all.insert(all.end(), favourites_.begin(), favourites_.end());
    return all;
  }

 protected:
  virtual void take_scouted_plan(const Plan& plan, Budget& budget) = 0;

  const Level& full_;
  KernelAnswer answer_;
  Plan start_;
  Favourites favourites_;
  Regret gap_allowed_;  // for the answer's plan

 private:
  Favourites scouted_;
};

// The plan that a call would return if the nominal weights were known.
using KnownDemandPlan = std::function<Plan(Budget&)>;

// The plan of least regret, searched for from `start`. `demand` is on the full level.
std::unique_ptr<Job> least_regret_job(Uncertainty& demand, const Plan& start, std::uint64_t seed,
                                      Budget& budget, KnownDemandPlan known_demand_plan = {});
// The regret of one plan under ranges, of which so much is `known`.
std::unique_ptr<Job> audit_job(const Level& full, const Plan& plan, const KernelAudit& known,
                               std::uint64_t seed, Budget& budget);

// The grain of a regret on this level, or 0.
inline double regret_grain(const Level& level) {
  return level.units.objective().takes_root() ? 0 : level.units.grain();
}

}  // namespace univclust::regret
