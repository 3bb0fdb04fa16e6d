#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace univclust {

// A client or a candidate, numbered from 0 in order of id.
using Index = std::uint32_t;

// Vector code handles clients in blocks of neighbours, one client to a lane.
inline constexpr std::size_t kLanes = 16;
using Block = std::array<Index, kLanes>;

// One number for each client of a block.
struct alignas(64) Lanes : std::array<double, kLanes> {
  static Lanes all(double value) {
    Lanes lanes;
    lanes.fill(value);
    return lanes;
  }
};

inline void lower_to(Lanes& lanes, const Lanes& other) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    lanes[lane] = std::min(lanes[lane], other[lane]);
  }
}

inline void raise_to(Lanes& lanes, const Lanes& other) {
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    lanes[lane] = std::max(lanes[lane], other[lane]);
  }
}

inline bool any_below(const Lanes& lanes, const Lanes& other) {
  bool below = false;
  for (std::size_t lane = 0; lane < kLanes; ++lane) below |= lanes[lane] < other[lane];
  return below;
}

// A running sum over blocks: lanes i and i + 8 share a cell, which halves the traffic to memory.
struct alignas(64) Tally : std::array<double, kLanes / 2> {
  double total() const {
    const Tally& t = *this;
    return ((t[0] + t[4]) + (t[2] + t[6])) + ((t[1] + t[5]) + (t[3] + t[7]));
  }
};

// The block that starts at clients[first]. The last client fills any spare lanes.
inline Block block_at(std::span<const Index> clients, std::size_t first) {
  Block block;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    block[lane] = clients[std::min(first + lane, clients.size() - 1)];
  }
  return block;
}

inline std::size_t blocks_for(std::size_t clients) { return (clients + kLanes - 1) / kLanes; }

}  // namespace univclust
