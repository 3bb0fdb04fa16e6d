#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "model/instance.hpp"
#include "solve/solve.hpp"

namespace univclust::plot {

// Where the clients and candidates are, and what they are called.
struct Layout {
  // Finite positions as they were given. Only the first two coordinates are drawn.
  const Points& clients;
  const Points& candidates;
  bool on_earth = false;  // positions are (longitude, latitude) in degrees
  // In UTF-8. It is asked only about sites of the plan and of its rival.
  std::function<std::string(Index)> candidate_id;
};

// A self-contained SVG map of a plan and of the worst case in `report`. The text is ASCII, so it
// is valid in every server encoding. `objective` is the name to print, such as "lp, p = 3".
Vector<char> draw_map(const Layout& layout, std::span<const double> weight, const Plan& plan,
                      const RegretReport& report, std::string_view objective, Context& context);

}  // namespace univclust::plot
