#include "kernel/cell_scan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernel/gain_planes.hpp"
#include "kernel/tuning.hpp"

namespace univclust::kernel {
namespace {

std::span<const double> position_of(const Level& level, const Geometry& geometry, Site site) {
  return (*geometry.candidates)[level.candidate_of[site]];
}

struct Cell {
  Site center;
  Sites sites;
  double blocks = 0;   // within reach, at the last pass that met its sites
  double excess = 0;   // of its plane over its center's gain
  double highest = 0;  // of its sites' bounds
};

class CellScan {
 public:
  CellScan(const Level& level, const PricedProblem& problem, Budget& budget)
      : level_(level),
        geometry_(*level.instance->space->geometry()),
        budget_(budget),
        scanner_(level, problem, budget),
        charge_(level, problem, budget),
        found_{ScanBound{0, BySite<double>(level.site_count(), kInfinity)},
               BySite<double>(level.site_count(), -kInfinity)} {}

  std::optional<CellBound> run(Vector<Cell> cells, const Sites& choice, double slack) {
    if (!scan(std::move(cells))) return std::nullopt;
    for (int pass = 1; pass < kCells.most_passes; ++pass) {
      const double bar = bar_for(choice, slack);
      drop_sites_below(bar);
      Vector<Cell> parts = split_highest(bar);
      if (parts.empty() || !scan(std::move(parts))) break;
    }
    found_.proof.prices = scanner_.prices();
    found_.proof.allow_for_rounding(level_, scanner_.magnitude());
    return std::move(found_);
  }

 private:
  std::span<const double> position(Site site) const { return position_of(level_, geometry_, site); }

  Ball ball_of(const Cell& cell) const {
    double widest = 0;
    for (const Site site : cell.sites)
      widest = std::max(widest, squared_gap(position(site), position(cell.center)));
    return {cell.center, cell.sites.size() == 1 ? 0 : std::sqrt(widest) * (1 + 1e-9) + kTiniestGap};
  }

  bool scan(Vector<Cell> cells) {
    Vector<Ball> balls;
    for (const Cell& cell : cells) {
      balls.push_back(ball_of(cell));
      budget_.spend(40 * static_cast<double>(cell.sites.size()));
    }
    const Vector<GainPlane> planes = scanner_.scan(balls, budget_);
    for (std::size_t at = 0; at < planes.size(); ++at) {
      Cell& cell = cells[at];
      for (const Site site : cell.sites) {
        double& gain = found_.proof.gains[site];
        // A plane that overflowed is no number, and leaves the gain as it was.
        gain = std::fmin(gain, charge_.net(site, scanner_.bound_at(site, balls[at], planes[at])));
      }
      found_.known[cell.center] = found_.proof.gains[cell.center];
      centers_.push_back(cell.center);
      std::erase(cell.sites, cell.center);
      cell.blocks = planes[at].blocks;
      cell.excess = planes[at].height - planes[at].at_center;
      budget_.spend(40 * static_cast<double>(cell.sites.size()));
      waiting_.push_back(std::move(cell));
    }
    return !planes.empty();
  }

  // A site whose gain is no higher than this hardly lowers the bound.
  double bar_for(const Sites& choice, double slack) const {
    const SiteRule& rule = level_.rule;
    if (rule.least < rule.most) return 0;
    const BySite<double>& known = found_.known;
    double least = kInfinity;
    double loss = 0;  // the bound is at least this far below the choice's total
    for (const Site site : rule.best_choice(centers_, known)) {
      if (!rule.is_incumbent(site) || rule.to_keep == rule.most)
        least = std::min(least, known[site]);
      loss += known[site];
    }
    for (const Site site : choice) loss -= known[site];
    budget_.spend(30 * static_cast<double>(centers_.size()));
    return least + std::max(kCells.share_of_loss * loss, slack) / rule.most;
  }

  void drop_sites_below(double bar) {
    for (Cell& cell : waiting_) {
      budget_.spend(10 * static_cast<double>(cell.sites.size()));
      std::erase_if(cell.sites, [&](Site site) { return found_.proof.gains[site] <= bar; });
      cell.highest = bar;
      for (const Site site : cell.sites)
        cell.highest = std::max(cell.highest, found_.proof.gains[site]);
    }
    std::erase_if(waiting_, [](const Cell& cell) { return cell.sites.empty(); });
  }

