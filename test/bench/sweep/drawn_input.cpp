#include "drawn_input.hpp"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include "runtime/random.hpp"
#include "space/coordinates.hpp"
#include "space/cost_table.hpp"

namespace univclust::bench {
namespace {

constexpr double kSide = 1000;
constexpr std::size_t kTowns = 60;
constexpr std::size_t kListedSites = 30;

std::string pick(Random& random, std::initializer_list<const char*> values) {
  return values.begin()[random.below(values.size())];
}

double log_uniform(Random& random, double least, double most) {
  return std::round(least * std::pow(most / least, random.unit()));
}

Points draw_points(const DrawnInput& input, Random& random) {
  Points points{static_cast<std::size_t>(input.number("dimension")), {}};
  Vector<double> towns(kTowns * points.dimension);
  for (double& value : towns) value = kSide * random.unit();
  const std::string& shape = input.text("shape");
  for (auto left = static_cast<std::size_t>(input.number("n")); left > 0; --left) {
    const auto town = static_cast<std::size_t>(kTowns * std::pow(random.unit(), 2));
    const double spread = shape == "towns"     ? 60
                          : shape == "blurred" ? 500
                                               : 5 / (0.01 + random.unit());
    for (std::size_t axis = 0; axis < points.dimension; ++axis) {
      const double offset = spread * (random.unit() + random.unit() - 1);
      points.values.push_back(shape == "uniform" ? kSide * random.unit()
                                                 : towns[town * points.dimension + axis] + offset);
    }
  }
  return points;
}

// Road-like costs, for all pairs or for those within a reach: the distance with a detour that
// depends on the site, on the client and, a little, on the pair.
std::unique_ptr<Space> cost_table(const Space& space, const std::string& kind, Random& random,
                                  Context& context) {
  const std::size_t listed = std::min<std::size_t>(kListedSites, space.candidate_count()) - 1;
  Vector<std::pair<double, Index>> row(space.candidate_count());
  const auto reach_of = [&](Index client) {
    for (Index site = 0; site < row.size(); ++site)
      row[site] = {space.distance(client, site), site};
    std::ranges::nth_element(row, row.begin() + static_cast<std::ptrdiff_t>(listed));
    return row[listed].first;
  };
  Vector<double> reaches;
  for (Index client = 0; client < 99; ++client) reaches.push_back(reach_of(client));
  std::ranges::sort(reaches);
  const double radius = kind == "radius" ? reaches[reaches.size() / 2] : kInfinity;

  Vector<double> site_detours(row.size());
  for (double& detour : site_detours) detour = 0.2 * random.unit();
  CostTableBuilder builder(space.client_count(), space.candidate_count(), context);
  for (Index client = 0; client < space.client_count(); ++client) {
    const double own = reach_of(client);
    const double detour = 0.1 * random.unit();
    for (const auto& [distance, site] : row) {
      if (distance > (kind == "nearest" ? own : radius)) continue;
      builder.add(client, site,
                  distance * (1 + site_detours[site] + detour + 0.03 * random.unit()));
    }
  }
  builder.finish_rows();
  return std::move(builder).build(3 * (kind == "radius" ? radius : reaches.back()));
}

}  // namespace

DrawnInput::DrawnInput(std::uint64_t seed) : seed_(seed) {
  Random random(seed);
  traits_["dimension"] = pick(random, {"1", "2", "2", "2", "2", "2", "2", "3", "6", "16", "64"});
  traits_["shape"] = pick(random, {"uniform", "towns", "towns", "blurred", "cities"});
  traits_["share"] = pick(random, {"0", "0", "0", "0.5", "0.5", "0.9", "0.99", "1", "some"});
  traits_["objective"] = pick(random, {"kmedian", "kmedian", "kmedian", "kmedian", "kmeans",
                                       "kmeans", "lp", "lp_power", "kcenter", "kcenter"});
  traits_["costs"] = number("dimension") != 2
                         ? "positions"
                         : pick(random, {"positions", "positions", "full", "nearest", "radius"});
  const bool wide = number("dimension") > 8;
  const bool table = text("costs") != "positions";
  const double n = log_uniform(random, 200, wide ? 50e3 : table ? 300e3 : 1e6);
  const double most_pairs = text("costs") == "full"    ? 3e7
                            : table                    ? 3e8
                            : number("dimension") <= 3 ? 1e12
                                                       : 1e10;
  double m = random.below(5) == 0 ? n : log_uniform(random, 8, std::min(n, 10e3));
  m = std::min(m, std::floor(most_pairs / n));
  const auto whole = [](double value) { return std::to_string(std::llround(value)); };
  traits_["n"] = whole(n);
  traits_["m"] = whole(m);
  traits_["k"] = whole(log_uniform(random, 1, std::min(m / 3, 5000.0)));
  traits_["required"] = whole(random.below(6) == 0 ? std::floor(number("k") * random.unit()) : 0);
}

void DrawnInput::set(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  traits_.at(assignment.substr(0, equals)) = assignment.substr(equals + 1);
}

std::string DrawnInput::describe() const {
  std::string line = std::to_string(seed_);
  for (const char* trait :
       {"n", "m", "k", "dimension", "shape", "share", "objective", "costs", "required"}) {
    line.append(" ").append(trait).append("=").append(text(trait));
  }
  return line;
}

Objective DrawnInput::objective() const {
  using Form = Objective::Form;
  const std::map<std::string, Objective> objectives{{"kmedian", {Form::sum, 1}},
                                                    {"kmeans", {Form::norm, 2}},
                                                    {"lp", {Form::norm, 3}},
                                                    {"lp_power", {Form::sum, 2}},
                                                    {"kcenter", {Form::maximum, 1}}};
  return objectives.at(text("objective"));
}

Instance DrawnInput::instance(Context& context) const {
  Random random(~seed_);
  Points clients = draw_points(*this, random);
  Points candidates = clients;
  candidates.values.resize(static_cast<std::size_t>(number("m")) * clients.dimension);
  Instance instance;
  const bool some_fixed = text("share") == "some";
  const double share = some_fixed ? 0 : number("share");
  for (std::size_t client = 0; client < clients.size(); ++client) {
    const double weight = 1 + std::floor(100 * std::pow(random.unit(), 4));
    instance.weight.push_back(weight);
    instance.min_weight.push_back(some_fixed && client % 2 == 1 ? weight : share * weight);
  }
  instance.required =
      first_indices(static_cast<std::size_t>(std::min(number("required"), number("k") - 1)));
  instance.space = make_euclidean_space(std::move(clients), std::move(candidates), context);
  if (text("costs") != "positions") {
    instance.space = cost_table(*instance.space, text("costs"), random, context);
  }
  return instance;
}

}  // namespace univclust::bench
