#include "center/center_problem.hpp"

#include <algorithm>
#include <utility>

#include "center/tuning.hpp"
#include "runtime/sort.hpp"

namespace univclust::center {

CenterProblem::CenterProblem(const Instance& instance, Index k, Context& context)
    : instance_(instance),
      k_(k),
      facts_(std::make_shared<ClientFacts>(ClientFacts{{*instance.space, context}})) {
  const Scenarios& scenarios = instance.scenarios;
  Vector<bool> in_a_scenario(instance.client_count());
  for (std::size_t row = 0; row < scenarios.clients.size(); ++row) {
    if (scenarios.weights[row] > 0) in_a_scenario[scenarios.clients[row]] = true;
  }
  for (Index client = 0; client < instance.client_count(); ++client) {
    if (scenarios.empty() ? instance.weight[client] > 0 : in_a_scenario[client])
      facts_->clients.push_back(client);
    if (is_fixed(client)) facts_->fixed_clients.push_back(client);
  }
}

CenterProblem CenterProblem::with_a_slot_spared() const {
  CenterProblem smaller = *this;
  --smaller.k_;
  return smaller;
}

const CandidateTree* CenterProblem::candidate_tree(Budget& budget) const {
  if (facts_->candidate_tree) return &*facts_->candidate_tree;
  const std::optional<Geometry> geometry = space().geometry();
  const double work = kSites.tree_work * space().candidate_count();
  if (!geometry || space().candidate_count() < kSites.tree_from_per_center * k_ ||
      space().dimension() > kSites.most_tree_dimensions || work > budget.left() / 2)
    return nullptr;
  budget.spend(work);
  return &facts_->candidate_tree.emplace(*geometry->candidates, budget.context());
}

bool CenterProblem::is_fixed(Index client) const {
  return instance_.scenarios.empty() && instance_.min_weight[client] > 0;
}

bool CenterProblem::limits_precision(Index client, double distance) const {
  constexpr double kRounding = 1e-12;
  return is_fixed(client) || distance > nearest().distances()[client] * (1 + kRounding);
}

Assignment CenterProblem::assign(std::span<const Index> clients, const Plan& plan,
                                 Budget& budget) const {
  budget.spend(1000 + 100.0 * static_cast<double>(plan.size()) +
               static_cast<double>(clients.size()) * (15 + space().assign_work(plan.size())));
  return space().assign_some(clients, plan, budget.context());
}

// The clients that another site may help, by falling excess. The first of each center come
// before all others, so that sites opened together lie apart.
Vector<Index> CenterProblem::worst_served(std::span<const Index> clients, Excess excess,
                                          const Plan& plan, Budget& budget) const {
  const Assignment served = assign(clients, plan, budget);
  Vector<std::pair<double, Index>> order;
  for (Index at = 0; at < clients.size(); ++at) {
    if (served.distance[at] <= nearest().distances()[clients[at]]) continue;
    order.emplace_back(-excess.of(clients[at], served.distance[at]), at);
  }
  sort_polling(order, budget.context());
  budget.spend(100.0 * static_cast<double>(order.size()));
  Vector<bool> seen(space().candidate_count());
  Vector<Index> first;
  Vector<Index> later;
  for (const auto& [slack, at] : order) {
    (seen[served.center[at]] ? later : first).push_back(clients[at]);
    seen[served.center[at]] = true;
  }
  first.insert(first.end(), later.begin(), later.end());
  return first;
}

Plan CenterProblem::complete(std::span<const Index> sites, std::span<const Index> clients,
                             Excess excess, Budget& budget) const {
  Context& context = budget.context();
  Plan plan;
  Vector<bool> in_plan(space().candidate_count());
  const auto add = [&](Index site) {
    if (plan.size() == k_ || in_plan[site]) return;
    in_plan[site] = true;
    plan.push_back(site);
  };
  const auto add_nearest_to = [&](std::span<const Index> needy, std::size_t goal) {
    while (!needy.empty() && plan.size() < goal) {
      const auto some = needy.first(std::min(needy.size(), std::max(kLanes, goal - plan.size())));
      const bool known = nearest().knows_all(some);
      nearest().look_up(some, context);
      for (const Index client : some) {
        if (plan.size() < goal) add(nearest().site(client));
      }
      if (!known && context.time_is_up()) return;
      needy = needy.subspan(some.size());
    }
  };
  std::ranges::for_each(required(), add);
  std::ranges::for_each(sites, add);
  if (plan.empty()) add_nearest_to(clients, 1);
  while (plan.size() < k_ && !clients.empty()) {
    sort_polling(plan, context);
    // Growing by a share of the plan at a time keeps the passes over the clients few.
    const std::size_t before = plan.size();
    const std::size_t goal =
        context.stopped_by_clock() ? k_ : before + 1 + before / kSample.greedy_growth_divisor;
    add_nearest_to(worst_served(clients, excess, plan, budget), goal);
    if (plan.size() < goal) break;
  }
  for (Index site = 0; plan.size() < k_; ++site) add(site);
  sort_polling(plan, context);
  return plan;
}

}  // namespace univclust::center
