#include "regret/schedule/reach_transfer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "regret/tuning.hpp"

namespace univclust::regret {
namespace {

constexpr std::size_t kAnchors = 4;

// The anchors that pull hardest on one merged client's reach.
struct Mooring {
  static constexpr Index kKink = ~Index{0};
  static constexpr Index kCeiling = kKink - 1;

  struct Anchor {
    double pull = 0;
    double cost = 0;
    Index candidate = kCeiling;
  };

  std::array<Anchor, kAnchors> anchors{};
  double limit = 0;  // costs beyond it count as lying there

  // The pull is a pure number, so it cannot overflow however small the costs are.
  void add(Index candidate, double usage, double cost, double reach) {
    const double distance = cost == reach ? 0 : std::abs(cost - reach) / reach;
    Anchor anchor{usage / (distance + kTransfer.least_distance), cost, candidate};
    if (!(anchor.pull > anchors.back().pull)) return;
    for (Anchor& held : anchors) {
      if (anchor.pull > held.pull) std::swap(anchor, held);
    }
  }
};

class ReachTransfer {
 public:
  ReachTransfer(const Level& full, const CoarseLevel& coarse, const Table& lists,
                const Field& coarse_reach, const Anchors& anchors, Budget& budget)
      : full_(full),
        coarse_(coarse),
        coarse_reach_(coarse_reach),
        anchors_(anchors),
        moorings_(coarse.level.block_count() * kLanes) {
    const double least_usage = kTransfer.least_usage * std::ranges::max(anchors.usage.values());
    for (const Site site : lists.sites) {
      if (anchors.usage[site] > least_usage) moor_to(site, lists, budget);
    }
    for (std::size_t merged = 0; merged < coarse.level.clients.size(); ++merged)
      finish_mooring(merged, at(lists.caps, merged));
    budget.spend(40 * static_cast<double>(moorings_.size()));
  }

  Lanes reach_in(std::size_t block, Budget& budget) const {
    const std::size_t first_client = block * kLanes;
    const auto groups =
        std::span(coarse_.merged_into)
            .subspan(first_client, std::min(kLanes, full_.clients.size() - first_client));
    // A row of the block's costs for each distinct anchor, and where each lane's anchors are.
    std::array<Index, kAnchors * kLanes + 2> distinct{Mooring::kKink, Mooring::kCeiling};
    std::array<std::array<std::size_t, kAnchors>, kLanes> row_of{};
    auto end = distinct.begin() + 2;
    for (std::size_t lane = 0; lane < groups.size(); ++lane) {
      for (std::size_t rank = 0; rank < kAnchors; ++rank) {
        const Index candidate = moorings_[groups[lane]].anchors[rank].candidate;
        const auto found = std::find(distinct.begin(), end, candidate);
        if (found == end) *end++ = candidate;
        row_of[lane][rank] = found - distinct.begin();
      }
    }
    std::array<Lanes, kAnchors * kLanes + 2> rows;
    rows[0] = anchors_.full_kinks == nullptr ? Lanes::all(0) : (*anchors_.full_kinks)[block];
    for (double& kink : rows[0]) kink *= anchors_.kink_scale;
    rows[1] = full_.ceiling[block];
    std::size_t next = 2;
    full_.for_each_row(block, {distinct.begin() + 2, end}, budget,
                       [&](Index /*candidate*/, const Lanes& row) { rows[next++] = row; });

    Lanes reach = Lanes::all(0);
    for (std::size_t lane = 0; lane < groups.size(); ++lane) {
      const Mooring& mooring = moorings_[groups[lane]];
      double cost = at(coarse_reach_, groups[lane]);
      for (std::size_t rank = 0; rank < kAnchors; ++rank) {
        const Mooring::Anchor& anchor = mooring.anchors[rank];
        cost +=
            anchor.pull * (std::min(rows[row_of[lane][rank]][lane], mooring.limit) - anchor.cost);
      }
      reach[lane] = std::min(std::max(cost, full_.least[block][lane]), full_.ceiling[block][lane]);
    }
    budget.spend(500);
    return reach;
  }

 private:
  void moor_to(Site site, const Table& lists, Budget& budget) {
    for (const auto& [row, block] : lists.column(site)) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        const double cost = lists.rows[row][lane];
        if (cost >= coarse_.level.ceiling[block][lane]) continue;
        moorings_[block * kLanes + lane].add(coarse_.level.candidate_of[site], anchors_.usage[site],
                                             cost, coarse_reach_[block][lane]);
      }
    }
    budget.spend(100 * static_cast<double>(lists.column(site).size()));
  }

  // Adds the anchors that are no sites, and turns the pulls into shares.
  void finish_mooring(std::size_t merged, double cap) {
    const Level& level = coarse_.level;
    Mooring& mooring = moorings_[merged];
    const double reach = at(coarse_reach_, merged);
    // A huge cost for an absent pair must not drag a price up with it.
    double farthest = reach;
    for (const Mooring::Anchor& anchor : mooring.anchors)
      farthest = std::max(farthest, anchor.cost);
    mooring.limit = stretch_ * farthest;
    // Required sites give each client a ceiling of its own, which may lie above the merged one's.
    if (cap < at(level.ceiling, merged)) mooring.limit = std::min(mooring.limit, cap);

    mooring.add(Mooring::kCeiling, 1, at(level.ceiling, merged), reach);
    if (anchors_.coarse_kinks != nullptr) {
      mooring.add(Mooring::kKink, 1 - at(level.low, merged) / at(level.high, merged),
                  anchors_.kink_scale * at(*anchors_.coarse_kinks, merged), reach);
    }
    double all_pulls = 0;
    for (const Mooring::Anchor& anchor : mooring.anchors) all_pulls += anchor.pull;
    for (Mooring::Anchor& anchor : mooring.anchors) {
      anchor.pull = all_pulls > 0 ? anchor.pull / all_pulls : 0;
      anchor.cost = std::min(anchor.cost, mooring.limit);
    }
  }

  const Level& full_;
  const CoarseLevel& coarse_;
  const Field& coarse_reach_;
  const Anchors& anchors_;
  double stretch_ = full_.units.cost(kTransfer.farthest_shift * full_.units.distance(1));
  Vector<Mooring> moorings_;
};

}  // namespace

Field transfer_reach(const Level& full, const CoarseLevel& coarse, const Table& lists,
                     const Field& coarse_reach, const Anchors& anchors, Budget& budget) {
  const ReachTransfer transfer(full, coarse, lists, coarse_reach, anchors, budget);
  Field reach = full.zeros();
  budget.over_ranges(full.client_blocks(), 1024, [&](std::size_t block, Budget& own) {
    reach[block] = transfer.reach_in(block, own);
  });
  return reach;
}

}  // namespace univclust::regret
