#pragma once

#include <tuple>

#include "approx/costs.hpp"

namespace univclust::approx {

// Demand at one of the clients, which pays weight × (cost − discount)⁺.
struct Demand {
  Index client;
  double weight;  // positive
  double discount;
};

// Facility location with discounts, by Jain and Vazirani's primal-dual method as the paper extends
// it. All demands raise their offers together, and a site opens when the offers pay its price.
// Required sites are open from the start, for nothing.
class PrimalDual {
 public:
  struct Outcome {
    Plan sites;
    // The dual solution, by demand and for a unit of weight. On a metric,
    // Σ weight × (cost − 3ᵖ discount)⁺ + 3ᵖ × price × sites ≤ 3ᵖ × Σ weight × offer.
    Vector<double> offers;
  };

  PrimalDual(const Costs& costs, const Vector<Demand>& demands, Budget& budget);

  Outcome run(double price, Budget& budget) const;
  // At this price it opens one site at most.
  double prohibitive_price() const;

 private:
  // From `time` on, the demand pays towards the site.
  struct Edge {
    double time;
    Index demand;
    Index site;

    bool operator<(const Edge& other) const {
      return std::tie(time, demand, site) < std::tie(other.time, other.demand, other.site);
    }
  };
  class Auction;

  double edge_time(Index demand, Index site) const;

  const Costs& costs_;
  const Vector<Demand>& demands_;
  Vector<Edge> edges_;
};

}  // namespace univclust::approx
