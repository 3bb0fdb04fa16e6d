#pragma once

#include <optional>

#include "center/candidate_tree.hpp"
#include "cover/cover_matrix.hpp"

namespace univclust::center {

// Clients, each with the straight gap within which a site serves it.
struct Catchments {
  Points clients;
  std::span<const double> gaps;
};

// A negative gap has no site within it.
inline double squared_limit(double gap) { return gap < 0 ? -1 : gap * gap; }

struct UsefulSites {
  Vector<Index> sites;
  cover::SetList served;  // for each site
};

// In order, the `wanted` sites and so many others that whoever any one candidate serves, one of
// them serves too. Among very many candidates they are few, and a box of the tree is passed over
// once a known site serves all that it could. The `likely` sites save work if they are nearly the
// answer. Nothing if the budget ends, or they outgrow a cover's share of the memory.
std::optional<UsefulSites> useful_sites(const CandidateTree& tree, const Catchments& catchments,
                                        std::span<const Index> wanted,
                                        std::span<const Index> likely, Budget& budget);

}  // namespace univclust::center
