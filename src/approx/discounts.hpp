#pragma once

#include "approx/primal_dual.hpp"

// Clustering with discounts: on a metric, at most k sites whose cost with 9ᵖ times the discounts is
// within ⅔·9ᵖ of the least cost that k sites have with the discounts as given.
namespace univclust::approx {

// What the primal-dual method opens at two prices that are all but equal. If `many` is empty,
// `few` is an answer as it stands; otherwise they hold fewer and more than k sites.
struct BiPoint {
  Plan few;
  Plan many;
};

BiPoint bisect_price(const Costs& costs, const Vector<Demand>& demands, Budget& budget);

// The paper's lottery takes `few` or their stand-ins in `many`, and then a random choice of the
// other sites in `many`. Here each draw goes the way that keeps the expected cost lowest.
Plan round_bi_point(const Costs& costs, const Vector<Demand>& demands, const BiPoint& point,
                    Budget& budget);

// For each of `few` the nearest of `many`, filled up to as many distinct sites as `few` has.
Plan stand_ins(const Costs& costs, const BiPoint& point, Budget& budget);

Plan cluster_with_discounts(const Costs& costs, const Vector<Demand>& demands, Budget& budget);

}  // namespace univclust::approx
