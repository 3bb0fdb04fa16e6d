#include "regret/regret.hpp"

#include <cmath>
#include <optional>

#include "kernel/full_level.hpp"
#include "kernel/seed_plan.hpp"
#include "kernel/table_memory.hpp"
#include "regret/audit/ranges.hpp"
#include "regret/audit/scenario_list.hpp"
#include "regret/audit/scenario_rows.hpp"
#include "regret/schedule/least_cost_job.hpp"
#include "regret/schedule/scenario_solver.hpp"
#include "regret/schedule/stages.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

BoundedPlan run(const Level& full, Job& job, const Effort& effort, Budget& budget) {
  run_stages(full, job, effort, budget);
  const KernelAnswer& answer = job.answer();
  return {answer.plan,
          {job.to_user(answer.regret.lower), job.to_user(answer.regret.upper), answer.regret.rival},
          job.to_user(answer.min_regret_lower)};
}

Audit audit_in_scenarios(const Level& full, const Plan& plan, const Settings& settings,
                         Budget& budget) {
  const Instance& instance = *full.instance;
  const ScenarioRows rows(full);
  const Vector<double> costs = rows.costs_under(plan, budget);
  const Vector<double> least = rows.costs_of(Vector<double>(costs.size()));
  ScenarioAudit audit =
      scenario_audit(full, plan, settings.seed, settings.best_cost_solver, budget.context());
  audit.offer(plan, costs);
  audit.raise_lower_bounds(least);

  const Effort effort =
      usual_effort(full, settings.method, settings.every_scenario ? 1 : kSchedule.audit_effort,
                   budget.context());
  Budget share = budget.part(effort.endless ? kInfinity : effort.work);
  const double allowed = scenario_gap_allowed(instance, costs, least);
  audit.narrow(
      plan, costs,
      {.tolerance = allowed / kAudit.parts_of_gap, .every_scenario = settings.every_scenario},
      share);
  return {audit.lower(costs), audit.upper(costs), plan, audit.best_costs()};
}

// The search spends little on each plan that it audits, so the last one's brackets may be wide.
void narrow_last_audit(const Level& full, const BoundedPlan& found, ScenarioAudit& audit,
                       Budget& budget) {
  const double tolerance = kScenarios.last_audit_gap * found.regret.upper;
  if (found.regret.upper - found.regret.lower <= tolerance || budget.context().time_is_up()) return;
  Budget share = budget.part(
      usual_effort(full, Method::automatic, kScenarios.last_audit_effort, budget.context()).work);
  audit.narrow(found.plan, ScenarioRows(full).costs_under(found.plan, budget), {tolerance}, share);
}

BoundedPlan least_cost(const Level& full, const Settings& settings, bool reports_progress,
                       Budget& budget) {
  Random random(settings.seed);
  const Plan start = full.plan_of(seed_plan(full, full.instance->incumbent, random, budget));
  LeastCostJob job(full, start, random.next(), std::nullopt, budget);
  Effort effort =
      usual_effort(full, settings.method, kSchedule.known_demand_effort, budget.context());
  effort.reports_progress = reports_progress;
  return run(full, job, effort, budget);
}

// The full weights stand for the middle ones where all ranges are alike, or a second level might
// not fit.
Plan plan_for_known_demand(const Uncertainty& demand, Settings settings, Budget& budget) {
  settings.method = Method::automatic;
  const Level& full = demand.level();
  const double share = 1 - demand.spread();
  bool alike = true;
  for (std::size_t client = 0; client < full.clients.size(); ++client)
    alike &= std::abs(at(full.low, client) - share * at(full.high, client)) <=
             1e-6 * at(full.high, client);
  if (alike || affordable_rows(full, budget.context()) < static_cast<double>(full.block_count()))
    return least_cost(full, settings, false, budget).plan;
  Level middle = full;
  middle.low = middle.high = demand.nominal_weights(full);
  return least_cost(middle, settings, false, budget).plan;
}

}  // namespace

BoundedPlan minimise_regret(const Instance& instance, Index k, const Settings& settings,
                            Context& context) {
  context.enter_phase("ordering clients");
  const Level full = full_level(instance, settings.objective, k, context);
  Budget budget(context);
  if (instance.all_fixed()) return least_cost(full, settings, true, budget);

  Random random(settings.seed);
  const Plan start = full.plan_of(seed_plan(full, instance.incumbent, random, budget));

  std::optional<ScenarioAudit> audit;
  if (!instance.scenarios.empty())
    audit.emplace(scenario_audit(full, start, settings.seed, settings.best_cost_solver, context));
  const std::unique_ptr<Uncertainty> demand =
      audit ? scenarios_on(full, *audit, start, budget) : ranges_on(full);
  KnownDemandPlan known;
  if (!audit) known = [&](Budget& own) { return plan_for_known_demand(*demand, settings, own); };
  BoundedPlan found = run(full, *least_regret_job(*demand, start, random.next(), budget, known),
                          usual_effort(full, settings.method, 1, context), budget);
  if (!audit) return found;
  narrow_last_audit(full, found, *audit, budget);
  found.regret.best_costs = audit->best_costs();
  return found;
}

Audit audit_plan(const Instance& instance, const Plan& plan, const Settings& settings,
                 Context& context) {
  context.enter_phase("ordering clients");
  const Level full =
      full_level(instance, settings.objective, static_cast<Index>(plan.size()), context);
  Budget budget(context);
  if (!instance.scenarios.empty()) return audit_in_scenarios(full, plan, settings, budget);
  return run(full, *audit_job(full, plan, {kNoRegret, kEndlessRegret, plan}, settings.seed, budget),
             usual_effort(full, settings.method, kSchedule.audit_effort, context), budget)
      .regret;
}

}  // namespace univclust::regret
