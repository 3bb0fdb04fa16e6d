#include "regret/schedule/scouting.hpp"

#include <algorithm>

#include "kernel/table_memory.hpp"
#include "regret/schedule/coarsening.hpp"
#include "regret/schedule/contenders.hpp"
#include "regret/schedule/prolongation.hpp"
#include "regret/search/nominal_solver.hpp"
#include "regret/tuning.hpp"

namespace univclust::regret {

void scout_sites(const Level& full, Job& job, double full_rows, double size, double work,
                 Budget& budget) {
  const Field weights = job.typical_weights(full);
  const Term excess{&weights, &weights, &full.least};
  Plan plan = job.start();
  double least = kInfinity;
  for (std::uint64_t turn = 0; turn < kScouting.most_turns && !budget.exhausted(); ++turn) {
    const CoarseLevel coarse = coarsen(full, full_rows, size, job, budget.context());
    const Level& level = coarse.level;
    if (level.site_count() == full.site_count()) return;
    Budget solving = budget.part(kScouting.solving_work * work);
    NominalSolver nominal(level, job.typical_weights(level), level.sites_of(plan),
                          affordable_rows(full, budget.context()), turn, solving);
    nominal.run_round(false, solving);
    const double value = total(full.costs_to(level.plan_of(nominal.plan()), budget), excess);
    if (value < least) plan = level.plan_of(nominal.plan());
    const bool gained_little = value > (1 - kScouting.least_gain) * least;
    least = std::min(least, value);
    if (nominal.pricing().empty()) return;

    const Table& lists = nominal.neighbours().table();
    const CoarseProblem problem{
        {nominal.term()}, &nominal.pricing(), &nominal.plan(), curves_of(excess)};
    kernel::PricedProblem priced;
    price_on(full, coarse, lists, problem, nominal.pricing(), nominal.plan(), priced, budget);
    const Contenders contenders(full, coarse, lists, priced, work * 2 / 3, turn, budget);
    Favourites favourites;
    contenders.stand_ins().add_favourites(full, contenders.scan(priced, work / 3, budget).gains,
                                          favourites);
    job.take_scouted(plan, favourites, budget);
    if (gained_little) return;
  }
}

}  // namespace univclust::regret
