#pragma once

#include "kernel/search_tree.hpp"

namespace univclust::kernel {

// Branches on the region whose two children both force the relaxation to move most: one must move
// the region's usage out of it, and the other must draw in what the region lacks of a whole site.
// Returns false if the relaxation opens no site in part. `part` is the node's table.
bool branch_by_usage(const Table& part, const Field& prices, const BySite<double>& usage,
                     const SiteStates& states, Regions& regions, NodeOutcome& outcome,
                     Budget& budget);

}  // namespace univclust::kernel
