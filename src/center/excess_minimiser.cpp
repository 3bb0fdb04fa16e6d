#include "center/excess_minimiser.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "center/site_sample.hpp"
#include "center/tuning.hpp"
#include "cover/cover_search.hpp"

namespace univclust::center {
namespace {

using cover::CoverMatrix;
using cover::CoverOutcome;

bool worth_going_on(const Bracket& bracket, Goal goal, const Budget& budget) {
  return !bracket.settled() && bracket.lower < goal.lower && bracket.upper > goal.upper &&
         !budget.exhausted();
}

bool is_narrow(const Bracket& bracket) { return bracket.gap() <= kSites.least_gap * bracket.scale; }

// In entries, by which a cover's work is measured out.
double size_of(const Reach& reach, const CoverMatrix& matrix) {
  return kCovers.least_entries +
         std::max(static_cast<double>(matrix.rows.entries()),
                  kCovers.least_share_of_entries * static_cast<double>(reach.rows().entries()));
}

}  // namespace

// What the covers of one probe hand on to each other.
struct ExcessMinimiser::Attempt {
  Vector<Index> sites;
  double effort;
  Means means;
  Vector<std::int64_t> row_weights{};
  Assignment sample{};
  // Clients that would strengthen the proof that just failed, and how often there were any.
  Vector<Index> needy{};
  int enrichments = 0;
};

ExcessMinimiser::ExcessMinimiser(const CenterProblem& problem, std::span<const Index> clients,
                                 Excess excess, std::uint64_t seed)
    : problem_(problem),
      clients_(clients),
      excess_(excess),
      random_(seed),
      core_(problem, clients, excess, random_) {}

ClientCore::Inspection ExcessMinimiser::evaluate(const Plan& plan, double limit, Bracket& bracket,
                                                 Budget& budget) {
  ClientCore::Inspection found = core_.inspect_all(plan, limit, budget);
  if (bracket.extra_client) {
    const Index client = *bracket.extra_client;
    const double distance = problem_.assign({&client, 1}, plan, budget).distance[0];
    found.excess = std::max(found.excess, excess_.of(client, distance));
    found.scale = std::max(found.scale, excess_.scale(client, distance));
  }
  if (found.excess < bracket.upper || bracket.plan.empty()) {
    bracket.upper = found.excess;
    bracket.scale = found.scale;
    bracket.plan = plan;
  }
  return found;
}

Bracket ExcessMinimiser::first_bracket(std::span<const Index> sites, Budget& budget) {
  Bracket bracket;
  for (const Index client : clients_) {
    bracket.lower =
        std::max(bracket.lower, excess_.of(client, problem_.nearest().distances()[client]));
  }
  if (!sites.empty()) offer(sites, bracket, budget);
  if (sites.empty() || !budget.context().stopped_by_clock()) offer({}, bracket, budget);
  return bracket;
}

void ExcessMinimiser::offer(std::span<const Index> sites, Bracket& bracket, Budget& budget) {
  evaluate(problem_.complete(sites, core_.sample(), excess_, budget), kInfinity, bracket, budget);
}

// Clients join the core where covers fail, but a proof needs those where fractional covers do.
CoverOutcome ExcessMinimiser::prove(const Reach& reach, CoverMatrix& matrix, Attempt& attempt,
                                    Vector<Index>& chosen, Budget& budget) {
  const std::size_t slots = problem_.free_slots();
  const double work = attempt.effort * size_of(reach, matrix);
  matrix.reduce(budget);
  Budget weighing = budget.part(kCovers.weighing_work * work);
  std::optional<cover::Unrefuted> open = cover::weigh_cover(matrix, slots, weighing);
  if (!open) return CoverOutcome::impossible;
  if (budget.exhausted()) return CoverOutcome::unknown;

  const double beyond_reach =
      open->spare_slots - kCovers.closable_slots * std::log2(2 * attempt.effort);
  const bool is_small = matrix.rows.entries() <= kCovers.small_entries;
  if (!is_small && sites_.empty() && attempt.enrichments < kCovers.most_enrichments &&
      beyond_reach < kCovers.enriched_share * static_cast<double>(slots)) {
    Budget looking = budget.part(kCovers.weighing_work * work);
    attempt.needy =
        core_.least_covered(core_.outsiders(), reach.site_shares(matrix, open->balance.shares),
                            reach.limit(), kSample.needy_coverage, looking);
    if (attempt.needy.size() * kCovers.rows_per_needy_client > core().size())
      return CoverOutcome::unknown;
    attempt.needy.clear();
  }
  const double hope = is_small || beyond_reach <= 0 ? 1 : kCovers.long_shot;
  Budget branching = budget.part(hope * kCovers.branching_work * work);
  return decide_by_branching(matrix, slots, std::move(open->balance), chosen, branching);
}

CoverOutcome ExcessMinimiser::cover_core(const Reach& reach, Attempt& attempt, Budget& budget) {
  if (reach.has_empty_row()) return CoverOutcome::impossible;
  if (reach.rows().size() == 0) return CoverOutcome::covered;
  const std::size_t slots = problem_.free_slots();
  CoverMatrix matrix(reach.rows(), reach.column_count(), budget);
  if (matrix.rows.entries() > kCovers.long_row * matrix.rows.size() ||
      matrix.rows.size() < kCovers.long_row) {
    matrix.drop_dominated_columns(budget);
  }

  Vector<Index> chosen;
  Vector<bool> is_chosen(matrix.columns.size());
  for (const Index site : attempt.sites) {
    const std::optional<Index> listed = reach.column_of(site);
    const Index column = listed ? matrix.column_for[*listed] : CoverMatrix::kNoColumn;
    if (column == CoverMatrix::kNoColumn || is_chosen[column] || chosen.size() == slots) continue;
    is_chosen[column] = true;
    chosen.push_back(column);
  }
  const bool searches = attempt.means == Means::all && attempt.needy.empty();
  attempt.needy.clear();
  Budget searching =
      budget.part(searches ? attempt.effort * kCovers.search_work * size_of(reach, matrix) : 0);
  if (!search_cover(matrix, slots, chosen, attempt.row_weights, random_, searching)) {
    if (budget.exhausted()) return CoverOutcome::unknown;
    const CoverOutcome outcome = prove(reach, matrix, attempt, chosen, budget);
    if (outcome != CoverOutcome::covered) return outcome;
  }
  // The old sites fill any slot that is left, so that few clients need a new center.
  for (Index& column : chosen) column = reach.site_in(matrix.candidate_of[column]);
  attempt.sites.insert(attempt.sites.begin(), chosen.begin(), chosen.end());
  return CoverOutcome::covered;
}

Reach ExcessMinimiser::reach_of(std::span<const Index> clients, double limit,
                                const Bracket& bracket, Budget& budget) {
  const CandidateTree* tree = sites_.empty() ? problem_.candidate_tree(budget) : nullptr;
  Reach reach = tree == nullptr
                    ? Reach(problem_, excess_, limit, bracket.upper, sites_)
                    : Reach(problem_, excess_, limit, bracket.upper, *tree, useful_sites_);
  Vector<Index> all;
  if (bracket.extra_client) all.push_back(*bracket.extra_client);
  all.insert(all.end(), clients.begin(), clients.end());
  reach.add(all, bracket.plan, budget);
  return reach;
}

CoverOutcome ExcessMinimiser::probe(double limit, Bracket& bracket, Budget& budget, Means means) {
  const double upper_before = bracket.upper;
  const double good_enough = limit + kBisection.near_miss * (bracket.upper - limit);
  Reach reach = reach_of(core_.members(), limit, bracket, budget);
  Attempt attempt{bracket.plan, bracket.effort, means};
  while (!budget.exhausted()) {
    if (reach.is_full(budget.context())) {
      overgrown_ = true;
      break;
    }
    const CoverOutcome outcome = cover_core(reach, attempt, budget);
    if (outcome == CoverOutcome::impossible)
      bracket.lower = std::min(reach.next_limit(budget), bracket.upper);
    if (!attempt.needy.empty()) {
      ++attempt.enrichments;
      core_.add(attempt.needy);
      reach.add(attempt.needy, attempt.sites, budget);
      continue;
    }
    if (outcome != CoverOutcome::covered) return outcome;

    const Plan plan = problem_.complete(attempt.sites, core_.sample(), excess_, budget);
    attempt.sites = plan;
    ClientCore::Inspection found = core_.inspect_sample(plan, limit, attempt.sample, budget);
    if (found.excess <= good_enough || found.worst.empty()) {
      found = evaluate(plan, limit, bracket, budget);
      if (found.excess <= good_enough || found.worst.empty()) {
        bracket.stalled = bracket.upper == upper_before;
        return CoverOutcome::covered;
      }
    }
    core_.add(found.worst);
    reach.add(found.worst, attempt.sites, budget);
  }
  return CoverOutcome::unknown;
}

// Steps down from the best plan while better ones turn up. Returns the least limit that stayed
// open.
double ExcessMinimiser::descend(Bracket& bracket, Budget& budget, Goal goal) {
  double open_from = kInfinity;
  double step = bracket.effort > 1 ? kBisection.first_step_of_later_rounds : kBisection.first_step;
  while (step >= kBisection.shortest_step && worth_going_on(bracket, goal, budget)) {
    const double limit = bracket.upper - step * bracket.gap();
    const CoverOutcome outcome = probe(limit, bracket, budget);
    if (outcome == CoverOutcome::covered) {
      step = std::min(kBisection.step_growth * step, kBisection.longest_step);
    } else if (outcome == CoverOutcome::impossible) {
      step = kBisection.step_after_proof;
      // Among many sites the distances lie so close together that halving would take long.
      if (sites_.empty() && has_many_sites(problem_) && !bracket.settled() &&
          bracket.gap() < kSites.last_gap * bracket.scale)
        probe(bracket.upper - kSettled / 2 * bracket.scale, bracket, budget);
    } else {
      open_from = std::min(open_from, limit);
      step /= kBisection.step_decay;
    }
  }
  return open_from;
}

// Bisects upward from the lower bound while proofs turn up.
void ExcessMinimiser::raise_lower_bound(Bracket& bracket, double open_from, Budget& budget,
                                        Goal goal) {
  while (worth_going_on(bracket, goal, budget)) {
    const double top = std::min(open_from, bracket.upper);
    if (top - bracket.lower <= bracket.gap() / kBisection.proof_resolution) return;
    const double depth = std::min((top - bracket.lower) / 2,
                                  kBisection.deepest_proof * std::max(top, bracket.scale));
    const double limit = top - depth;
    if (probe(limit, bracket, budget, Means::proofs) == CoverOutcome::unknown) open_from = limit;
  }
}

// Draws each sample of the candidates around the best plan so far. After one that brings nothing
// it tries harder, up to `most_effort`.
void ExcessMinimiser::descend_on_samples(Bracket& bracket, double most_effort, Budget& budget,
                                         Goal goal) {
  double effort = bracket.effort;
  while (effort <= most_effort && worth_going_on(bracket, goal, budget) && !overgrown_) {
    sites_ = sites_around(problem_, bracket.plan, clients_, random_, budget);
    // What is impossible with these sites bounds nothing.
    Bracket restricted = bracket;
    restricted.effort = effort;
    descend(restricted, budget, {.upper = goal.upper});
    sites_.clear();
    if (restricted.upper < bracket.upper) {
      bracket.upper = restricted.upper;
      bracket.scale = restricted.scale;
      bracket.plan = std::move(restricted.plan);
    } else if (is_narrow(restricted)) {
      return;
    } else {
      effort *= kBisection.effort_growth;
    }
  }
}

// Raises the lower bound, or returns about how many slots the relaxation leaves at this limit.
std::optional<double> ExcessMinimiser::refute_by_few(double limit, Bracket& bracket,
                                                     Budget& budget) {
  auto spare = static_cast<double>(problem_.free_slots());
  for (double pace = kInfinity;
       kSites.proof_patience * pace > spare + kSites.least_spare && !budget.exhausted();) {
    const double before = budget.spent();
    const Reach reach = reach_of(proof_core_.members(), limit, bracket, budget);
    if (budget.exhausted() || reach.is_full(budget.context())) break;
    const std::optional<double> left = proof_core_.weigh(
        reach, problem_.free_slots(), core_, kSites.proof_effort * bracket.effort, budget);
    work_per_proof_row_ = (budget.spent() - before) / static_cast<double>(1 + reach.rows().size());
    if (!left) {
      bracket.lower = std::min(reach.next_limit(budget), bracket.upper);
      return std::nullopt;
    }
    pace = std::exchange(spare, *left) - *left;
  }
  return spare;
}

// Those that joined the core first lie far apart, and so make a good start. On a map, the centers
// needed grow with the inverse square of the radius, which tells how far down a proof lies.
void ExcessMinimiser::prove_by_few(Bracket& bracket, Budget& budget, Goal goal) {
  proof_core_.add(
      std::span(core()).first(std::min(kSites.first_proof_rows * problem_.k(), core().size())));
  const double resolution = kSites.proof_resolution * bracket.scale;
  double top = bracket.upper;
  double depth = kSites.first_proof_depth * bracket.scale;
  while (worth_going_on(bracket, goal, budget) && top - bracket.lower > 2 * resolution) {
    const double limit = top - std::min(depth, (top - bracket.lower) / 2);
    const std::optional<double> spare = refute_by_few(limit, bracket, budget);
    if (!spare) continue;
    top = limit;
    depth = resolution + bracket.scale * *spare / static_cast<double>(2 * problem_.k());
  }
}

// With thousands of candidates to a center, rows are long and covers slow. So plans are sought on
// fewer columns and proofs on fewer rows, and the whole cover waits until there is work to spare.
void ExcessMinimiser::narrow_in_parts(Bracket& bracket, Budget& budget, Goal goal) {
  if (!is_narrow(bracket)) {
    Budget share = budget.part(kSites.descent_share * budget.left());
    descend_on_samples(bracket, bracket.effort, share, goal);
    Budget proving = budget.part(kSites.proof_share * budget.left());
    prove_by_few(bracket, proving, goal);
  }
  const double whole_proof = work_per_proof_row_ * static_cast<double>(core().size());
  if (budget.left() < kSites.proofs_for_a_descent * whole_proof)
    descend_on_samples(bracket, kInfinity, budget, goal);
}

// What stays open between a round's plans and its proofs waits for a round with more effort.
void ExcessMinimiser::narrow(Bracket& bracket, Budget& budget, Goal goal) {
  if (has_many_sites(problem_)) narrow_in_parts(bracket, budget, goal);
  while (worth_going_on(bracket, goal, budget)) {
    Budget descent = budget.part(kBisection.descent_share * budget.left());
    raise_lower_bound(bracket, descend(bracket, descent, goal), budget, goal);
    if (overgrown_) return;
    if (worth_going_on(bracket, goal, budget) && !descent.exhausted())
      bracket.effort *= kBisection.effort_growth;
  }
}

}  // namespace univclust::center
