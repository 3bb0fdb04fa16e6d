#pragma once

#include <span>
#include <string_view>

#include "plot/projection.hpp"

namespace univclust::plot {

enum class Symbol { center, rival, shared };

struct Site {
  Index candidate = 0;
  Pixel at;
  Symbol symbol = Symbol::center;
  std::string_view fill;
  bool named = true;
  bool off_map = false;  // and so drawn at its edge
};

// A colour for each of the sites, such that those with the same colour lie far apart.
void colour_sites(std::span<Site> sites, Context& context);

void draw_symbol(Svg& svg, Symbol symbol, Pixel at, double size, std::string_view fill);

// Symbols, and as many ids as fit beside them. Where there is no room, earlier sites win.
void draw_sites(Svg& svg, std::span<const Site> sites, const Layout& layout,
                const Projection& projection, Context& context);

}  // namespace univclust::plot
