#pragma once

#include <cstddef>

// How the regret engine spends its work. No value here can make a bound wrong. Work is in Budget
// units, a "pass" is Table::size() of them, and a "share" is of the work that a step was given.
namespace univclust::regret {

// Tuned on the towns of Germany and the US with 100 candidates, under kmedian and kmeans.
struct RivalTuning {
  int passes = 4;                    // searches in a row, while the lists grow or the tangent moves
  double tangent_move = 0.02;        // of the way to a ratio of 1; less is not worth a new search
  std::size_t kicks = 10;            // fruitless kicks that make a search thorough,
  std::size_t kicks_per_slot = 4;    // and this many more for each center
  std::size_t separating_kicks = 4;  // for `approx`, whose fractional plans change little
  int climbing_steps = 12;           // toward a norm's worst scenario; it seldom takes five
};
inline constexpr RivalTuning kRivals;

// Tuned on norms with p from 1.5 to 16, on random instances of up to 45 clients and on towns.
struct AuditTuning {
  double parts_of_gap = 4.5;  // an audit uses one part of what `optimal` allows, the minimum two
  std::size_t most_slopes = 250;        // p = 16 can need over a hundred for a proof
  std::size_t most_coarse_slopes = 16;  // each costs a term in the scan of all clients
  double least_gain = 8;        // tighten a slope if that could close one part in this of the gap,
  double least_sum_gain = 1.5;  // or raise the rival's sum at the peak this many times
  double least_spacing = 0.3;   // a new slope keeps this share of the gap from its neighbours
  double first_attempts = 6;    // a norm needs about this many slopes, so each gets one part,
  double most_first_passes = 300;  // up to this many passes,
  double least_first_passes = 30;  // and this many more
  double attempt_growth = 4;       // each attempt at a proof restarts, so they must grow fast
  double least_attempt = 1e6;
  // Of a gap that is close enough, the kernel may leave these shares.
  double slack_of_sum = 0.95;
  double slack_of_slope = 0.7;
};
inline constexpr AuditTuning kAudit;

// Tuned on weekly counts for a hundred places, and on a million orders in 52 and 10,000 periods.
struct ScenarioTuning {
  double first_work = 40e9;  // for a first attempt at every scenario, shared out by rows
  double least_work = 5e6;   // for one attempt
  double attempt_growth = 4;
  // A first attempt leaves a bracket between these shares of the best cost wide. The upper limit
  // keeps the cuts strong for plans that have not been audited yet.
  double narrowest_first = 1e-3;
  double widest_first = 1e-2;
  std::size_t batches = 8;  // scenarios are taken worst first, and each batch can spare the later
  std::size_t least_batch = 8;
  double most_at_once = 4;    // the default number of threads
  double listed_centers = 4;  // a block lists the sites of about this many centers
  double room = 2;      // a known demand needs so few tables that this many full-sized ones fit
  double spread = 0.3;  // as if weights were this uncertain, for the nominal plan's accuracy
  double last_audit_gap = 0.005;   // of the regret, for the plan that is returned,
  double last_audit_effort = 0.5;  // within this share of the usual work
  double most_magnified = 1e60;    // keeps a relative cut finite, at the price of weakening it
};
inline constexpr ScenarioTuning kScenarios;

// Tuned on towns with 100 to 2,000 candidates and k from 8 to 100, for the bound at a given work.
struct GameTuning {
  double slack = 5e-4;         // of the regret: payoffs closer than this count as equal
  double notable_miss = 20;    // times that, by a search for a reply
  double first_tangent = 0.5;  // the game's value is usually above this share of the plan's regret,
  double least_tangent = 0.2;  // and of little use below this one
  std::size_t observed_cuts = 24;  // of a mixture, for its tangent
  double observed_weight = 0.1;    // of each step of the double oracle in that
  std::size_t remembered = 64;     // replies that fictitious play keeps scoring
  std::size_t quick_kicks = 2;     // for a reply; thorough ones come only at the end
  double playing_share = 0.7;      // the rest proves the mixture's bound
  double exact_passes = 400;       // times k², about what the double oracle needs to converge
  std::size_t warm_rounds_per_slot = 4;   // of fictitious play before it
  std::size_t most_rounds_per_site = 10;  // of fictitious play alone
  double warming_share = 0.5;  // of the play goes to it where the double oracle cannot converge
  double least_pricing_passes = 300;
  std::size_t least_cuts = 8;   // however dear each is to scan
  std::size_t most_cuts = 400;  // in a pool or a mixture; more slow the search and add little
};
inline constexpr GameTuning kGame;

// Tuned for the time to a proof on German and US towns with 100 candidates, k from 5 to 9.
struct PlanTreeTuning {
  std::size_t most_survivors = 32;        // plans that one node may hand on to be audited
  std::size_t most_plans_to_test = 1000;  // testing more costs more than branching on them
  unsigned most_slots_to_list = 16;       // listing costs the square of the slots left
  int rounds = 12;                        // of fictitious play in a node,
  double inherited_rounds = 8;            // in which its parent's mixture counts as this many
  std::size_t fresh_cuts = 16;            // that it may draw from the pool
  std::size_t inherited_cuts = 12;        // that it hands to its children
  std::size_t promoted_cuts = 4;          // that it moves to the front of the pool
  double quick_cut_passes = 200;          // a new cut is worth this much, where it needs no search
  double margin = 0.01;          // play on until the best reply is this far above the cutoff
  double rough_bound = 0.003;    // close enough, for a node that cannot be pruned anyway
  std::size_t patience = 8;      // Lagrangian steps that must close
  double least_progress = 0.15;  // this share of the gap
};
inline constexpr PlanTreeTuning kPlanTree;

// Shares of a round. Tuned on towns and on a million scattered clients, with two threads.
struct RoundTuning {
  double first_audit = 0.2;                // so that a time limit finds an upper bound in place
  double each_task = 0.42;                 // of two side by side; the rest is for what follows them
  double each_task_when_branching = 0.25;  // halved after each fruitless search,
  int most_halvings = 3;                   // this often at most
  double least_audit = 0.1;
  double wide_audit = 0.6;  // comes first while the bounds on the plan's regret are far apart
  // Of the rest, while the bound on the minimum is far below them:
  double first_mixture = 0.3;    // to price a plan and its rival,
  double wide_ratio = 0.6;       // and to branch on the most promising mixture
  double recombining = 0.16;     // of a nominal search: what its two tasks leave
  double nominal_pricing = 0.4;  // with known demand, until the prices settle
  double nominal_search = 0.6;   // of what that leaves; the rest proves
  // Under uncertain demand the nominal plan is refined until it is proved within this share of its
  // cost, times the spread of the weights: about 1% of its regret. Its rounds double in length.
  double nominal_accuracy = 0.004;
  double nominal_doubt = 0.008;  // with a wider gap, the plan for known demand is found too
  double first_nominal_passes = 600;
  int idle_nominal_rounds = 2;
  double relisting_gain = 0.97;  // new lists pay while a descent lowers the cost to this share,
  int most_relistings = 8;
  double nominal_kicks_per_slot = 20;
};
inline constexpr RoundTuning kRounds;

// Tuned so that `auto` takes about a second on a thousand towns and ten on a million clients.
struct ScheduleTuning {
  double auto_rows = 500e3;    // `auto` lists the full level up to this size, else a coarse one
  double rows_per_block = 40;  // what a block costs in the steps that never look at rows
  double work_rate = 0.25e6;   // times the clients and the root of the sites
  double least_work = 0.6e9;
  double most_work = 16e9;
  double norm_effort = 1.5;          // a norm needs several slopes where a sum needs one
  double known_demand_effort = 0.5;  // no game is played
  double audit_effort = 0.3;         // and no plan is sought
  double round_growth = 4;           // up to the end of `auto`'s work,
  double late_round_growth = 1.5;    // and after it
  double least_round = 2e6;
  double least_round_passes = 1000;
  double quick_level = 10;  // the first coarse level is this many times smaller and cheaper
  double main_level_work = 0.95;
  // With k = 1, sites are tried a batch at a time, and a scan rules out those of no batch so far.
  int most_site_batches = 64;
  double least_batch_sites = 16;
  double site_batch = 8;  // this many times smaller than a full table
  std::size_t cuts_for_absent_sites = 24;

