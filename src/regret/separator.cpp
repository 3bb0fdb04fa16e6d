#include "regret/separator.hpp"

#include <algorithm>
#include <optional>

#include "regret/auditor.hpp"
#include "regret/ordinary.hpp"
#include "regret/stages.hpp"

namespace univclust::regret {

struct Separator::State {
  Level level;
  Random random;
  std::optional<Neighbours> neighbours = std::nullopt;
  std::optional<Threat> last = std::nullopt;  // one fractional plan is much like the one before
};

Separator::Separator(const Instance& instance, const Objective& objective, Index k,
                     std::uint64_t seed, Context& context)
    : state_(new State{full_level(instance, objective, k, context), Random(seed)}) {
  const Level& level = state_->level;
  Budget budget(context);
  const Sites start = seed_plan(level, {}, state_->random, budget);
  state_->neighbours.emplace(level, start, affordable_rows(level, context), budget);
  state_->last = Threat{start, Tangent(level.units, 0.5)};
}

Separator::~Separator() = default;

Audit Separator::audit(std::span<const double> distances, double violated_above,
                       double settled_below, Budget& budget) {
  const Level& level = state_->level;
  const Units& units = level.units;
  const Field plan = level.costs_at(distances);
  const AuditGoal goal{.violated_above = units.from_user(violated_above),
                       .settled_below = units.from_user(settled_below)};
  Verdict verdict{
      attack(*state_->neighbours, plan, *state_->last, {4, kInfinity}, state_->random, budget)};
  regret::audit(*state_->neighbours, plan, goal, verdict, budget);
  state_->last = verdict.threat;
  const double lower = std::max(0.0, verdict.threat.regret);
  return {units.to_user(lower), units.to_user(std::max(lower, verdict.upper)),
          level.plan_of(verdict.threat.rival)};
}

}  // namespace univclust::regret
