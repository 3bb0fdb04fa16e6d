#include "center/center.hpp"

#include <algorithm>

#include "center/floors.hpp"
#include "model/small.hpp"

namespace univclust::center {
namespace {

double first_pass_work(const Terrain& terrain, Method method) {
  const auto clients = static_cast<double>(terrain.clients().size());
  return method == Method::approx ? 4e8 + 1e3 * clients : std::min(8e9, 2e9 + 6e4 * clients);
}

bool must_prove(const Terrain& terrain, Method method) {
  const std::size_t choices = terrain.space().candidate_count() - terrain.required().size();
  return method == Method::exact ||
         is_small_problem(terrain.clients().size(), choices, terrain.free_slots());
}

// Runs one pass, or passes of growing length until one says that nothing is left to do.
template <typename Pass>
void run_passes(const Terrain& terrain, Method method, Context& context, const Pass& pass) {
  for (double work = first_pass_work(terrain, method);; work *= 2) {
    Budget budget(context, work);
    if (pass(budget) || context.stopped_by_clock() || !must_prove(terrain, method)) return;
  }
}

// Several tolerances add up in a regret, each of kSettled times a radius.
bool bounds_meet(double lower, double upper, double radius) {
  return upper - lower <= 20 * kSettled * radius;
}

double radius_of(const Terrain& terrain, const Plan& plan, Budget& budget) {
  return std::ranges::max(terrain.assign(terrain.clients(), plan, budget).distance);
}

// Minimises the excess over the floors' upper bounds, which bounds the minimum regret from below.
// Auditing the winner lowers some of those bounds, and the two alternate until they agree.
class RegretSearch {
 public:
  RegretSearch(const Terrain& terrain, const Plan& incumbent, std::uint64_t seed, Budget& budget)
      : terrain_(terrain),
        floors_(terrain, seed, budget),
        minimax_(terrain, terrain.clients(), Offsets(floors_.upper_bounds()), seed) {
    if (!incumbent.empty()) minimax_.offer(incumbent, hope_, budget);
    minimax_.offer(floors_.fixed_radius().plan, hope_, budget);
    Budget none = budget.part(0);
    consider(hope_.plan, none);
  }

  const BoundedPlan& best() const { return best_; }

  bool pass(Budget& budget) {
    const std::size_t fixed = terrain_.fixed_clients().size();
    if (fixed == 0) {
      budget.context().enter_phase("covering the clients");
      minimax_.narrow(hope_, budget);
      consider(hope_.plan, budget);
      return finished();
    }
    budget.context().enter_phase("covering the fixed clients");
    const bool all_fixed = fixed == terrain_.clients().size();
    Budget for_fixed = budget.part(budget.left() * (all_fixed ? 1 : 0.5));
    floors_.narrow_fixed_radius(for_fixed);
    Budget none = budget.part(0);
    consider(best_.plan, none);
    consider(floors_.fixed_radius().plan, none);
    budget.context().enter_phase("covering the clients");
    while (!all_fixed && !finished() && !budget.exhausted()) alternate(budget);
    return finished();
  }

 private:
  bool finished() const {
    return bounds_meet(hope_.lower, best_.regret.upper, best_radius_) || minimax_.overgrown() ||
           floors_.overgrown();
  }

  void alternate(Budget& budget) {
    // The offsets have fallen, so the lower bound stands but the plans must be valued anew.
    hope_.upper = kInfinity;
    minimax_.offer(hope_.plan, hope_, budget);
    if (best_.plan != hope_.plan) minimax_.offer(best_.plan, hope_, budget);
    Budget for_search = budget.part(budget.left() * 0.7);
    minimax_.narrow(hope_, for_search);
    Budget for_audit = budget.part(budget.left() * 0.7);
    consider(hope_.plan, for_audit);
  }

  void consider(const Plan& plan, Budget& budget) {
    Audit audit = floors_.audit(plan, best_.regret.upper, budget);
    if (audit.upper < best_.regret.upper || plan == best_.plan) {
      if (plan != best_.plan) best_radius_ = radius_of(terrain_, plan, budget);
      best_.plan = plan;
      best_.regret = std::move(audit);
    }
    best_.min_regret_lower = std::min(hope_.lower, best_.regret.upper);
    budget.context().report_bounds(best_.regret.lower, best_.regret.upper, best_.min_regret_lower);
  }

  const Terrain& terrain_;
  Floors floors_;
  Minimax minimax_;
  Bracket hope_;
  BoundedPlan best_;
  double best_radius_ = 0;
};

}  // namespace

BoundedPlan minimise_regret(const Instance& instance, Index k, Method method, std::uint64_t seed,
                            Context& context) {
  if (instance.required.size() == k) return {instance.required, {0, 0, instance.required}, 0};
  context.enter_phase("finding nearest candidates");
  const Terrain terrain(instance, k, context);
  Budget unlimited(context);
  RegretSearch search(terrain, instance.incumbent, seed, unlimited);
  run_passes(terrain, method, context, [&](Budget& budget) { return search.pass(budget); });
  return search.best();
}

Audit audit_plan(const Instance& instance, const Plan& plan, Method method, std::uint64_t seed,
                 Context& context) {
  if (instance.required.size() == plan.size()) return {0, 0, plan};
  context.enter_phase("auditing the plan");
  const Terrain terrain(instance, static_cast<Index>(plan.size()), context);
  Budget unlimited(context);
  Floors floors(terrain, seed, unlimited);
  floors.add_rival(plan, unlimited);
  const double radius = radius_of(terrain, plan, unlimited);
  const bool all_fixed = terrain.fixed_clients().size() == terrain.clients().size();
  Audit audit;
  run_passes(terrain, method, context, [&](Budget& budget) {
    Budget for_fixed = budget.part(budget.left() * (all_fixed ? 1 : 0.7));
    floors.narrow_fixed_radius(for_fixed);
    audit = floors.audit(plan, kInfinity, budget);
    context.report_bounds(audit.lower, audit.upper, 0);
    return bounds_meet(audit.lower, audit.upper, radius) || floors.overgrown();
  });
  return audit;
}

}  // namespace univclust::center
