#include "regret/stages.hpp"

#include <algorithm>
#include <cmath>

#include "model/neighbours.hpp"
#include "model/small.hpp"
#include "regret/envelope.hpp"

namespace univclust::regret {
namespace {

// `auto` lists the full level if its table is no larger than this, and else a coarse one.
constexpr double kAutoRows = 500e3;
// A block costs as much as this many rows in the steps that never look at rows.
constexpr double kRowsPerBlock = 40;
// Its work grows with the clients and the root of the sites, between two limits.
constexpr double kAutoWorkRate = 0.25e6;
constexpr double kLeastAutoWork = 0.6e9;
constexpr double kMostAutoWork = 16e9;
constexpr double kRoundGrowth = 4;

bool is_small(const Level& level) {
  return is_small_problem(level.clients.size(), level.site_count(), level.slots);
}

class Stages {
 public:
  Stages(const Level& full, Job& job, Method method, double effort, Context& context)
      : full_(full),
        job_(job),
        context_(context),
        budget_(context),
        endless_(method == Method::exact || is_small(full)),
        most_rows_(affordable_rows(full, context)) {
    const auto clients = static_cast<double>(full.clients.size());
    const double root_factor = full.units.objective().takes_root() ? 1.5 : 1;
    auto_work_ = effort * root_factor *
                 std::clamp(kAutoWorkRate * clients * std::sqrt(full.site_count()), kLeastAutoWork,
                            kMostAutoWork);
  }

  void run() {
    if (!going()) return;
    context_.enter_phase("listing neighbours");
    estimate_rows();
    const double auto_rows = std::min(kAutoRows, most_rows_);
    if (full_size() <= auto_rows) return run_full(auto_work_);

    // Plans of one site are few enough to rule out one by one, a pass over the costs at a time.
    if (full_.slots == 1 && is_small(full_)) {
      for (int pass = 0; pass < 64 && going(); ++pass) run_coarse(auto_rows / 8, kInfinity, true);
    }
    // A quick level first, so that a time limit finds bounds in place.
    run_coarse(auto_rows / 10, auto_work_ / 10, false);
    run_coarse(auto_rows, auto_work_ * 1.2, false);
    double work = auto_work_;
    for (double rows = auto_rows; endless_ && going(); work *= 2) {
      estimate_rows();
      if (full_size() <= most_rows_) return run_full(work);
      if (rows == most_rows_ && work > 4 * auto_work_) {
        return context_.notice("the neighbour lists that a proof needs do not fit in memory",
                               "The bounds hold. Raise univclust.memory_limit to narrow them.");
      }
      rows = std::min(2 * rows, most_rows_);
      run_coarse(rows, work, false);
    }
  }

 private:
  bool going() {
    const Units& units = full_.units;
    const BoundedPlan& answer = job_.answer();
    context_.report_bounds(units.to_user(answer.regret.lower), units.to_user(answer.regret.upper),
                           units.to_user(answer.min_regret_lower));
    return !job_.answered() && !context_.time_is_up();
  }

  void estimate_rows() {
    rows_ = Neighbours::estimate_rows(full_, full_.sites_of(job_.start()), budget_);
  }
  double full_size() const {
    return rows_ + kRowsPerBlock * static_cast<double>(full_.block_count());
  }

  void run_full(double work) {
    run_stage({full_, nullptr, most_rows_, 0, true}, full_size(), work, endless_);
  }

  // The rounds add up to `work`. An endless stage then goes on with ever longer ones.
  void run_stage(const Stage& stage, double size, double work, bool endless) {
    // Work on a table that has outgrown the processor's cache takes longer, so it gets less.
    double round = work * (1 - 1 / kRoundGrowth) / (1 + std::min(size, kAutoRows) / kAutoRows);
    int rounds = 1;
    // A coarse level's early answers would prove nothing.
    const double first = stage.branch ? std::max(2e6, 1000 * size) : kInfinity;
    for (; round / kRoundGrowth > first; ++rounds) round /= kRoundGrowth;
    Budget entering = budget_.part(rounds > 1 ? round : round / 4);
    job_.enter(stage, entering);
    for (bool helps = true; helps && (rounds-- > 0 || endless) && going();) {
      Budget share = budget_.part(round);
      helps = job_.run_round(share);
      round *= rounds > 0 ? kRoundGrowth : 1.5;
    }
    if (stage.coarse != nullptr) context_.enter_phase("bounding on every client");
    job_.leave(budget_);
  }