  // Takes from the waiting cells as many as one pass can afford.
  Vector<Cell> split_highest(double bar) {
    std::ranges::sort(waiting_, {},
                      [](const Cell& cell) { return std::pair(cell.highest, cell.center); });
    Vector<Cell> parts;
    const double rows = budget_.left() / scanner_.work_per_row();
    double allowed = kCells.share_of_pass * rows;
    while (!waiting_.empty() && allowed > waiting_.back().blocks) {
      Cell& cell = waiting_.back();
      const std::size_t before = parts.size();
      split(cell.sites, parts_for(cell, bar), parts);
      allowed -= static_cast<double>(parts.size() - before) * (1 + cell.blocks);
      waiting_.pop_back();
    }
    return parts;
  }

  // A plane's excess falls with the square of the radius.
  std::size_t parts_for(const Cell& cell, double bar) const {
    const auto dimension = static_cast<double>(level_.instance->space->dimension());
    const double room =
        std::max(cell.excess - (cell.highest - bar), kCells.least_fall * cell.excess);
    const double parts = std::fmin(std::pow(cell.excess / room, dimension / 2), kCells.most_parts);
    const auto count = static_cast<std::size_t>(std::ceil(std::fmax(parts, 2)));
    return count * kCells.least_sites > cell.sites.size() ? cell.sites.size() : count;
  }

  void split(std::span<Site> sites, std::size_t count, Vector<Cell>& parts) {
    const std::size_t dimension = geometry_.candidates->dimension;
    std::array<double, PointIndex::kMostDimensions> middle{};
    std::pair<double, std::size_t> widest{0, 0};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const auto [low, high] =
          std::ranges::minmax(sites, {}, [&](Site site) { return position(site)[axis]; });
      middle[axis] = std::midpoint(position(low)[axis], position(high)[axis]);
      widest = std::max(widest, {position(high)[axis] - position(low)[axis], axis});
    }
    budget_.spend(static_cast<double>(sites.size() * (30 + 10 * dimension)));
    if (count == 1) {
      const Site center = std::ranges::min(sites, {}, [&](Site site) {
        return std::pair(squared_gap(position(site), middle), site);
      });
      return parts.push_back({center, Sites(sites.begin(), sites.end())});
    }
    const std::size_t half = sites.size() * (count / 2) / count;
    std::ranges::nth_element(
        sites, sites.begin() + static_cast<std::ptrdiff_t>(half), {},
        [&](Site site) { return std::pair(position(site)[widest.second], site); });
    split(sites.first(half), count / 2, parts);
    split(sites.subspan(half), count - count / 2, parts);
  }

  const Level& level_;
  Geometry geometry_;
  Budget& budget_;
  PlaneScanner scanner_;
  OpeningCharge charge_;
  CellBound found_;
  Sites centers_;
  Vector<Cell> waiting_;  // without their centers
};

}  // namespace

SiteCells::SiteCells(const Level& full, const Level& coarse, Budget& budget)
    : full_(full), coarse_(coarse), centers_(full.site_count()) {
  const Geometry geometry = *full.instance->space->geometry();
  budget.over_ranges(full.site_count(), 4096, [&](std::size_t number, Budget& own) {
    const Site site{static_cast<Index>(number)};
    centers_[site] = coarse.site_of[full.candidate_of[site]];
    if (centers_[site] != kNoSite) return;
    std::pair<double, Index> best{kInfinity, 0};
    coarse.site_index->search(position_of(full, geometry, site), kInfinity,
                              [&](Index candidate, double squares) {
                                best = std::min(best, {squares, candidate});
                                return with_margin(best.first);
                              });
    centers_[site] = coarse.site_of[best.second];
    own.spend(full.instance->space->assign_work(coarse.site_count()));
  });
}

std::optional<CellBound> SiteCells::scan(const PricedProblem& problem, const Sites& choice,
                                         double slack, Budget& budget) const {
  const auto in_full = [&](Site site) { return full_.site_of[coarse_.candidate_of[site]]; };
  Vector<Cell> cells;
  for (const Site site : first_sites(coarse_.site_count())) cells.push_back({in_full(site), {}});
  for (const Site site : first_sites(full_.site_count()))
    cells[number_of(centers_[site])].sites.push_back(site);
  Sites chosen;
  for (const Site site : choice) chosen.push_back(in_full(site));
  return CellScan(full_, problem, budget).run(std::move(cells), chosen, slack);
}

}  // namespace univclust::kernel
