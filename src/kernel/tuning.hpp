#pragma once

#include <cstddef>

// How hard the kernel works. No value here can make a bound wrong. Work is in Budget units, and a
// "pass" is Table::size() of them.
namespace univclust::kernel {

// Tuned on towns weighted by population, with 100 to 2,000 candidates and k from 4 to 100.
struct ListTuning {
  double whole_table_rows = 4000;  // up to here, listing every site beats growing the lists later
  double reach = 1.25;             // lists run to this multiple of the second center's cost
  double headroom = 1.25;  // and grow to this multiple of a distance, as growing copies them
  double least_rows_per_block = 32;  // however tight the memory: 16 clients and their second sites
  std::size_t sampled_blocks = 24;   // estimates a table's size to about a fifth
  double most_nearest_work = 1e9;  // for finding each client's nearest candidate without an index,
  double nearest_work_per_client = 400;  // beyond what a k-d tree would take
};
inline constexpr ListTuning kLists;

// Tuned on towns and on a million scattered clients.
struct SeedTuning {
  double weight_power = 0.5;           // centers should be less concentrated than weight is
  std::size_t sampled_clients = 4000;  // estimate a plan's cost to about 1%
  unsigned sizes_past_best = 8;        // the estimates are noisy, so look this many times further
};
inline constexpr SeedTuning kSeeding;

// Tuned on TSPLIB's point sets and on towns, with k from 10 to 5,000.
struct SwapTuning {
  // Updating only the losses that a move touched pays if the table has this many blocks for each
  // one that changed.
  std::size_t blocks_per_change = 12;
  std::size_t most_moves_per_kick = 3;
  std::size_t most_sampled_slots = 8;  // for a cheap center to move far
};
inline constexpr SwapTuning kSwaps;

// The volume algorithm. Tuned on the OR-Library graphs and on towns, for the bound after 50 steps
// as well as after 1,000.
struct VolumeTuning {
  double longest_step = 0.3;  // as a share of a price's scale
  double first_stride = 0.1;  // the share of the gap that a step aims to close
  double longest_stride = 2;
  double shortest_stride = 1e-6;
  double stride_growth = 1.1;  // after a step that helps
  double stride_decay = 0.66;  // after too many that do not
  // Short runs give up on a stride at once, and long ones grow patient.
  std::size_t first_misses = 2;
  std::size_t steps_per_extra_miss = 20;
  std::size_t most_misses = 20;
  // The most that the newest subgradient weighs in the direction. It falls as the run settles.
  double first_mix = 0.5;
  double last_mix = 0.25;
  double steps_per_unit_of_mix = 280;
  std::size_t steps_per_rescale = 8;  // rescaling costs about one step
  double branching_usage = 0.9;       // closing a site that is used this often lifts the bound most
};
inline constexpr VolumeTuning kVolume;

// The primal-dual method. Tuned on evenly spread points and on towns, at the root and in nodes.
struct SaddleTuning {
  double price_step = 0.04;   // as a share of a price's scale, for a client that nobody serves
  double usage_step = 4;      // times the longest that is sure to be stable
  double stride_decay = 0.5;  // of a price's step when it turns back
  double stride_growth = 1.2;
  double shortest_stride = 0.01;
  double averaging = 0.07;    // the weight of the newest step in the averages
  double least_usage = 3e-3;  // from which a site can recover soon,
  double idle_share = 0.05;   // unless that would add up to more than this share of the slots
  // A site that is out of use stays in play if a step would shrink its usage by less than this.
  double in_play = 0.03;
  double doubts_in_play = 2;    // or by that and this many times the doubt in its gain
  double listed_height = 0.05;  // rows up to this share of its scale above a price stay in play
  int steps_per_round = 12;
  int rounds_per_rescale = 3;
};
inline constexpr SaddleTuning kSaddle;

// When each of the two methods works. Tuned on the same points, and on the OR-Library graphs.
struct RelaxingTuning {
  double handover_progress = 0.4;  // of the gap, in BranchingTuning::root_patience steps
  // The primal-dual method goes on until `patience` rounds close less than this share of the gap.
  int patience = 6;
  double least_progress = 0.04;
  int node_rounds = 8;
  int most_node_rounds = 24;  // while the node may yet be ruled out
  double whole_share = 0.3;   // of the gap, that the relaxation itself leaves
};
inline constexpr RelaxingTuning kRelaxing;

// Tuned for the time to a proof on the OR-Library graphs, on towns and on evenly spread points.
struct BranchingTuning {
  // A bound is tightened until `patience` steps close less than `progress` of its gap.
  std::size_t root_patience = 60;
  double root_progress = 0.02;
  std::size_t node_patience = 20;
  double node_progress = 0.1;
  double passes_between_searches = 150;  // at the root, from the sites that the prices favour
  std::size_t nodes_between_searches = 8;
  double first_price_height = 0.15;  // between a client's first and second cost
  double most_nodes_at_once = 16;    // enough for four threads, and few enough to share cutoffs
  // A new region has the sites whose taking a center's place costs this share of losing it. A
  // region shrinks to those that cost this share of its dearest.
  double new_region = 0.7;
  double shrunk_region = 0.6;

  double region_usage = 0.7;       // and the relaxation opens no more than this in it
  double settled_by_usage = 0.95;  // how much less a site matters if the relaxation opens it whole
  // Where usages are known, regions are tried around the most used sites.
  std::size_t centers_per_slot = 5;
  double least_center_share = 0.1;  // of the highest usage that is not whole
  double most_region_usage = 0.9;
};
inline constexpr BranchingTuning kBranching;

// Scans by cells. Tuned on 100,000 to a million points in 2 to 6 dimensions, all candidates.
struct CellTuning {
  double share_of_loss = 0.15;  // cells may add this to what the prices lose anyway
  int most_passes = 16;
  double share_of_pass = 0.5;  // of the work that is left
  double least_fall = 0.2;     // one split aims to leave at least this share of a plane's excess
  double most_parts = 64;
  std::size_t least_sites = 3;  // in a part; fewer cost less one by one
};
inline constexpr CellTuning kCells;

}  // namespace univclust::kernel
