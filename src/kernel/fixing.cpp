#include "kernel/fixing.hpp"

#include <algorithm>

namespace univclust::kernel {

Fixing fix_sites(const SiteRule& rule, const Sites& sites, const BySite<double>& gains,
                 double bound, double enough, SiteStates& states) {
  Sites best = rule.best_choice(sites, gains);
  std::ranges::sort(best);
  const Vector<double> reduced_costs = rule.reduced_costs(sites, best, gains);
  Fixing fixing;
  for (std::size_t at = 0; at < sites.size(); ++at) {
    const double otherwise = bound + reduced_costs[at];
    if (otherwise < enough) continue;
    states[sites[at]] =
        std::ranges::binary_search(best, sites[at]) ? SiteState::open : SiteState::closed;
    ++fixing.count;
    fixing.bound = std::min(fixing.bound, otherwise);
  }
  return fixing;
}

}  // namespace univclust::kernel
