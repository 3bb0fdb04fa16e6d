#pragma once

#include <memory>

#include "space/space.hpp"

namespace univclust {

// The mean radius of WGS 84 in metres, which PostGIS uses for its sphere.
inline constexpr double kEarthRadius = 6371008.771415059;

// Both take finite coordinates of one dimension, and at least one client and one candidate.
std::unique_ptr<Space> make_euclidean_space(Points clients, Points candidates, Context& context);
// Points are (longitude, latitude) in degrees; longitudes may lie outside ±180.
std::unique_ptr<Space> make_earth_space(const Points& clients, const Points& candidates,
                                        Context& context, double radius = kEarthRadius);

}  // namespace univclust
