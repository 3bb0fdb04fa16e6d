#pragma once

#include "kernel/site_rule.hpp"
#include "runtime/context.hpp"

namespace univclust::kernel {

struct Fixing {
  std::size_t count = 0;
  double bound = kInfinity;  // holds for all the choices ruled out
};

// Opens or closes each of `sites` whose other state would lift the bound to `enough`. The choice of
// most gain has `bound`, and any other has as much more as it has less gain.
Fixing fix_sites(const SiteRule& rule, const Sites& sites, const BySite<double>& gains,
                 double bound, double enough, SiteStates& states);

}  // namespace univclust::kernel
