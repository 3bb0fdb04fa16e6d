#include "support/specimen.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "space/coordinates.hpp"
#include "space/cost_table.hpp"
#include "support/dice.hpp"

namespace univclust::test {
namespace {

Points points_of(const Matrix& rows) {
  Points points{rows[0].size(), {}};
  for (const auto& row : rows) points.values.insert(points.values.end(), row.begin(), row.end());
  return points;
}

std::unique_ptr<Space> space_of(const Specimen& specimen, Context& context) {
  if (specimen.kind == Specimen::Kind::euclidean) {
    return make_euclidean_space(points_of(specimen.client_points),
                                points_of(specimen.candidate_points), context);
  }
  if (specimen.kind == Specimen::Kind::earth) {
    return make_earth_space(points_of(specimen.client_points), points_of(specimen.candidate_points),
                            context);
  }
  const auto clients = static_cast<Index>(specimen.client_count());
  const auto candidates = static_cast<Index>(specimen.candidate_count());
  CostTableBuilder builder(clients, candidates, context);
  for (Index client = 0; client < clients; ++client) {
    for (Index candidate = 0; candidate < candidates; ++candidate) {
      const double cost = specimen.costs[client][candidate];
      if (std::isfinite(cost)) builder.add(client, candidate, cost);
    }
  }
  builder.finish_rows();
  return std::move(builder).build(specimen.missing_cost);
}

Scenarios scenarios_of(const Specimen& specimen) {
  Scenarios rows;
  rows.relative = specimen.relative;
  rows.tail = specimen.tail;
  for (const std::vector<double>& weights : specimen.scenarios) {
    for (Index client = 0; client < weights.size(); ++client) {
      if (weights[client] == kAbsent) continue;
      rows.clients.push_back(client);
      rows.weights.push_back(weights[client]);
      if (!specimen.loads.empty()) rows.loads.push_back(specimen.loads[rows.count()][client]);
    }
    rows.starts.push_back(rows.clients.size());
  }
  return rows;
}

// Some candidates sit on clients, and now and then points of either kind coincide.
template <typename Draw>
void place_points(Specimen& specimen, std::size_t candidates, Dice& dice, const Draw& draw) {
  const bool repeats = dice.one_in(4);
  const bool on_clients = dice.one_in(3);
  const auto extend = [&](Matrix& points) {
    const bool repeat = repeats && !points.empty() && dice.one_in(3);
    points.push_back(repeat ? points[dice.below(points.size())] : draw());
  };
  while (specimen.client_points.size() < specimen.client_count()) extend(specimen.client_points);
  for (std::size_t candidate = 0; candidate < candidates; ++candidate) {
    extend(specimen.candidate_points);
    if (on_clients && candidate < specimen.client_count()) {
      specimen.candidate_points.back() = specimen.client_points[candidate];
    }
  }
}

void place_in_space(Specimen& specimen, std::size_t candidates, Dice& dice) {
  specimen.kind = Specimen::Kind::euclidean;
  const auto dimension = static_cast<std::size_t>(dice.pick({1, 2, 2, 2, 3, 20}));
  const bool on_grid = dice.one_in(3);
  const double clumps = dice.pick({0, 0, 30});
  const double scale = dice.scale();
  place_points(specimen, candidates, dice, [&] {
    std::vector<double> point(dimension);
    for (double& value : point) {
      const double offset = clumps * dice.whole_below(2);
      value = scale * (offset + (on_grid ? dice.whole_below(4) : dice.unit()));
    }
    return point;
  });
}

void place_on_earth(Specimen& specimen, std::size_t candidates, Dice& dice) {
  specimen.kind = Specimen::Kind::earth;
  const double west = dice.pick({-180, 10, 175});
  const double south = dice.pick({-90, 45, 80});
  const bool worldwide = dice.one_in(3);
  place_points(specimen, candidates, dice, [&] {
    if (worldwide) return std::vector{360 * dice.unit() - 180, 180 * dice.unit() - 90};
    return std::vector{west + 10 * dice.unit(), south + 10 * dice.unit()};
  });
}

void fill_table(Specimen& specimen, std::size_t candidates, bool metric, Dice& dice) {
  specimen.metric = metric;
  const bool whole = dice.one_in(2);
  const double gaps = metric ? 0 : dice.pick({0, 0, 0.3, 0.8});
  const double scale = gaps > 0 ? 1 : dice.scale();
  specimen.missing_cost = dice.pick({1e12, 1e12, 20, 2});
  specimen.costs.assign(specimen.client_count(), std::vector<double>(candidates));
  for (auto& row : specimen.costs) {
    for (double& cost : row) {
      // Costs from 1 to 3 cannot break a triangle, since any detour takes three steps.
      const double spread = whole ? dice.whole_below(3) : 2 * dice.unit();
      cost = scale * (metric ? 1 + spread : spread * spread * spread);
      if (dice.unit() < gaps) cost = kInfinity;
    }
  }
}

void weigh_clients(Specimen& specimen, std::size_t clients, Dice& dice) {
  enum Demand { optional, some_fixed, all_fixed, one_share, any_range };
  const std::array demands{optional, optional, some_fixed, all_fixed, one_share, any_range};
  const Demand demand = demands[dice.below(demands.size())];
  const double spread = dice.pick({0, 0, 1, 5});
  const bool zeros = dice.one_in(4);
  for (std::size_t client = 0; client < clients; ++client) {
    const double weight = zeros && dice.one_in(3) ? 0 : std::pow(10.0, spread * dice.unit());
    double share = demand == all_fixed || (demand == some_fixed && dice.one_in(3)) ? 1 : 0;
    if (demand == one_share) share = 0.5;
    if (demand == any_range) share = dice.pick({0, 1, dice.unit(), dice.unit()});
    specimen.weight.push_back(weight);
    specimen.min_weight.push_back(share * weight);
  }
}

Specimen draw_specimen(Dice& dice, const Size& size, bool metric) {
  Specimen specimen;
  weigh_clients(specimen, dice.between(size.least_clients, size.most_clients), dice);
  const std::size_t candidates = dice.between(size.least_candidates, size.most_candidates);
  const std::size_t kind = dice.below(8);
  if (kind < 4) {
    place_in_space(specimen, candidates, dice);
  } else if (kind == 4) {
    place_on_earth(specimen, candidates, dice);
  } else {
    fill_table(specimen, candidates, metric || kind == 5, dice);
  }
  // Half the candidates or fewer make the hardest choices.
  const std::size_t most = dice.one_in(4) ? candidates : (candidates + 1) / 2;
  specimen.k = static_cast<Index>(dice.between(1, most));
  return specimen;
}

}  // namespace

bool Specimen::has_fixed_clients() const { return std::ranges::max(min_weight) > 0; }

bool Specimen::allows(const Candidates& sites) const {
  const auto moved = std::ranges::count_if(
      incumbent, [&](Index site) { return !std::ranges::binary_search(sites, site); });
  return (any_k ? !sites.empty() : sites.size() == k) && std::ranges::includes(sites, required) &&
         (!max_moves || moved <= *max_moves);
}

Instance Specimen::instance(Context& context) const {
  Instance made{space_of(*this, context),
                {weight.begin(), weight.end()},
                {min_weight.begin(), min_weight.end()},
                {required.begin(), required.end()},
                {incumbent.begin(), incumbent.end()}};
  if (service) made.space = std::make_shared<ServiceSpace>(made.space, *service);
  made.scenarios = scenarios_of(*this);
  made.opening_cost = {opening_cost.begin(), opening_cost.end()};
  made.any_k = any_k;
  made.max_moves = max_moves;
  made.capacity = {capacity.begin(), capacity.end()};
  if (scenarios.empty() && !loads.empty()) made.load = {loads[0].begin(), loads[0].end()};
  made.split = split;
  if (!best_plan.empty()) made.known_optimum = {{best_plan.begin(), best_plan.end()}, min_regret};
  return made;
}

Specimen table_specimen(Matrix costs, Index k) {
  Specimen specimen;
  specimen.weight.assign(costs.size(), 1);
  specimen.min_weight.assign(costs.size(), 0);
  specimen.costs = std::move(costs);
  specimen.k = k;
  return specimen;
}

Specimen points_on_a_line(int count, Index k) {
  Specimen specimen;
  specimen.kind = Specimen::Kind::euclidean;
  for (int place = 0; place < count; ++place) specimen.client_points.push_back({1.0 * place});
  specimen.candidate_points = specimen.client_points;
  specimen.weight.assign(count, 1);
  specimen.min_weight.assign(count, 0);
  specimen.k = k;
  return specimen;
}

Specimen random_specimen(std::uint64_t seed, const Size& size) {
  Dice dice(seed);
  Specimen specimen = draw_specimen(dice, size, false);
  const std::size_t candidates = specimen.candidate_count();
  if (dice.one_in(4)) specimen.required = some_sites(candidates, dice.between(1, specimen.k), dice);
  if (dice.one_in(8)) specimen.incumbent = random_plan(specimen, dice.next());
  if (dice.one_in(12))
    specimen.incumbent = some_sites(candidates, dice.below(candidates + 1), dice);
  return specimen;
}

Specimen random_metric_specimen(std::uint64_t seed, const Size& size) {
  Dice dice(seed);
  Specimen specimen = draw_specimen(dice, size, true);
  if (std::ranges::max(specimen.weight) == 0) specimen.weight[0] = 1;
  return specimen;
}

Specimen towns(std::uint64_t seed, std::size_t clients, std::size_t candidates, Index k) {
  Random random(seed);
  Specimen specimen;
  specimen.kind = seed % 2 == 0 ? Specimen::Kind::euclidean : Specimen::Kind::earth;
  specimen.k = k;
  const auto point = [&] {
    const auto town = static_cast<double>(random.below(7));
    return std::vector<double>{5 * town + 6 * random.unit(),
                               10 * std::sin(town) + 6 * random.unit()};
  };
  const double share = 0.5 * static_cast<double>(seed % 3);
  for (std::size_t client = 0; client < clients; ++client) {
    specimen.client_points.push_back(point());
    specimen.weight.push_back(1 + 20 * std::pow(random.unit(), 8));
    specimen.min_weight.push_back(share * specimen.weight.back());
  }
  for (std::size_t candidate = 0; candidate < candidates; ++candidate) {
    specimen.candidate_points.push_back(point());
  }
  if (seed % 4 == 3 && k > 1) specimen.required = {0};
  return specimen;
}

Specimen even_demand(std::uint64_t seed, std::size_t clients, std::size_t candidates, Index k) {
  Random random(seed);
  Specimen specimen;
  specimen.kind = Specimen::Kind::euclidean;
  specimen.k = k;
  while (specimen.weight.size() < clients) {
    specimen.client_points.push_back({random.unit(), random.unit()});
    specimen.weight.push_back(1 + random.unit());
    specimen.min_weight.push_back(0.9 * specimen.weight.back());
  }
  while (specimen.candidate_points.size() < candidates)
    specimen.candidate_points.push_back({random.unit(), random.unit()});
  return specimen;
}

Candidates random_plan(const Specimen& specimen, std::uint64_t seed) {
  Dice dice(~seed);
  Candidates kept = specimen.required;
  if (specimen.max_moves) {
    Candidates movable;
    std::ranges::set_difference(specimen.incumbent, kept, std::back_inserter(movable));
    dice.shuffle(movable);
    movable.resize(movable.size() - std::min<std::size_t>(movable.size(), *specimen.max_moves));
    kept.insert(kept.end(), movable.begin(), movable.end());
    std::ranges::sort(kept);
  }
  return some_sites(specimen.candidate_count(), specimen.k, dice, kept);
}

const std::vector<NamedObjective>& all_objectives() {
  using Form = Objective::Form;
  static const std::vector<NamedObjective> objectives{
      {"kmedian", {Form::sum, 1}},        {"kmeans", {Form::norm, 2}},
      {"lp_1_5", {Form::norm, 1.5}},      {"lp_16", {Form::norm, 16}},
      {"lp_power_2_5", {Form::sum, 2.5}}, {"lp_power_16", {Form::sum, 16}},
      {"kcenter", {Form::maximum, 1}}};
  return objectives;
}

}  // namespace univclust::test
