#pragma once

#include "kernel/table.hpp"

namespace univclust::kernel {

// Where work on a table's relaxation stopped, and may start again.
struct Pricing {
  Field prices = {};
  // How far the relaxation opens each site. Empty where whole choices were enough to find the
  // prices.
  BySite<double> usage = {};

  bool empty() const { return prices.empty(); }
};

}  // namespace univclust::kernel
