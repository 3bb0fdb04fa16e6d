#pragma once

#include "kernel/level.hpp"

namespace univclust {

struct CoarseLevel {
  Level level;
  Vector<Index> merged_into;  // for each client of the finer level
};

// At most `count` clients, with the finer level's sites.
CoarseLevel merge_clients(const Level& fine, std::size_t count, Context& context);

// Keeps only the sites of these candidates, and those that the rule needs.
void keep_sites(Level& level, const Vector<Index>& candidates, Context& context);

}  // namespace univclust
