#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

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

}  // namespace univclust
