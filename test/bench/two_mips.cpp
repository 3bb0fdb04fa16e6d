// The textbook way to the minimum k-median regret, as a baseline: one MIP picks the plan that does
// best against the rivals so far, another finds that plan's worst rival, and so on until they
// agree.
//
//   two_mips clients candidates k seconds < weighted distances, client by client

#include <glpk.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;
using Numbers = std::vector<double>;

struct Instance {
  int clients;
  int candidates;
  int k;
  Numbers costs;  // by pair, that is client × candidates + candidate

  int pairs() const { return clients * candidates; }
};

// Open k sites and assign each client to an open one, with a row for each pair (ReVelle and Swain).
class LocationModel {
 public:
  explicit LocationModel(const Instance& instance) : instance_(instance) {
    glp_add_cols(problem_.get(), regret_column());
    std::vector<int> sites;
    for (int site = 0; site < instance.candidates; ++site) {
      glp_set_col_kind(problem_.get(), site_column(site), GLP_BV);
      sites.push_back(site_column(site));
    }
    add_row(sites, Numbers(sites.size(), 1), GLP_FX, instance.k);
    for (int client = 0; client < instance.clients; ++client) {
      std::vector<int> pairs;
      for (int site = 0; site < instance.candidates; ++site) {
        pairs.push_back(client * instance.candidates + site + 1);
        glp_set_col_bnds(problem_.get(), pairs.back(), GLP_LO, 0, 0);
        add_row({pairs.back(), site_column(site)}, {1, -1}, GLP_UP, 0);
      }
      add_row(pairs, Numbers(pairs.size(), 1), GLP_FX, 1);
    }
    glp_set_col_bnds(problem_.get(), regret_column(), GLP_LO, 0, 0);
    glp_set_obj_coef(problem_.get(), regret_column(), 1);
  }

  // Makes the objective at least the regret against a rival with these costs for the clients.
  void face_rival(const Numbers& rival) {
    std::vector<int> columns{regret_column()};
    Numbers coefficients{-1};
    for (int pair = 0; pair < instance_.pairs(); ++pair) {
      const double loss = instance_.costs[pair] - rival[pair / instance_.candidates];
      if (loss <= 0) continue;
      columns.push_back(pair + 1);
      coefficients.push_back(loss);
    }
    add_row(columns, coefficients, GLP_UP, 0);
  }

  // Makes the objective minus the gain over a plan with these costs for the clients.
  void attack_plan(const Numbers& plan) {
    for (int pair = 0; pair < instance_.pairs(); ++pair) {
      const double loss = instance_.costs[pair] - plan[pair / instance_.candidates];
      glp_set_obj_coef(problem_.get(), pair + 1, std::min(0.0, loss));
    }
  }

  // Each client's cost in an optimal solution, unless time runs out. The LP starts warm.
  std::optional<Numbers> solve(Clock::time_point deadline) {
    const auto milliseconds_left = [&] {
      const std::chrono::duration<double, std::milli> left = deadline - Clock::now();
      return std::max(1, static_cast<int>(left.count()));
    };
    glp_smcp simplex;
    glp_init_smcp(&simplex);
    simplex.meth = GLP_DUALP;
    simplex.tm_lim = milliseconds_left();
    if (glp_simplex(problem_.get(), &simplex) != 0) return std::nullopt;
    glp_iocp search;
    glp_init_iocp(&search);
    search.tm_lim = milliseconds_left();
    if (glp_intopt(problem_.get(), &search) != 0) return std::nullopt;

    Numbers nearest(instance_.clients, std::numeric_limits<double>::infinity());
    for (int pair = 0; pair < instance_.pairs(); ++pair) {
      if (glp_mip_col_val(problem_.get(), site_column(pair % instance_.candidates)) < 0.5) continue;
      double& cost = nearest[pair / instance_.candidates];
      cost = std::min(cost, instance_.costs[pair]);
    }
    return nearest;
  }

  double value() const { return glp_mip_obj_val(problem_.get()); }

 private:
  int site_column(int site) const { return instance_.pairs() + site + 1; }
  int regret_column() const { return site_column(instance_.candidates); }

  void add_row(std::vector<int> columns, Numbers coefficients, int kind, double bound) {
    const int row = glp_add_rows(problem_.get(), 1);
    const auto length = static_cast<int>(columns.size());
    // GLPK counts from 1.
    columns.insert(columns.begin(), 0);
    coefficients.insert(coefficients.begin(), 0);
    glp_set_mat_row(problem_.get(), row, length, columns.data(), coefficients.data());
    glp_set_row_bnds(problem_.get(), row, kind, bound, bound);
  }

  const Instance& instance_;
  std::unique_ptr<glp_prob, void (*)(glp_prob*)> problem_{glp_create_prob(), glp_delete_prob};
};

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) {
    std::cerr << "usage: two_mips clients candidates k seconds < weighted distances\n";
    return 2;
  }
  Instance instance{std::stoi(arguments[1]), std::stoi(arguments[2]), std::stoi(arguments[3]), {}};
  instance.costs.resize(instance.pairs());
  for (double& cost : instance.costs) std::cin >> cost;
  if (!std::cin) {
    std::cerr << "two_mips: expected " << instance.pairs() << " numbers\n";
    return 2;
  }
  const double unit = std::reduce(instance.costs.begin(), instance.costs.end()) / instance.pairs();
  for (double& cost : instance.costs) cost /= unit;

  glp_term_out(GLP_OFF);
  const auto start = Clock::now();
  const auto deadline = start + std::chrono::seconds(std::stoi(arguments[4]));
  LocationModel planner(instance);
  LocationModel adversary(instance);
  double lower = 0;
  double upper = instance.pairs();
  int rivals = 0;
  const auto proved = [&] { return upper - lower <= 1e-6 * upper; };
  while (const auto plan = planner.solve(deadline)) {
    lower = planner.value();
    if (proved()) break;
    adversary.attack_plan(*plan);
    const auto rival = adversary.solve(deadline);
    if (!rival) break;
    upper = std::min(upper, -adversary.value());
    if (proved()) break;
    planner.face_rival(*rival);
    ++rivals;
  }
  const std::chrono::duration<double> elapsed = Clock::now() - start;
  std::cout.precision(12);
  std::cout << R"({"outcome": ")" << (proved() ? "optimal" : "stopped") << R"(", "rivals": )"
            << rivals << R"(, "baseline": )" << elapsed.count() << R"(, "lower": )" << lower * unit
            << R"(, "upper": )" << upper * unit << "}\n";
}