  std::size_t most_scanned_slopes = 8;
  std::size_t most_scanned_slopes_for_one_site = 64;  // these are exact, so they can give a proof
  std::size_t most_scans = 5;      // for one bound; each correction gains about half the last
  double paying_scan = 0.15;       // another follows if it closed this share of a gap
  double correction_passes = 500;  // to adapt the coarse prices between two scans
  std::size_t most_favourites = 2000;
  double entering = 0.4;  // of a stage's work may go into the nominal plan, on top of the rounds
  // The search can add little to that plan below this spread of the weights, or above this many
  // centers. It then takes up to this share from the rounds.
  double narrow_spread = 0.4;
  double many_slots = 500;
  double extra_entering = 0.7;
  // `auto` stops before a round of this much work if the last one lowered neither the upper bound
  // nor the ratio by these shares. The next would gain about two thirds of that.
  double least_skipped_round = 1e9;
  double paying_regret = 0.008;
  double paying_ratio = 0.08;
  int rounds_to_judge = 3;
  unsigned most_slots_to_branch = 16;  // on the full level, where no coarse one can guide it
  double most_enumerated_pairs = 6e7;  // of a plan and a client, for `auto` to go on to a proof
  double scan_work = 3;  // the scans of all clients may cost this many times the level's own work
  double last_scan_work = 5;  // and one scan this many, if there would be none
  std::size_t last_scan_terms = 3;
};
inline constexpr ScheduleTuning kSchedule;

// Scans by cells. Tuned on 100,000 to a million points in 2 to 6 dimensions, all candidates.
struct ByCellsTuning {
  double least_sites = 5;   // in a first cell, on average
  double cheap_scan = 0.2;  // of a stage's work: on a map, cells then beat meeting every site
  double work = 0.5;        // for one scan, of the stage's
  std::size_t terms = 8;
  std::size_t terms_in_space = 3;  // where cells must be small, each slope is dear
  // Shares of a bound that are not worth more cells.
  double slack_of_minimum = 0.015;
  double slack_of_audit = 0.002;
  double slack_of_cost = 2e-4;
};
inline constexpr ByCellsTuning kByCells;

// Finding attractive sites without a scan. Tuned on 20,000 to 120,000 vectors, all candidates.
struct ScoutingTuning {
  double small_level = 5;  // times smaller than the main one
  std::size_t most_turns = 6;
  double least_gain = 0.002;  // of the cost, for another turn
  double solving_work = 0.3;  // of a turn's
  double contenders = 600;
  double contenders_per_slot = 10;
  // Prices are corrected on the contenders before a scan that costs this share of a stage's work.
  double dear_scan = 0.1;
  double least_thinning = 6;    // of the sites, to the contenders
  double rehearsal_work = 0.1;  // to find them, of the stage's or a scan's, whichever is more
  int rehearsed_corrections = 2;
};
inline constexpr ScoutingTuning kScouting;

// What a coarse level of a given size, in rows, keeps at least. Tuned on a million clients around
// towns, and the "central" values on 20,000 to 50,000 vectors of 16 and 64 dimensions.
struct CoarseningTuning {
  std::size_t most_map_dimensions = 4;
  double rows_per_site = 300;
  double sites_per_slot = 8;
  double ample_sites_per_slot = 180;
  double favoured_share = 0.5;  // of the sites; the rest are spread evenly
  double rows_per_central_site = 2000;
  double central_sites_per_slot = 4;
  double favoured_central_share = 0.85;
  double rows_per_client = 16;
  double clients_per_slot = 40;
  double least_clients = 2000;
  // No more are kept, however much room there is. What merging misjudges must be small beside the
  // regret, which grows with the spread of the weights.
  double clients_per_slot_and_spread = 500;
  double ample_clients = 6000;
};
inline constexpr CoarseningTuning kCoarsening;

// Carrying prices to the full level. Tuned on towns and on evenly spread points, in 2 and 3
// dimensions.
struct TransferTuning {
  double least_usage = 0.01;      // of an anchor, as a share of the highest
  double least_distance = 0.003;  // from an anchor, as a share of the reach
  double farthest_shift = 2;      // times the distance of a merged client's farthest anchor
};
inline constexpr TransferTuning kTransfer;

// Branching that a coarse level guides. Tuned on 30,000 to a million evenly spread points with
// narrow ranges, and k from 10 to 50.
struct GuidedTuning {
  unsigned most_slots = 64;       // a tree for more centers hardly lifts the bound
  double clients_per_slot = 400;  // the scans then lose about 0.01% of the cost,
  double least_clients_per_slot = 120;
  double least_merging = 2.5;  // and with less of it, the full level may as well branch by itself
  double most_rows = 250e3;
  double least_scans = 40;  // that the usual work must pay for
  double work = 3;          // times the usual
  double audit_share = 0.5;
  double search_share = 0.02;  // of the audit's
  double game_share = 0.1;     // of what the audit leaves
  double rating_share = 0.15;  // of the game's, for the plan's rival and again for their prices
  std::size_t cuts = 16;       // each makes every scan dearer
  std::size_t most_slopes = 3;
  double share_of_gap = 0.95;   // that the widest aim allows
  double mixture_slack = 0.03;  // its bound need come no closer to its best reply
  int most_scans = 3;           // for one node
  double proof_share = 0.6;     // a node's proof takes this share of the work on the root's
  double least_slack = 2;       // times what a scan loses
  std::size_t nodes_at_once = 4;
  // A bound rises with the logarithm of the nodes. From this many on, a tree gives up unless it has
  // come this share as far as it should have.
  double trial_nodes = 24;
  double least_pace = 0.6;
};
inline constexpr GuidedTuning kGuided;

// `auto` does more than its usual work until its bounds are this close. Each lies well inside what
// the manual names as usual.
struct Aims {
  double gap = 1.05;
  double ratio = 2.2;

  double known_gap = 0.005;  // of the cost, with every client fixed
  // Beyond these, it branches even on a large level.
  double widest_gap = 1.095;
  double widest_ratio = 2.48;
  double widest_known_gap =
      0.0095;  // within this, it takes no more scans or levels that gain little
  double gap_of_cost_relaxation = 0.5;
  double relative_gap = 0.005;  // between the bounds on the minimum, under `relative`
  double scan_margin = 4;       // scans are cheap, so they aim this many times closer
  double lost_in_scan = 0.03;   // of a coarse level's bound on the minimum
  double gap_of_relaxation =
      0.8;  // a finer level cannot help if a coarse one has this share of the gap
};
inline constexpr Aims kAims;

}  // namespace univclust::regret
