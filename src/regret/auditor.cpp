#include "regret/auditor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "median/prover.hpp"
#include "model/bounds.hpp"
#include "regret/envelope.hpp"

namespace univclust::regret {
namespace {

constexpr std::size_t kMostSamples = 250;
constexpr std::size_t kMostSamplesToLift = 16;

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

  EnvelopePoint peak() const {
    Vector<Line> lines;
    for (const Sample& sample : verdict_.samples) {
      lines.push_back({sample.tangent.slope, sample.lead_bound});
    }
    budget_.spend(static_cast<double>(lines.size() * (500 + 10 * lines.size())));
    return envelope_peak(units_, lines, range_);
  }

  // Whether the sample is already as tight as this peak needs.
  bool is_spent(const Sample& sample, const EnvelopePoint& top) const {
    return sample.met_tolerance < 2 * kernel_goal(top.plan_sum).tolerance;
  }

  // The sample that would lower the peak most if its bound met its best rival, if that is much.
  Sample* loosest_at(const EnvelopePoint& top) {
    Sample* loosest = nullptr;
    double most = top.rival_sum;
    for (Sample& sample : verdict_.samples) {
      if (is_spent(sample, top)) continue;
      const Line line{sample.tangent.slope, sample.lead_found};
      const EnvelopePoint best_case = envelope_at(units_, {&line, 1}, top.plan_sum);
      const bool matters = top.regret - best_case.regret > (top.regret - lower()) / 8 ||
                           best_case.rival_sum > 1.5 * top.rival_sum;
      if (!matters || best_case.rival_sum <= most) continue;
      most = best_case.rival_sum;
      loosest = &sample;
    }
    return loosest;
  }

  // The envelope peaks because a sample's bound is loose there, or because no sample is near.
  // Returns false when there is nothing left to try.
  bool refine() {
    if (!units_.objective().takes_root()) {
      tighten(verdict_.samples[0], range_.most);
      return verdict_.samples[0].met_tolerance == kInfinity;
    }
    const EnvelopePoint top = peak();
    if (Sample* loose = loosest_at(top)) {
      tighten(*loose, top.plan_sum);
      return true;
    }
    const Tangent tangent = tangent_for(top);
    for (Sample& sample : verdict_.samples) {
      if (std::abs(sample.tangent.ratio - tangent.ratio) > 1e-11 * tangent.ratio) continue;
      if (is_spent(sample, top)) return false;
      tighten(sample, top.plan_sum);
      return true;
    }
    if (verdict_.samples.size() == (goal_.branch ? kMostSamples : kMostSamplesToLift)) return false;
    add_sample(tangent, verdict_.samples[top.line].rival, top.plan_sum);
    return true;
  }

  // The peak's own tangent cuts it off, but for a large p only just. So keep to the middle of the
  // gap between the samples around it, or take the worst threat's tangent if that lies there.
  Tangent tangent_for(const EnvelopePoint& top) const {
    const Tangent own = Tangent::at(units_, top.plan_sum, top.rival_sum);
    double below = 0;
    double above = 1;
    for (const Sample& sample : verdict_.samples) {
      const double ratio = sample.tangent.ratio;
      if (ratio < own.ratio) below = std::max(below, ratio);
      if (ratio >= own.ratio) above = std::min(above, ratio);
    }
    const double known = verdict_.threat.tangent.ratio;
    if (known > below * (1 + 1e-9) && known < above * (1 - 1e-9)) return verdict_.threat.tangent;
    return {units_, std::clamp(own.ratio, below == 0 ? 0 : std::lerp(below, above, 0.3),
                               above == 1 ? 1 : std::lerp(below, above, 0.7))};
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
    return {std::max(verdict_.tolerance / 4 * derivative, Units::kUnderflow)};
  }

  // The first attempt stops before branching; each later one may work four times as long as the
  // last.
  void tighten(Sample& sample, double plan_sum) {
    const std::size_t growths = neighbours_.growths();
    const double spent = budget_.spent();
    const Table table = attack_table(neighbours_, plan_, sample.tangent, budget_);
    const median::Goal goal = kernel_goal(plan_sum);
    const bool first = sample.work == 0;
    median::Prover prover(table, median::descend(table, sample.rival, budget_), goal, sample.prices,
                          budget_);
    bool settled = false;
    if (first && units_.objective().takes_root()) {
      Budget slice =
          budget_.part(std::min(budget_.left() / 6, 300 * table.size()) + 30 * table.size());
      prover.settle_root(slice);
    } else if (first || !goal_.branch) {
      prover.settle_root(budget_);
      settled = !goal_.branch && !budget_.exhausted();
    } else {
      Budget slice = budget_.part(4 * sample.work + 1e6);
      prover.run(slice);
    }
    sample.lead_bound = std::min(sample.lead_bound, Units::kUnderflow - prover.bound());
    sample.lead_found = -prover.best().value;
    sample.rival = prover.best().sites;
    sample.prices = prover.prices();
    sample.work = budget_.spent() - spent;

    Threat threat = measure_threat(neighbours_, plan_, sample.rival, sample.tangent, budget_);
    if (threat.regret > verdict_.threat.regret) verdict_.threat = std::move(threat);
    verdict_.upper = std::min(verdict_.upper, peak().regret);
    // If the lists had to grow, the proof was of a problem that is too easy.
    const bool met = (settled || prover.finished()) && neighbours_.growths() == growths;
    sample.met_tolerance = !met ? kInfinity : settled ? 0 : goal.tolerance;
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
