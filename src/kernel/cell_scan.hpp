#pragma once

#include <optional>

#include "kernel/scan_bound.hpp"

// The Lagrangian bound where there are too many sites even for a scan. Only the highest gains
// count, so sites go in cells, and a cell is split only while some site in it could have one of
// those. The level's space has a geometry.
namespace univclust::kernel {

struct CellBound {
  ScanBound proof;       // with gains that may be too high
  BySite<double> known;  // the true gains of the cells' centers, and −∞ for other sites
};

// The first cells of a level: the sites nearest to each site of a coarser one.
class SiteCells {
 public:
  SiteCells(const Level& full, const Level& coarse, Budget& budget);

  // For each site, the coarse one in whose cell it lies.
  const BySite<Site>& centers() const { return centers_; }

  // `choice` is a good one of coarse sites. Splitting stops once it could add little to the bound,
  // or less than `slack`, and when the budget ends. Nothing if the clock stops the first pass.
  std::optional<CellBound> scan(const PricedProblem& problem, const Sites& choice, double slack,
                                Budget& budget) const;

 private:
  const Level& full_;
  const Level& coarse_;
  BySite<Site> centers_;
};

}  // namespace univclust::kernel
