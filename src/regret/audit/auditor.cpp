#include "regret/audit/auditor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/branch_and_bound.hpp"
#include "model/bounds.hpp"
#include "regret/audit/envelope.hpp"
#include "regret/tuning.hpp"
#include "runtime/memory_shares.hpp"

namespace univclust::regret {
namespace {

class Auditor {
 public:
  Auditor(Neighbours& neighbours, const Field& plan, const AuditGoal& goal, RegretBounds& bounds,
          Budget& budget)
      : neighbours_(neighbours),
        units_(neighbours.level().units),
        plan_(plan),
        range_(sum_range(neighbours.level(), plan)),
        goal_(goal),
        bounds_(bounds),
        budget_(budget) {}

  void run() {
    const Regret simple = simple_upper_bound(neighbours_.level(), plan_);
    bounds_.upper = std::min(bounds_.upper, simple);

    bounds_.tolerance = gap_allowed(neighbours_.level(), plan_, budget_) / kAudit.parts_of_gap;
    if (!done()) neighbours_.cover(plan_, neighbours_.level().high, budget_);
    if (bounds_.slopes.empty() && !done()) {
      add_slope(bounds_.worst.tangent, bounds_.worst.rival, range_.most);
    }
    while (!done() && refine()) {
    }
  }

 private:
  Regret lower() const { return std::max(kNoRegret, bounds_.worst.regret); }

  Regret slack() const { return goal_.close_enough * lower(); }

  bool done() const {
    return bounds_.upper <= lower() + std::max(bounds_.tolerance, slack()) ||
           lower() > goal_.violated_above || bounds_.upper <= goal_.settled_below ||
           budget_.exhausted();
  }

  EnvelopePoint peak() const {
    Vector<Line> lines;
    for (const SlopeBound& slope : bounds_.slopes) {
      lines.push_back({slope.tangent.slope, slope.lead_bound});
    }
    budget_.spend(static_cast<double>(lines.size() * (500 + 10 * lines.size())));
    return envelope_peak(units_, lines, range_);
  }

  // Whether the bound is already as tight as this peak needs.
  bool is_spent(const SlopeBound& slope, const EnvelopePoint& top) const {
    return slope.met_tolerance < 2 * kernel_goal(top.plan_sum).tolerance;
  }

  // The slope that would lower the peak most if its bound met its best rival, if that is much.
  SlopeBound* loosest_at(const EnvelopePoint& top) {
    SlopeBound* loosest = nullptr;
    double most = top.rival_sum;
    for (SlopeBound& slope : bounds_.slopes) {
      if (is_spent(slope, top)) continue;
      const Line line{slope.tangent.slope, slope.lead_found};
      const EnvelopePoint best_case = envelope_at(units_, {&line, 1}, top.plan_sum);
      const bool matters =
          top.regret - best_case.regret > (top.regret - lower()) / kAudit.least_gain ||
          best_case.rival_sum > kAudit.least_sum_gain * top.rival_sum;
      if (!matters || best_case.rival_sum <= most) continue;
      most = best_case.rival_sum;
      loosest = &slope;
    }
    return loosest;
  }

  // The envelope peaks because a slope's bound is loose there, or because no slope is near.
  // Returns false when there is nothing left to try.
  bool refine() {
    if (!units_.objective().takes_root()) {
      tighten(bounds_.slopes[0], range_.most);
      return bounds_.slopes[0].met_tolerance == kInfinity;
    }
    const EnvelopePoint top = peak();
    if (SlopeBound* loose = loosest_at(top)) {
      tighten(*loose, top.plan_sum);
      return true;
    }
    const Tangent tangent = tangent_for(top);
    for (SlopeBound& slope : bounds_.slopes) {
      if (std::abs(slope.tangent.ratio - tangent.ratio) > 1e-11 * tangent.ratio) continue;
      if (is_spent(slope, top)) return false;
      tighten(slope, top.plan_sum);
      return true;
    }
    if (bounds_.slopes.size() == (goal_.branch ? kAudit.most_slopes : kAudit.most_coarse_slopes))
      return false;
    add_slope(tangent, bounds_.slopes[top.line].rival, top.plan_sum);
    return true;
  }

