#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>

#include "space/space.hpp"

namespace univclust {

// Adding 0 turns -0 into 0.
inline std::uint64_t bits_of(double value) { return std::bit_cast<std::uint64_t>(value + 0.0); }

// For each of `count` rows, the first one with equal items. row(i) gives a range of items that have
// bits_of().
template <typename Row>
Vector<Index> first_equal_rows(std::size_t count, Context& context, const Row& row) {
  constexpr Index kEmpty = std::numeric_limits<Index>::max();
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15U;
  Vector<Index> buckets(std::bit_ceil(2 * count), kEmpty);
  Vector<Index> twins(count);
  for (Index at = 0; at < count; ++at) {
    if (at % 16 == 0) context.poll();
    std::uint64_t hash = 0;
    for (const auto& item : row(at)) {
      hash = (hash ^ bits_of(item)) * kGoldenRatio;
      hash ^= hash >> 32;
    }
    std::size_t bucket = (hash * kGoldenRatio >> 24) & (buckets.size() - 1);
    while (buckets[bucket] != kEmpty && !std::ranges::equal(row(buckets[bucket]), row(at))) {
      bucket = (bucket + 1) & (buckets.size() - 1);
    }
    if (buckets[bucket] == kEmpty) buckets[bucket] = at;
    twins[at] = buckets[bucket];
  }
  return twins;
}

}  // namespace univclust
