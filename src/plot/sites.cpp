#include "plot/sites.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

namespace univclust::plot {
namespace {

// Paul Tol's "muted" scheme, whose colours stay distinct to colour-blind readers.
constexpr std::array<std::string_view, 9> kSiteColours{"#332288", "#cc6677", "#117733",
                                                       "#88ccee", "#aa4499", "#ddcc77",
                                                       "#44aa99", "#882255", "#999933"};

struct Box {
  Pixel low;
  Pixel high;

  bool meets(const Box& other) const {
    return low.x < other.high.x && other.low.x < high.x && low.y < other.high.y &&
           other.low.y < high.y;
  }
};

// Leaves out sites that an earlier one all but covers, which also caps the size of the picture.
Vector<Site> distinguishable(std::span<const Site> sites, Context& context) {
  constexpr std::size_t kAlwaysDrawn = 1000;
  constexpr double kSquare = 8;
  constexpr std::size_t kSquares = 256;
  Vector<bool> taken(kSquares * kSquares);
  const auto step = [](double pixels) {
    return static_cast<std::size_t>(std::clamp<double>(pixels / kSquare, 0, kSquares - 1));
  };
  Vector<Site> kept;
  for (const Site& site : sites) {
    context.poll();
    const std::size_t square = step(site.at.y) * kSquares + step(site.at.x);
    if (!taken[square] || sites.size() <= kAlwaysDrawn) kept.push_back(site);
    taken[square] = true;
  }
  return kept;
}

std::optional<Box> room_for_label(Pixel at, double gap, double width, const Vector<Box>& taken,
                                  const Projection& projection) {
  constexpr double kHeight = 14;
  const std::array<Pixel, 8> offsets{{{gap, -kHeight / 2},
                                      {-gap - width, -kHeight / 2},
                                      {-width / 2, -gap - kHeight},
                                      {-width / 2, gap},
                                      {gap, -kHeight},
                                      {gap, 0},
                                      {-gap - width, -kHeight},
                                      {-gap - width, 0}}};
  for (const Pixel offset : offsets) {
    const Pixel low{at.x + offset.x, at.y + offset.y};
    const Box box{low, {low.x + width, low.y + kHeight}};
    const bool inside = low.x > 0 && low.y > 0 && box.high.x < projection.width() &&
                        box.high.y < projection.height();
    if (inside && std::ranges::none_of(taken, [&](const Box& other) { return box.meets(other); })) {
      return box;
    }
  }
  return std::nullopt;
}

void draw_labels(Svg& svg, const Vector<Site>& sites, double size, const Layout& layout,
                 const Projection& projection) {
  constexpr std::size_t kLongestLabel = 24;
  constexpr double kCharacterWidth = 7.2;
  Vector<Box> taken;
  for (const Site& site : sites) {
    taken.push_back({{site.at.x - size, site.at.y - size}, {site.at.x + size, site.at.y + size}});
  }
  svg << "<g font-size='12' stroke='#fff' stroke-width='3' "
         "stroke-linejoin='round' paint-order='stroke'>\n";
  for (const Site& site : sites) {
    if (!site.named) continue;
    const Escaped id = escape(layout.candidate_id(site.candidate), kLongestLabel);
    const double width = kCharacterWidth * static_cast<double>(id.characters);
    const auto box =
        room_for_label(site.at, size + (site.off_map ? 8 : 4), width, taken, projection);
    if (!box) continue;
    taken.push_back(*box);
    // The width is a guess, so the text holds on to the side nearest to its site.
    const double baseline = box->high.y - 3;
    if (box->low.x > site.at.x) {
      svg.text({box->low.x, baseline}, id.markup);
    } else if (box->high.x < site.at.x) {
      svg.text({box->high.x, baseline}, id.markup, "text-anchor='end'");
    } else {
      svg.text({site.at.x, baseline}, id.markup, "text-anchor='middle'");
    }
  }
  svg << "</g>\n";
}

}  // namespace

void colour_sites(std::span<Site> sites, Context& context) {
  constexpr std::size_t kRemembered = 2000;
  Vector<std::size_t> colours(sites.size());
  for (std::size_t site = 0; site < sites.size(); ++site) {
    context.poll();
    std::array<double, kSiteColours.size()> nearest{};
    nearest.fill(kInfinity);
    for (std::size_t other = site - std::min(site, kRemembered); other < site; ++other) {
      const double across = sites[site].at.x - sites[other].at.x;
      const double down = sites[site].at.y - sites[other].at.y;
      nearest[colours[other]] = std::min(nearest[colours[other]], across * across + down * down);
    }
    colours[site] = std::ranges::max_element(nearest) - nearest.begin();
    sites[site].fill = kSiteColours[colours[site]];
  }
}

void draw_symbol(Svg& svg, Symbol symbol, Pixel at, double size, std::string_view fill) {
  const auto shape = [&](bool diamond, double reach, std::string_view inside) {
    const double side = 2 * reach;
    svg << "<path d='M" << at.x - reach << " ";
    if (diamond) {
      svg << at.y << "l" << reach << " " << -reach << " " << reach << " " << reach << " " << -reach
          << " " << reach;
    } else {
      svg << at.y - reach << "h" << side << "v" << side << "h" << -side;
    }
    svg << "z' fill='" << inside << "' stroke='#1b1f24' stroke-width='" << size / 4 << "'/>";
  };
  if (symbol != Symbol::rival) shape(false, size, fill);
  if (symbol == Symbol::rival) shape(true, 1.35 * size, "#0072b2");
  if (symbol == Symbol::shared) shape(true, 0.9 * size, "#0072b2");
}

void draw_sites(Svg& svg, std::span<const Site> sites, const Layout& layout,
                const Projection& projection, Context& context) {
  constexpr int kMostLabels = 60;
  constexpr std::size_t kLongestTooltip = 200;
  const Vector<Site> shown = distinguishable(sites, context);
  const double size = std::clamp(36 / std::sqrt(static_cast<double>(shown.size())), 2.0, 6.0);
  for (auto site = shown.rbegin(); site != shown.rend(); ++site) {
    context.poll();
    svg << "<g><title>" << escape(layout.candidate_id(site->candidate), kLongestTooltip).markup
        << "</title>";
    draw_symbol(svg, site->symbol, site->at, size, site->fill);
    svg << "</g>\n";
  }
  if (std::ranges::count(sites, true, &Site::named) > kMostLabels) return;
  draw_labels(svg, shown, size, layout, projection);
}

}  // namespace univclust::plot
