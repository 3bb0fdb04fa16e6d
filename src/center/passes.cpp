#include "center/passes.hpp"

#include <algorithm>

#include "center/site_sample.hpp"
#include "center/tuning.hpp"
#include "model/small.hpp"

namespace univclust::center {
namespace {

double first_pass_work(const CenterProblem& problem, Effort effort) {
  const auto clients = static_cast<double>(problem.clients().size());
  if (effort == Effort::brief) return kPasses.brief_work + kPasses.brief_work_per_client * clients;
  return std::min(kPasses.most_work, kPasses.work + kPasses.work_per_client * clients);
}

bool is_small(const CenterProblem& problem) {
  const std::size_t choices = problem.space().candidate_count() - problem.required().size();
  return is_small_problem(problem.clients().size(), choices, problem.free_slots());
}

Standing standing_if(bool finished, bool close) {
  if (finished) return Standing::finished;
  return close ? Standing::close_enough : Standing::wide_open;
}

}  // namespace

void run_passes(const CenterProblem& problem, Effort effort, Context& context,
                const std::function<Standing(double work)>& pass) {
  Standing standing = Standing::wide_open;
  const auto going = [&] { return standing != Standing::finished && !context.stopped_by_clock(); };
  const double first = first_pass_work(problem, effort);
  standing = pass(first);
  const double most =
      has_many_sites(problem) ? kPasses.most_work_for_many_sites : kPasses.most_work;
  const double second = std::min(kPasses.growth * first, most - first);
  if (going() && standing == Standing::wide_open && effort != Effort::brief &&
      second >= first / kPasses.growth) {
    standing = pass(second);
  }
  if (effort != Effort::to_the_proof && !is_small(problem)) return;
  for (double work = kPasses.growth * first; going(); work *= kPasses.growth) standing = pass(work);
}

Standing standing_of(const Bracket& bracket, const ExcessMinimiser& minimiser) {
  return standing_if(bracket.settled() || minimiser.overgrown(),
                     bracket.gap() <= kPasses.close_gap * bracket.upper);
}

Standing standing_of(const Audit& audit, bool finished) {
  return standing_if(finished, audit.upper <= kPasses.close_bounds * audit.lower);
}

Standing standing_of(const BoundedPlan& best, bool finished) {
  return standing_if(finished,
                     standing_of(best.regret, false) == Standing::close_enough &&
                         best.regret.upper <= kPasses.close_ratio * best.min_regret_lower);
}

double work_for_ties(const CenterProblem& problem, Effort effort, bool proved, double spent) {
  if (effort == Effort::brief) return 0;
  if (!proved) return kPasses.tie_share_without_proof * spent;
  if (is_small(problem)) return kInfinity;
  return std::max(kPasses.least_tie_work, kPasses.tie_share * spent);
}

}  // namespace univclust::center
