#pragma once

#include "kernel/coarse_level.hpp"

namespace univclust::regret {

// The costs that hold a client's best price in place: those of the sites that the relaxation uses,
// and the kink of its term.
struct Anchors {
  BySite<double> usage;  // on the coarse level
  const Field* coarse_kinks = nullptr;
  const Field* full_kinks = nullptr;
  double kink_scale = 1;
};

// Gives each client of the full level its merged client's reach, shifted as the anchors around that
// reach shift between the two. Between two whole sites, that is linear interpolation. `lists` is
// the coarse level's table of plain costs.
Field transfer_reach(const Level& full, const CoarseLevel& coarse, const Table& lists,
                     const Field& coarse_reach, const Anchors& anchors, Budget& budget);

}  // namespace univclust::regret
