#include "kernel/neighbours.hpp"

#include <algorithm>
#include <utility>

#include "kernel/tuning.hpp"

namespace univclust {
namespace {

using kernel::kLists;

// A swap moves a client no farther than its second center, and a Lagrangian price seldom goes past
// it.
Lanes reach_around(const Level& level, std::size_t block, std::span<const Index> centers,
                   Budget& budget) {
  Lanes first = level.ceiling[block];
  Lanes second = first;
  Lanes third = first;
  level.for_each_row(block, centers, budget, [&](Index /*center*/, const Lanes& row) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      third[lane] = std::min(third[lane], std::max(second[lane], row[lane]));
      second[lane] = std::min(second[lane], std::max(first[lane], row[lane]));
      first[lane] = std::min(first[lane], row[lane]);
    }
  });
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    second[lane] = std::min(third[lane], kLists.reach * second[lane]);
  }
  return second;
}

struct BlockList {
  Lanes cap;
  Sites sites;
  Vector<Lanes> rows;
  std::size_t left_out = 0;  // for want of room
};

// The sites within reach, nearest first. Where there are too many, the cap drops to match.
BlockList list_block(const Level& level, std::size_t block, const Lanes& reach,
                     std::size_t most_rows, Budget& budget) {
  // Once time is up, no search needs the list, and an empty one still overstates no cost.
  if (budget.context().stopped_by_clock()) return {level.least[block], {}, {}};
  BlockList list{reach, {}, {}};
  Vector<Index> candidates;
  level.candidates_within(block, reach, candidates);
  Vector<std::pair<double, Index>> order;
  level.for_each_row(block, candidates, budget, [&](Index candidate, const Lanes& row) {
    if (any_below(row, reach)) order.emplace_back(std::ranges::min(row), candidate);
  });
  std::ranges::sort(order);
  budget.spend(600 + 30 * static_cast<double>(order.size()));
  candidates.clear();
  for (const auto& [cost, candidate] : order) candidates.push_back(candidate);
  list.left_out = candidates.size() - std::min(most_rows, candidates.size());
  list.rows.reserve(std::min(most_rows, candidates.size()));
  level.for_each_row(block, candidates, budget, [&](Index candidate, const Lanes& row) {
    if (list.rows.size() == most_rows) return lower_to(list.cap, row);
    list.sites.push_back(level.site_of[candidate]);
    list.rows.push_back(row);
  });
  return list;
}

// The most that any list may add, so that all together add no more than `room`.
std::size_t fair_extension(const Vector<BlockList>& lists, double room) {
  Vector<std::size_t> wishes;
  for (const BlockList& list : lists) {
    if (list.left_out > 0) wishes.push_back(list.left_out);
  }
  std::ranges::sort(wishes);
  for (std::size_t at = 0; at < wishes.size(); ++at) {
    const double share = room / static_cast<double>(wishes.size() - at);
    if (share < static_cast<double>(wishes[at]))
      return static_cast<std::size_t>(std::max(0.0, share));
    room -= static_cast<double>(wishes[at]);
  }
  return wishes.empty() ? 0 : wishes.back();
}

}  // namespace

Neighbours::Neighbours(const Level& level, std::span<const Site> sites, double most_rows,
                       Budget& budget)
    : level_(&level),
      most_rows_(std::clamp(
          most_rows, kLists.least_rows_per_block * static_cast<double>(level.block_count()), 4e9)),
      is_cut_(level.block_count()) {
  Field reach = level.ceiling;
  if (static_cast<double>(level.block_count()) * level.site_count() > kLists.whole_table_rows) {
    const Vector<Index> centers = level.candidates_of(sites);
    budget.over_ranges(reach.size(), 64, [&](std::size_t block, Budget& own) {
      if (!own.exhausted()) reach[block] = reach_around(level, block, centers, own);
    });
  }
  relist(reach, budget);
}

Neighbours::Size Neighbours::estimate_rows(const Level& level, std::span<const Site> sites,
                                           Budget& budget) {
  const Vector<Index> centers = level.candidates_of(sites);
  const std::size_t samples = std::min(kLists.sampled_blocks, level.client_blocks());
  const double scale = static_cast<double>(level.client_blocks()) / static_cast<double>(samples);
  Size rows;
  Vector<Index> candidates;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const std::size_t block = (2 * sample + 1) * level.client_blocks() / (2 * samples);
    const Lanes reach = reach_around(level, block, centers, budget);
    level.candidates_within(block, reach, candidates);
    level.for_each_row(block, candidates, budget, [&](Index /*candidate*/, const Lanes& row) {
      if (any_below(row, reach)) rows.listed += scale;
      rows.computed += scale;
    });
  }
  return rows;
}

