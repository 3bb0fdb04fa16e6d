#pragma once

#include <array>
#include <functional>

#include "space/cost_spaces.hpp"

namespace univclust {

// A sketch for a cost table with gaps, where most clients have no cost to any given pivot. The
// listed pairs link the candidates into a graph, and a client's coordinates are its shortest paths
// through that graph to a few pivots in its own component.
class GraphSketch {
 public:
  using Entries = Vector<CostEntry>;
  // Sets its second argument to the client's pairs that have a real cost.
  using Listed = std::function<void(Index client, Entries&)>;

  GraphSketch(const Space& space, Listed listed, Context& context);

  Points of(std::span<const Index> clients, Context& context) const;

 private:
  static constexpr std::size_t kPivots = 4;

  Listed listed_;
  Vector<Index> component_;                        // by candidate
  Vector<std::array<double, kPivots>> to_pivots_;  // by candidate, in units of the longest link
  double unit_ = 0;
  double diameter_ = 1;
};

}  // namespace univclust
