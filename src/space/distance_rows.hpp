#pragma once

#include <span>

#include "space/space.hpp"

// Vector code for the distances from one block of clients to many candidates. `axes` holds the
// block's coordinates, one Lanes for each dimension; every distance is multiplied by `unit`.
namespace univclust {

void straight_rows(std::span<const Lanes> axes, const Points& points, double unit,
                   std::span<const Index> candidates, std::span<Lanes> rows);

// Angles between unit vectors.
void arc_rows(std::span<const Lanes> axes, const Points& points, double unit,
              std::span<const Index> candidates, std::span<Lanes> rows);

}  // namespace univclust
