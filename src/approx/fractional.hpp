#pragma once

#include <cstdint>

#include "approx/costs.hpp"

namespace univclust::approx {

// A solution of the regret LP, in the units of Costs.
struct Fractional {
  Vector<double> shares;  // by candidate
  Vector<double> costs;   // by client
  double regret = 0;      // the LP's value, proved to be at most the minimum regret
  // The oracle accepted it: without fixed clients it regrets at most about e/(e − 1) × `regret`.
  // If not, the clock or the limits of floating point ended the work.
  bool accepted = false;
};

Fractional solve_regret_lp(const Costs& costs, std::uint64_t seed, Budget& budget);

}  // namespace univclust::approx
