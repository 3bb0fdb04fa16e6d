#pragma once

#include <cstddef>

// How hard coverage works. No value here can make a bound wrong. Work is in Budget units, and sizes
// are those of Covering::size().
namespace univclust::cover {

// Tried on US census blocks and on a million clients, to end within about ten seconds on two cores.
struct EffortTuning {
  double usual_work = 1.2e10;
  double least_work = 3e8;       // sizes are chosen as if the budget were at least this
  double work_per_entry = 1500;  // a larger Covering is sampled: its relaxation would not converge
  double scan_share = 0.5;       // nor is it built if that takes more of the budget
};
inline constexpr EffortTuning kEffort;

struct ScanTuning {
  std::size_t sampled_blocks = 48;  // these two estimate the density of towns to about a fifth
  std::size_t sampled_sites = 512;
  double work_past_the_clock = 2e7;  // so that a small input gets a greedy plan even with no time
};
inline constexpr ScanTuning kScan;

// Tried on a million clients around towns, with 1,000 or all of them as candidates, and radii from
// 300 m to 200 km.
struct SamplingTuning {
  double work_per_entry = 6000;
  double headroom = 3;  // the density of a sample may be this much above that of the whole
  // Of the work, for each stage of its kind.
  double search_share = 0.1;
  double pricing_share = 0.12;
  double count_share = 0.5;
  double outlier_share = 0.04;
  std::size_t outlier_rounds = 8;
  std::size_t greedy_rounds =
      5;  // of completing a choice, before each client gets its nearest site
  std::size_t hurried_members =
      2000;  // of the one sample that is drawn after the clock has stopped
  std::size_t finalists_per_site = 4;
};
inline constexpr SamplingTuning kSampling;

// Tuned for the bound after 80 to 2,500 steps, on census blocks and on towns.
struct RelaxationTuning {
  std::size_t steps_per_restart = 40;
  // A variable's scale is its value and a little more, so that one at 0 can still move.
  double price_floor = 0.5;  // of the mean price
  double share_floor = 0.05;
  double rate_scale = 0.2;
  double idle_load = 0.9;  // a closed column sits out while its load is below this part of its due
  double least_balance = 0.02;
  double most_balance = 5;
};
inline constexpr RelaxationTuning kRelaxation;

struct PricingTuning {
  std::size_t stages = 8;
  std::size_t restarts = 6;  // in each
  double accuracy = 0.01;
  double loss_headroom = 3;  // Newton's method steps past the allowed loss, and must not stop there
  double longest_step = 0.8;  // where the curve is flat, the cost falls to this part of itself
};
inline constexpr PricingTuning kPricing;

struct ReductionTuning {
  double least_work = 1e6;
  double passes = 200;             // bounds the tests for dominance, which can be quadratic
  double worthwhile_share = 0.03;  // another pass follows one that drops this much
};
inline constexpr ReductionTuning kReduction;

// Tuned for the work to a proof on Manhattan's blocks and on Germany's towns, with and without
// opening costs.
struct TreeTuning {
  std::size_t restarts_between_looks = 3;  // at whether columns can be ruled out
  std::size_t root_restarts = 60;
  std::size_t node_restarts = 9;
  std::size_t trial_restarts = 1;  // for each side of a split that is being tried
  double root_accuracy = 0.02;
  double node_accuracy = 0.2;
  double worthwhile_share = 0.15;  // of the columns ruled out, to rebuild a node and not branch
  double most_tries = 4;
  double entries_tried = 5e5;  // a larger node tries fewer splits
  double least_lift = 0.01;
  double least_doubt = 0.02;    // share × (1 − share), below which a split counts as decided
  double row_preference = 1.5;  // over a pair of rows
  std::size_t rows_paired = 64;
};
inline constexpr TreeTuning kTree;

// These two were tuned on the census blocks of Manhattan, the Bronx and San Francisco, with 70 and
// 80 sites. A heat is a share of steps that choose worse than they could; cold runs did far better.
struct AnnealingTuning {
  double first_temperature = 0.01;  // of the weight that a column covers
  double last_heat = 0.005;
  double steering = 0.01;        // of the temperature, in each step
  double price_steering = 0.02;  // in each sweep over the choice
  double step_work = 120;
  std::size_t similar = 32;  // 12 gave worse choices
  std::size_t tried = 6;     // of those, in one step
  std::size_t rows_sampled = 48;
};
inline constexpr AnnealingTuning kAnnealing;

struct BreedingTuning {
  double sweeps = 400;  // over the choice, for one child
  std::size_t members = 14;
  std::size_t founders = 9;  // children of each breeder that have one parent
  double alike_share = 0.2;  // choices that differ in fewer of their columns compete
  double founding_heat = 0.25;
  double mending_heat = 0.02;
  double merging_share =
      0.3;  // of the children, which a tree picks from the columns of several members
  std::size_t most_merged = 5;
};
inline constexpr BreedingTuning kBreeding;

struct RoundTuning {
  double first_passes = 20;  // over the Covering, in the first round; then the work doubles
  double least_work = 1e5;
  double fewest = 100;  // a task of one round takes no more than the budget over this
  double pricing_share = 0.25;
  // Of the budget of `auto`. Trees on small coverings nearly always end, and those on large ones
  // rarely.
  double small_size = 8e4;
  double small_tree_share = 0.6;
  double large_tree_share = 0.21;
  double hopeless_gap =
      0.1;  // of the value; on a large covering, branching then gains next to nothing
  // After so many children without a better one, the search rests in most rounds, or stops.
  std::size_t children_before_rest = 20;
  std::size_t rounds_per_turn = 4;
  std::size_t patience = 300;
};
inline constexpr RoundTuning kRounds;

// The weights that refute a set cover. Tuned on evenly spread points, with k from 10 to 50.
struct WeighingTuning {
  // Steps whose product is above 4/3 swing ever wider.
  double weight_step = 0.15;
  double share_step = 8;
  double averaging = 0.05;  // the weight of the newest step
  int steps_per_round = 20;
  double in_play = 0.02;  // how near to 1 an idle row's coverage, or an idle column's load, must be
  double least_weight = 2e-4;
  double least_share = 1e-3;
  double idle_share = 0.03;  // of the slots; those two are lower if they would add up to more
  double most_value = 4;
  double weight_of_added_row = 0.02;
};
inline constexpr WeighingTuning kWeighing;

// Tuned on the same points and on the OR-Library graphs.
struct ProofTuning {
  int least_rounds = 6;
  double first_error = 0.16;  // of the estimate, as a share of the slots
  int rounds_to_settle = 24;
  int most_rounds = 120;
  double promising_excess = 0.01;  // an estimate this far above the slots gets more rounds
  int node_rounds = 6;
  int most_node_rounds = 30;
  std::size_t remembered_depth = 24;
  std::size_t paired_rows = 60;
  std::size_t paired_rows_per_slot = 6;
  double least_share = 2e-3;
  double least_doubt = 0.03;
};
inline constexpr ProofTuning kProof;

}  // namespace univclust::cover
