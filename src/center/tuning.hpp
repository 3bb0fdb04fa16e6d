#pragma once

#include <cstddef>

// How hard the k-center engine works. No value here can make a bound wrong. Work is in Budget
// units.
namespace univclust::center {

// The work of the first pass. The benchmark `million` checks that `auto` takes
// no longer than it does for k-median.
struct PassTuning {
  double work = 2e9;
  double work_per_client = 6e4;
  double most_work = 8e9;
  double most_work_for_many_sites = 20e9;  // in both passes
  double brief_work = 4e8;                 // for bounding a plan that `approx` chose
  double brief_work_per_client = 1e3;
  double growth = 2;  // of each further pass
  // `auto` runs a second pass, within most_work in all, unless the bounds are as close as the
  // manual aims for.
  double close_gap = 0.01;
  double close_bounds = 1.1;
  double close_ratio = 2.5;
  // Choosing among plans of equal regret gets a share of the work that the search took.
  double tie_share = 0.5;
  double least_tie_work = 5e8;
  double tie_share_without_proof = 0.1;
  double most_doubt_for_ties = 1e-3;  // the share of a regret by which its bounds may differ
};
inline constexpr PassTuning kPasses;

// Where some clients are fixed and some are not, as multiples of a pass's work. Tried on 5,000 to
// 20,000 uniform points with every second one fixed, where regrets are a few percent of the radius.
struct RangeTuning {
  double early_fixed_radius = 0.15;
  double early_alternation = 0.1;
  double fixed_radius = 0.7;  // its gap is the gap between a plan's bounds
  double nominal_audit = 0.1;
  double least_alternation = 0.6;
  double whole_pass = 2;  // the alternation gets what the other steps leave of this
  double fixed_radius_in_audit = 0.7;
  double spare_share = 0.1;         // of the work on the fixed radius goes to k − 1 sites
  double share_of_one_floor = 0.4;  // of what an audit has left, so that no client takes it all
};
inline constexpr RangeTuning kRanges;

// Search and audit in turn. Tried on the same points, and on orders in 52 to 10,000 scenarios.
struct AlternationTuning {
  double search_share = 0.7;        // of the work that is left
  double gain_to_audit = 0.5;       // a plan that closes this share of the gap is audited at once
  double least_audit_share = 0.05;  // an audit gets as much as the search before it, or this
  double last_audit_share = 0.2;    // is kept for the best plan
};
inline constexpr AlternationTuning kAlternation;

// Tried on a million orders around towns, in 52 to 10,000 scenarios, with k = 20.
struct ScenarioTuning {
  double start_work_per_client = 500;  // a few passes over all clients
  // A scenario's first attempt. Each one that falls short is followed by a longer one, which starts
  // without its core.
  double first_work = 5e5;
  double first_work_per_row = 5e3;
  double work_growth = 4;
  std::size_t whole_core_per_center = 8;  // so few clients would mostly join the core anyway
  std::size_t at_once = 4;                // each may fill a cover's share of the memory
  double least_batch_work = 2e7;          // pays for starting threads
};
inline constexpr ScenarioTuning kScenarios;

// Tried on 20,000 vectors of 384 dimensions.
struct NearestTuning {
  double cheap_per_client = 3000;   // a k-d tree in any dimension stays below this
  double work_between_looks = 1e7;  // at the clock
};
inline constexpr NearestTuning kNearest;

// Plans from samples of the candidates, and proofs from a part of the core. Tried on points in the
// plane with 10,000 to 500,000 candidates.
struct SiteSampleTuning {
  std::size_t many_per_center = 450;
  std::size_t anywhere_per_center = 40;
  std::size_t near_each_center = 80;
  std::size_t innermost = 16;   // of those around a center, so few are all taken
  double least_gap = 0.02;      // a sample cannot tell what is closer, as a share of the radius
  double descent_share = 0.55;  // of the work that is left, before proofs get their turn
  std::size_t first_proof_rows = 4;  // for each center
  double proof_share = 0.6;          // of what that leaves
  double least_weight = 0.01;        // for a client to stay in a proof
  double last_gap = 0.002;           // of the radius, from which on a proof aims at the plan itself
  double proof_effort = 3;           // weighing many columns takes many iterations
  // New clients are tried while this many steps at the last one's pace would use up the spare
  // slots.
  double proof_patience = 5;
  double least_spare = 0.02;
  // As shares of the radius.
  double first_proof_depth = 0.05;
  double proof_resolution = 0.002;
  std::size_t tree_from_per_center = 1200;  // below, adding a client to whole rows is quicker
  double tree_work = 400;                   // for each candidate
  std::size_t most_tree_dimensions = 4;
  double proofs_for_a_descent = 10;  // a search among all candidates takes at least as much work
};
inline constexpr SiteSampleTuning kSites;

// For inputs like the benchmark `million`, where one pass over all clients costs many covers.
struct SampleTuning {
  std::size_t least_clients = 4000;
  std::size_t clients_per_center = 30;
  std::size_t least_stride = 4;  // a denser sample saves too little, so everybody is in it
  std::size_t newcomers = 1000;  // the worst served of each pass over all clients join it
  // A greedy plan grows by this part of its size in each pass over the sample.
  std::size_t greedy_growth_divisor = 6;
  double needy_coverage = 0.98;  // by a fractional cover; more may be just its error
};
inline constexpr SampleTuning kSample;

// One set cover. The benchmark `pcenter` checks the time to a proof on the OR-Library graphs.
struct CoverTuning {
  // Work for each entry of the matrix at an effort of 1.
  double search_work = 60;
  double weighing_work = 400;
  double branching_work = 600;
  // Reducing a matrix takes work too, so this share of its entries counts however few are left.
  double least_share_of_entries = 0.5;
  double least_entries = 1000;  // are added, so that a tiny matrix gets some work too
  // The search gains from dropping columns only where rows are longer, or fewer, than this.
  std::size_t long_row = 400;
  // On a map, branching makes up for this many spare slots, and as many more each time the effort
  // doubles. With more, it gets only a share of its work, unless the matrix is small.
  double closable_slots = 0.12;
  double long_shot = 0.2;
  std::size_t small_entries = 5000;
  // More clients join a proof if the relaxation needs nearly all slots, while they are many.
  double enriched_share = 0.03;
  int most_enrichments = 4;
  std::size_t rows_per_needy_client = 30;
  double least_share = 3e-3;       // of a site that counts for them
  double least_entry_limit = 1e6;  // however low the memory limit
};
inline constexpr CoverTuning kCovers;

// Which limits on the excess are tried. Steps are shares of the gap between the bounds. The
// benchmarks `pcenter` and `million` check them.
struct BisectionTuning {
  double descent_share = 0.75;  // of the work goes to better plans, before proofs get their turn
  double first_step = 1.0 / 4;
  double first_step_of_later_rounds = 1.0 / 16;
  double step_after_proof = 1.0 / 8;
  double longest_step = 0.5;
  double shortest_step = 1.0 / 64;
  double step_growth = 2;  // after a cover was found
  double step_decay = 4;   // after a question stayed open
  double near_miss = 0.4;  // a plan that misses the limit by this share of the step ends a probe
  // Proofs seldom fail this share of the radius below the best plan, so halving would waste probes.
  double deepest_proof = 0.25;
  double proof_resolution = 12;  // bisecting for proofs ends at this part of the gap
  double effort_growth = 3;      // from round to round
};
inline constexpr BisectionTuning kBisection;

}  // namespace univclust::center