Field Neighbours::costs_to(std::span<const Site> sites, Budget& budget) const {
  Field costs = level_->ceiling;
  lower_to_columns(*table_, sites, costs, budget);
  Vector<std::size_t> unsure;
  for (std::size_t block = 0; block < level_->client_blocks(); ++block) {
    if (any_below(table_->caps[block], costs[block])) unsure.push_back(block);
  }
  const double scan_work = static_cast<double>(unsure.size() * sites.size()) * level_->row_work();
  const double index_work = static_cast<double>(level_->clients.size() + sites.size()) *
                            level_->instance->space->assign_work(sites.size());
  if (scan_work > 4 * index_work) return level_->costs_to(level_->plan_of(sites), budget);
  const Vector<Index> centers = level_->candidates_of(sites);
  for (const std::size_t block : unsure) {
    level_->for_each_row(block, centers, budget,
                         [&](Index /*center*/, const Lanes& row) { lower_to(costs[block], row); });
  }
  budget.spend(10 * static_cast<double>(costs.size()));
  return costs;
}

bool Neighbours::cover(const Field& costs, const Field& weights, Budget& budget) {
  const Units& units = level_->units;
  const double headroom = units.cost(kLists.headroom * units.distance(1));
  Field reach = table_->caps;
  bool grows = false;
  for (std::size_t block = 0; block < level_->client_blocks(); ++block) {
    if (is_cut_[block]) continue;
    Lanes wanted = reach[block];
    bool short_of_reach = false;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (weights[block][lane] == 0) continue;
      const double cost = std::min(costs[block][lane], level_->ceiling[block][lane]);
      short_of_reach |= cost > wanted[lane];
      wanted[lane] =
          std::max(wanted[lane], std::min(headroom * cost, level_->ceiling[block][lane]));
    }
    if (short_of_reach) reach[block] = wanted;
    grows |= short_of_reach;
  }
  budget.spend(20 * static_cast<double>(reach.size()));
  if (grows) relist(reach, budget);
  return grows;
}

void Neighbours::relist(const Field& reach, Budget& budget) {
  const auto unchanged = [&](std::size_t block) {
    return table_ && table_->caps[block] == reach[block];
  };
  // Each block first gets an even share of the room. What is left goes to those that need more.
  const auto listed = [&](std::size_t block) { return table_ ? table_->row_count(block) : 0; };
  double room = most_rows_ - (table_ ? static_cast<double>(table_->rows.size()) : 0);
  const auto share =
      static_cast<std::size_t>(std::max(0.0, room) / static_cast<double>(reach.size()));
  Vector<BlockList> lists(reach.size());
  budget.over_ranges(reach.size(), 32, [&](std::size_t block, Budget& own) {
    if (!unchanged(block))
      lists[block] = list_block(*level_, block, reach[block], listed(block) + share, own);
  });
  for (std::size_t block = 0; block < reach.size(); ++block) {
    if (!unchanged(block))
      room -= static_cast<double>(lists[block].rows.size()) - static_cast<double>(listed(block));
  }
  if (const std::size_t extension = fair_extension(lists, room); extension > 0) {
    budget.over_ranges(reach.size(), 32, [&](std::size_t block, Budget& own) {
      if (lists[block].left_out > 0)
        lists[block] =
            list_block(*level_, block, reach[block], lists[block].rows.size() + extension, own);
    });
  }

  auto table = std::make_shared<Table>();
  table->site_count = level_->site_count();
  table->sites = first_sites(table->site_count);
  table->rule = level_->rule;
  table->opening = level_->opening;
  for (std::size_t block = 0; block < reach.size(); ++block) {
    const std::size_t rows = unchanged(block) ? table_->row_count(block) : lists[block].rows.size();
    table->row_start.push_back(table->row_start.back() + static_cast<std::uint32_t>(rows));
    if (lists[block].left_out > 0) is_cut_[block] = true;
    table->caps.push_back(unchanged(block) ? reach[block] : lists[block].cap);
  }
  table->rows.reserve(table->row_start.back());
  table->row_site.reserve(table->row_start.back());
  for (std::size_t block = 0; block < reach.size(); ++block) {
    const std::size_t count = table->row_count(block);
    const BlockList list = std::move(lists[block]);
    const Lanes* rows =
        unchanged(block) ? table_->rows.data() + table_->row_start[block] : list.rows.data();
    const Site* sites =
        unchanged(block) ? table_->row_site.data() + table_->row_start[block] : list.sites.data();
    table->rows.insert(table->rows.end(), rows, rows + count);
    table->row_site.insert(table->row_site.end(), sites, sites + count);
    budget.spend(20 + 20 * static_cast<double>(count));
  }
  index_table(*table, budget);
  table_ = std::move(table);
  ++growths_;
}

}  // namespace univclust
