#pragma once

#include <span>

#include "space/space.hpp"

namespace univclust {

// How many of so many members come before the cut that halves them.
inline std::size_t lower_half(std::size_t count) { return blocks_for(count) / 2 * kLanes; }

// The members, halved again and again, so that each block of kLanes lies close together.
Vector<Index> block_order(const Points& sketch, Vector<Index> members, Context& context);

struct Groups {
  Vector<Index> group_of;        // for each point
  Vector<Index> representative;  // for each group, the point nearest to its center of weight
};

// At most `count` compact groups, made by splitting whichever costs most to merge. With `squared`
// that cost is the weighted sum of squared distances, else of distances. Weights are positive.
Groups group_points(const Points& points, std::span<const double> weights, std::size_t count,
                    bool squared, Context& context);

}  // namespace univclust
