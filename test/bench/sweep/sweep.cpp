// Runs `auto` on seeded inputs of every ordinary kind, and lists the worst by each of its rules.
//
//   sweep FIRST LAST [trait=value]...
//
// The traits are those of DrawnInput. threads=N, method=exact, seconds=S and rules=bounds, which
// leaves out the comparison with the plan for known demand, set how each is solved.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <exception>
#include <map>
#include <string>
#include <vector>

#include "drawn_input.hpp"
#include "solve/solve.hpp"

namespace univclust::bench {
namespace {

using Settings = std::map<std::string, std::string>;

struct Rule {
  const char* name;
  double target;
  std::vector<std::pair<double, std::string>> values = {};
};

struct Rules {
  Rule against_known{"regret / that of the plan for known demand", 1.02};
  Rule gap{"regret_upper / regret_lower", 1.1};
  Rule ratio{"regret_ratio", 2.5};
  Rule known_gap{"regret_upper / cost, with all clients fixed", 0.01};
};

Limits limits_of(const Settings& settings) {
  const std::chrono::duration<double> seconds(std::stod(settings.at("seconds")));
  return {.threads = std::stoi(settings.at("threads")),
          .deadline = std::chrono::steady_clock::now() +
                      std::chrono::duration_cast<std::chrono::nanoseconds>(seconds)};
}

Plan plan_of(const Solution& solution) {
  Plan plan;
  for (const Center& center : solution.centers) plan.push_back(center.candidate);
  std::ranges::sort(plan);
  return plan;
}

void measure(const DrawnInput& input, const Settings& settings, Rules& rules) {
  Host host;
  Context reading(host, {.memory_bytes = std::size_t{8} << 30});
  const Instance instance = input.instance(reading);
  const auto k = static_cast<Index>(input.number("k"));
  const Options options{input.objective(),
                        settings.at("method") == "exact" ? Method::exact : Method::automatic};
  const auto record = [&](Rule& rule, const char* label, double value) {
    rule.values.emplace_back(value, input.describe());
    std::printf(" %s=%.4g%s", label, value, value > rule.target ? "!" : "");
  };
  const auto solved = [&](const Instance& problem) {
    Context context(host, limits_of(settings));
    const std::clock_t start = std::clock();
    Solution solution = solve(problem, k, options, context);
    std::printf(" | %.2fs", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    return solution;
  };
  const auto record_known = [&](const Solution& known) {
    record(rules.known_gap, "known_gap",
           known.status == Status::optimal ? 0 : known.regret_upper / known.cost);
  };

  std::printf("%s", input.describe().c_str());
  const Solution solution = solved(instance);
  const bool optimal = solution.status == Status::optimal;
  std::printf(" cost=%.6g regret=%.6g", solution.cost, solution.regret_upper);
  // In k-center any positive least weight makes a client sure to count.
  const bool all_count = options.objective.form == Objective::Form::maximum &&
                         std::ranges::min(instance.min_weight) > 0;
  if (instance.all_fixed() || all_count) return record_known(solution);
  record(rules.gap, "gap", optimal ? 1 : solution.regret_upper / solution.regret_lower);
  record(rules.ratio, "ratio", solution.regret_ratio);
  if (settings.at("rules") == "bounds") return;

  Instance certain = instance;
  certain.min_weight = certain.weight;
  const Solution known = solved(certain);
  record_known(known);
  if (optimal) return;
  const auto audited = [&](const Solution& other) {
    Context context(host, limits_of(settings));
    return report_regret(instance, plan_of(other), options, context).regret_lower;
  };
  double least = audited(known);
  // Elsewhere the middle weights are a multiple of the full ones, or play no part.
  if (input.text("share") == "some" && options.objective.form != Objective::Form::maximum) {
    for (std::size_t client = 0; client < certain.weight.size(); ++client)
      certain.min_weight[client] = certain.weight[client] =
          (instance.weight[client] + instance.min_weight[client]) / 2;
    least = std::min(least, audited(solved(certain)));
  }
  // Where the gap is wide, a lower bound depends on the work behind it. So both get the same.
  double own = solution.regret_lower;
  if (own > rules.against_known.target * least) own = audited(solution);
  record(rules.against_known, "against_known", own / std::max(least, 1e-300));
}

bool list_worst(Rule& rule) {
  constexpr std::size_t kListed = 8;
  std::ranges::sort(rule.values, std::greater());
  const auto missed = std::ranges::count_if(
      rule.values, [&](const auto& value) { return value.first > rule.target; });
  std::printf("\n%s <= %g: missed by %td of %zu\n", rule.name, rule.target, missed,
              rule.values.size());
  for (std::size_t rank = 0; rank < std::min(kListed, rule.values.size()); ++rank) {
    std::printf("  %10.4g  %s\n", rule.values[rank].first, rule.values[rank].second.c_str());
  }
  return missed == 0;
}

int run(const std::vector<std::string>& arguments) {
  Settings settings{{"threads", "2"}, {"method", "auto"}, {"seconds", "600"}, {"rules", "all"}};
  std::vector<std::string> traits;
  for (std::size_t at = 2; at < arguments.size(); ++at) {
    const std::size_t equals = arguments[at].find('=');
    const auto setting = settings.find(arguments[at].substr(0, equals));
    if (setting == settings.end()) {
      traits.push_back(arguments[at]);
    } else {
      setting->second = arguments[at].substr(equals + 1);
    }
  }
  Rules rules;
  const std::uint64_t first = std::stoull(arguments.at(0));
  const std::uint64_t last = std::stoull(arguments.at(1));
  for (std::uint64_t seed = first; seed <= last; ++seed) {
    DrawnInput input(seed);
    for (const std::string& trait : traits) input.set(trait);
    measure(input, settings, rules);
    std::printf("\n");
    std::fflush(stdout);
  }
  bool met = true;
  for (Rule* rule : {&rules.against_known, &rules.gap, &rules.ratio, &rules.known_gap}) {
    if (first < last) met &= list_worst(*rule);
  }
  return met ? 0 : 1;
}

}  // namespace
}  // namespace univclust::bench

int main(int count, char** words) {
  try {
    return univclust::bench::run({words + 1, words + count});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "\nsweep: %s\n", error.what());
    return 2;
  }
}
