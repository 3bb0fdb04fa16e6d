#pragma once

#include "plot/projection.hpp"
#include "plot/svg.hpp"

namespace univclust::plot {

// Meridians and parallels, named where they meet the panel's lower and left edges.
void draw_graticule(Svg& svg, const Projection& projection);

}  // namespace univclust::plot
