#pragma once

#include <functional>
#include <span>

#include "kernel/level.hpp"

// The Lagrangian bound without neighbour lists: one pass that computes each cost, uses it and lets
// it go. It needs no memory for pairs, so it bounds levels of any size.
namespace univclust::kernel {

// A sum of Terms with common weights, for the clients of one block.
struct Curve {
  struct Piece {
    Lanes offset;
    double slope;
    double weight;
  };

  Lanes above;
  Lanes below;
  Vector<Piece> pieces;

  // Terms whose weights differ are an internal Error.
  void set(std::span<const Term> terms, std::size_t block);
  Lanes value(const Lanes& costs) const;
};

// The least cost at which each client's terms reach its price, or else its cap.
Field costs_at_prices(const Level& level, std::span<const Term> terms, const Field& prices,
                      const Field& caps, Budget& budget);

using CurveOf = std::function<void(std::size_t block, Curve&, Budget&)>;

// A kernel problem with prices. Each client's price is its curve at `reach`, which is at most its
// ceiling.
struct PricedProblem {
  CurveOf curve_of;
  Field reach;
};

struct ScanBound {
  double prices = 0;     // their sum, less what rounding may have added to a bound
  BySite<double> gains;  // less the opening costs

  // Holds for every choice.
  double bound(const SiteRule& rule) const;
  // Once the gains are final. `magnitude` is the sum of the prices without their signs.
  void allow_for_rounding(const Level& level, double magnitude);
};

// Takes a site's opening cost off its gain.
class OpeningCharge {
 public:
  OpeningCharge(const Level& level, const PricedProblem& problem, Budget& budget);

  double net(Site site, double gain) const;

 private:
  const Level& level_;
  double slope_ = 0;
};

// For each site, the cheapest of the clients that a scan met it with.
struct NearestClient {
  double cost = kInfinity;
  Index client = 0;
};

// A scan may leave out the sites that `states` closes. A sample of blocks or of sites gives no
// bound.
struct ScanScope {
  const SiteStates* states = nullptr;
  std::size_t first_block = 0;
  std::size_t block_stride = 1;
  std::span<const Index> sampled_candidates = {};
};

// One result for each problem, or none at all if the clock stops the pass. It fills in `nearest`
// unless that is null.
Vector<ScanBound> scan_bounds(const Level& level, std::span<const PricedProblem> problems,
                              BySite<NearestClient>* nearest, Budget& budget,
                              const ScanScope& scope = {});

}  // namespace univclust::kernel