  void run_coarse(double size, double work, bool keep_clients) {
    if (!going()) return;
    context_.enter_phase("merging clients");
    // Thin the candidates and the clients alike, but keep enough candidates for each center.
    const auto clients = static_cast<double>(full_.clients.size());
    const double sites = full_.site_count();
    const double shrink = std::max(1.0, rows_ / size);
    const double plenty = std::max(size / 300, 8.0 * full_.slots);
    double kept_sites = std::min(sites, std::max(plenty, sites / std::sqrt(shrink)));
    const double block_size =
        rows_ / static_cast<double>(full_.block_count()) * kept_sites / sites + kRowsPerBlock;
    double kept_clients =
        std::min(size / block_size * kLanes, std::max({size / 16, 40.0 * full_.slots, 2000.0}));
    kept_clients = keep_clients ? clients : std::max(kept_clients, 2.0 * full_.slots);
    if (keep_clients) kept_sites = sites / shrink;

    CoarseLevel coarse =
        keep_clients ? CoarseLevel{full_, first_indices(full_.clients.size())}
                     : merge_clients(full_, static_cast<std::size_t>(kept_clients), context_);
    if (kept_sites < sites) thin_sites(coarse.level, static_cast<std::size_t>(kept_sites));
    if (!going()) return;

    // The two passes over the full level may cost a few times as much as the stage.
    const double work_per_row =
        3 * std::min(work, auto_work_ * 8) / std::max(rows_, 1.0) - 2 * (full_.row_work() + 15);
    const auto terms = static_cast<std::size_t>(std::clamp(work_per_row / 8, 0.0, 1000.0));
    run_stage({coarse.level, &coarse, most_rows_, terms, keep_clients}, size, std::min(work, 1e12),
              false);
  }

  // Keeps the site nearest to each of `count` groups of clients, and those the job asks for.
  void thin_sites(Level& level, std::size_t count) {
    const Level& source = count < level.clients.size() ? level : full_;
    const Vector<Index> spots = merge_clients(source, count, context_).level.clients;
    Vector<Index> kept = job_.start();
    kept.insert(kept.end(), job_.answer().regret.rival.begin(), job_.answer().regret.rival.end());
    kept.insert(kept.end(), job_.favoured().begin(), job_.favoured().end());
    const Assignment nearest =
        full_.instance->space->assign_some(spots, full_.candidate_of, context_);
    kept.insert(kept.end(), nearest.center.begin(), nearest.center.end());
    keep_sites(level, kept);
  }

  const Level& full_;
  Job& job_;
  Context& context_;
  Budget budget_;
  bool endless_;
  double most_rows_;
  double auto_work_ = 0;
  double rows_ = 0;
};

}  // namespace

bool bounds_meet(const Level& full, const Field& plan, double lower, double upper) {
  const double cost = full.units.root(sum_range(full, plan).most);
  const double avoidable = full.units.root(total(plan, {&full.high, &full.high, &full.least}));
  // A cost that no plan avoids widens the contract's tolerance, but is no reason to stop looking.
  return upper - lower <= 0.9 * kOptimalityTolerance * std::min(cost, 1e3 * avoidable) ||
         avoidable <= 0;
}

double affordable_rows(const Level& full, const Context& context) {
  // What the instance and the full level hold, and room for a dozen tables in the rest.
  const double held = 260.0 * full.instance->client_count() +
                      150.0 * full.instance->candidate_count() +
                      static_cast<double>(full.instance->space->bytes());
  const auto limit = static_cast<double>(context.limits().memory_bytes);
  return std::min(6e6, std::max(limit - held, limit / 16) / (12 * 160));
}

void run_stages(const Level& full, Job& job, Method method, double effort, Context& context) {
  Stages(full, job, method, effort, context).run();
}

}  // namespace univclust::regret