  // The peak's own tangent cuts it off, but for a large p only just. So keep to the middle of the
  // gap between the slopes around it, or take the worst case's tangent if that lies there.
  Tangent tangent_for(const EnvelopePoint& top) const {
    const Tangent own = Tangent::at(units_, top.plan_sum, top.rival_sum);
    double below = 0;
    double above = 1;
    for (const SlopeBound& slope : bounds_.slopes) {
      const double ratio = slope.tangent.ratio;
      if (ratio < own.ratio) below = std::max(below, ratio);
      if (ratio >= own.ratio) above = std::min(above, ratio);
    }
    const double known = bounds_.worst.tangent.ratio;
    if (known > below * (1 + 1e-9) && known < above * (1 - 1e-9)) return bounds_.worst.tangent;
    return {units_,
            std::clamp(own.ratio, below == 0 ? 0 : std::lerp(below, above, kAudit.least_spacing),
                       above == 1 ? 1 : std::lerp(below, above, 1 - kAudit.least_spacing))};
  }

  void add_slope(const Tangent& tangent, Sites start, double plan_sum) {
    bounds_.slopes.push_back({tangent, std::move(start)});
    tighten(bounds_.slopes.back(), plan_sum);
  }

  kernel::Goal kernel_goal(double plan_sum) const {
    if (!units_.objective().takes_root()) {
      return {units_.power(std::max(bounds_.tolerance / 2, kAudit.slack_of_sum * slack())),
              goal_.grain, -units_.power(goal_.settled_below), -units_.power(goal_.violated_above)};
    }
    return {
        std::max(lead_for(units_, std::max(bounds_.tolerance / 4, kAudit.slack_of_slope * slack()),
                          plan_sum),
                 Units::kUnderflow)};
  }

  // The first attempt stops before branching, and each later one may work longer than the last.
  void tighten(SlopeBound& slope, double plan_sum) {
    const std::size_t growths = neighbours_.growths();
    const double spent = budget_.spent();
    const Table table = rival_table(neighbours_, plan_, slope.tangent, budget_);
    const kernel::Goal goal = kernel_goal(plan_sum);
    const bool first = slope.work == 0;
    kernel::BranchAndBound solver(table, kernel::descend(table, slope.rival, budget_), goal,
                                  slope.pricing, budget_);
    bool settled = false;
    if (first && units_.objective().takes_root()) {
      Budget slice = budget_.part(std::min(budget_.left() / kAudit.first_attempts,
                                           kAudit.most_first_passes * table.size()) +
                                  kAudit.least_first_passes * table.size());
      solver.settle_root(slice);
    } else if (first || !goal_.branch) {
      solver.settle_root(budget_);
      settled = !goal_.branch && !budget_.exhausted();
    } else {
      Budget slice = budget_.part(kAudit.attempt_growth * slope.work + kAudit.least_attempt);
      solver.run(slice);
    }
    slope.lead_bound = std::min(slope.lead_bound, Units::kUnderflow - solver.bound());
    slope.lead_found = -solver.best().value;
    slope.rival = solver.best().sites;
    // Starting without prices only takes longer, but a coarse level needs them for its proof.
    const std::size_t room = kSlopePrices.bytes(budget_.context()) / (plan_.size() * sizeof(Lanes));
    if (!goal_.branch || static_cast<std::size_t>(&slope - bounds_.slopes.data()) <= room)
      slope.pricing = solver.pricing();
    slope.work = budget_.spent() - spent;

    WorstCase worst = worst_case_against(neighbours_, plan_, slope.rival, slope.tangent, budget_);
    if (worst.regret > bounds_.worst.regret) bounds_.worst = std::move(worst);
    bounds_.upper = std::min(bounds_.upper, peak().regret);
    // If the lists had to grow, the table understated costs, and a new one may give a better bound.
    const bool met = (settled || solver.finished()) && neighbours_.growths() == growths;
    slope.met_tolerance = !met ? kInfinity : settled ? 0 : goal.tolerance;
  }

  Neighbours& neighbours_;
  const Units& units_;
  const Field& plan_;
  SumRange range_;
  const AuditGoal& goal_;
  RegretBounds& bounds_;
  Budget& budget_;
};

}  // namespace

Regret simple_upper_bound(const Level& level, const Field& plan) {
  const double excess = total(plan, {&level.high, &level.low, &level.least});
  return level.units.root(excess > 0 ? excess + Units::kUnderflow : 0);
}

Regret gap_allowed(const Level& level, const Field& plan, Budget& budget) {
  if (!level.units.objective().takes_root())
    return kShareOfTolerance * kOptimalityTolerance * simple_upper_bound(level, plan);
  const Regret avoidable =
      compare(level, plan, level.least, Tangent(level.units, 0), budget).regret;
  return kShareOfTolerance * (kOptimalityTolerance * avoidable +
                              kRootResolution * level.units.root(sum_range(level, plan).most));
}

void audit(Neighbours& neighbours, const Field& plan, const AuditGoal& goal, RegretBounds& bounds,
           Budget& budget) {
  Auditor(neighbours, plan, goal, bounds, budget).run();
}

}  // namespace univclust::regret
