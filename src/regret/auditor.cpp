#include "regret/auditor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "median/prover.hpp"
#include "model/bounds.hpp"
#include "regret/envelope.hpp"

namespace univclust::regret {
namespace {

constexpr std::size_t kMostSamples = 150;

class Auditor {
 public:
  Auditor(Neighbours& neighbours, const Field& plan, const AuditGoal& goal, Verdict& verdict,
          Budget& budget)
      : neighbours_(neighbours),
        units_(neighbours.level().units),
        plan_(plan),
        range_(sum_range(neighbours.level(), plan)),
        goal_(goal),
        verdict_(verdict),
        budget_(budget) {}

  void run() {
    const double simple = simple_upper_bound(neighbours_.level(), plan_);
    verdict_.upper = std::min(verdict_.upper, simple);
    // Tighter than the contract asks, and blind to a cost that no plan avoids.
    verdict_.tolerance = kOptimalityTolerance / 5 * simple;
    if (!done()) neighbours_.cover(plan_, neighbours_.level().high, budget_);
    if (verdict_.samples.empty() && !done()) {
      add_sample(verdict_.threat.tangent, verdict_.threat.rival, range_.most);
    }
    while (!done() && refine()) {
    }
  }

 private:
  double lower() const { return std::max(0.0, verdict_.threat.regret); }

  bool done() const {
    return verdict_.upper <= lower() + verdict_.tolerance || lower() > goal_.violated_above ||
           verdict_.upper <= goal_.settled_below || budget_.exhausted();
  }

  Vector<Line> lines(double Sample::*lead) const {
    Vector<Line> lines;
    for (const Sample& sample : verdict_.samples)
      lines.push_back({sample.tangent.slope, sample.*lead});
    return lines;
  }

  EnvelopePoint peak() const {
    const auto count = static_cast<double>(verdict_.samples.size());
    budget_.spend(500 * count + 10 * count * count);
    return envelope_peak(units_, lines(&Sample::lead_bound), range_);
  }

  // The envelope peaks because a sample's bound is loose there, or because no sample is near.
  bool refine() {
    const EnvelopePoint top = peak();
    const EnvelopePoint best_case = envelope_at(units_, lines(&Sample::lead_found), top.plan_sum);
    const bool loose = top.regret - best_case.regret > (top.regret - lower()) / 2;
    if (!units_.objective().takes_root()) return tighten(verdict_.samples[0], top.plan_sum);
    if (loose && tighten(verdict_.samples[best_case.line], top.plan_sum)) return true;
    if (loose && !goal_.branch) return false;

    const Tangent tangent = Tangent::at(units_, top.plan_sum, best_case.rival_sum);
    for (Sample& sample : verdict_.samples) {
      if (std::abs(sample.tangent.ratio - tangent.ratio) > 1e-11 * tangent.ratio) continue;
      return tighten(sample, top.plan_sum);
    }
    if (verdict_.samples.size() == kMostSamples) return false;
    add_sample(tangent, verdict_.samples[best_case.line].rival, top.plan_sum);
    return true;
  }

  void add_sample(const Tangent& tangent, Sites start, double plan_sum) {
    verdict_.samples.push_back({tangent, std::move(start)});
    tighten(verdict_.samples.back(), plan_sum);
  }

  median::Goal kernel_goal(double plan_sum) const {
    if (!units_.objective().takes_root()) {
      return {verdict_.tolerance / 2, goal_.grain, -goal_.settled_below, -goal_.violated_above};
    }
    // A lead moves the regret by its own change over this derivative.
    const double derivative =
        units_.objective().p * plan_sum / std::max(units_.root(plan_sum), 1e-300);
    return {verdict_.tolerance / 4 * derivative};
  }

  // The first attempt stops before branching; each later one may work four times as long as the
  // last. Returns whether it achieved anything or could with more work.
  bool tighten(Sample& sample, double plan_sum) {
    const std::size_t growths = neighbours_.growths();
    const double spent = budget_.spent();
    const Table table = attack_table(neighbours_, plan_, sample.tangent, budget_);
    const median::Goal goal = kernel_goal(plan_sum);
    const bool first = sample.work == 0;
    median::Prover prover(table, median::descend(table, sample.rival, budget_), goal, sample.prices,
                          budget_);
    if (first && units_.objective().takes_root()) {
      Budget slice =
          budget_.part(std::min(budget_.left() / 6, 300 * table.size()) + 30 * table.size());
      prover.settle_root(slice);
    } else if (first || !goal_.branch) {
      prover.settle_root(budget_);
    } else {
      Budget slice = budget_.part(4 * sample.work + 1e6);
      prover.run(slice);
    }
    const double bound = Units::kUnderflow - prover.bound();
    const bool fell =
        sample.lead_bound - bound > (goal_.branch ? 0 : (bound - -prover.best().value) / 4);
    sample.lead_bound = std::min(sample.lead_bound, bound);
    sample.lead_found = -prover.best().value;
    sample.rival = prover.best().sites;
    sample.prices = prover.prices();
    sample.work = budget_.spent() - spent;

    Threat threat = measure_threat(neighbours_, plan_, sample.rival, sample.tangent, budget_);
    if (threat.regret > verdict_.threat.regret) verdict_.threat = std::move(threat);
    verdict_.upper = std::min(verdict_.upper, peak().regret);
    return fell || neighbours_.growths() != growths || (goal_.branch && !prover.finished());
  }

  Neighbours& neighbours_;
  const Units& units_;
  const Field& plan_;
  SumRange range_;
  const AuditGoal& goal_;
  Verdict& verdict_;
  Budget& budget_;
};

}  // namespace

double simple_upper_bound(const Level& level, const Field& plan) {
  const double excess = total(plan, {&level.high, &level.low, &level.least});
  return level.units.root(std::max(0.0, excess) + Units::kUnderflow);
}

void audit(Neighbours& neighbours, const Field& plan, const AuditGoal& goal, Verdict& verdict,
           Budget& budget) {
  Auditor(neighbours, plan, goal, verdict, budget).run();
}

}  // namespace univclust::regret
