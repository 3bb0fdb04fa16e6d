#pragma once

#include "center/client_core.hpp"
#include "center/reach.hpp"
#include "cover/cover_proof.hpp"

namespace univclust::center {

// The clients on which a cover is refuted where candidates are very many. A proof rests on a few
// for each center, but the search's core has far more, and most of them next to each other. So
// these come and go as the relaxation needs them.
class ProofCore {
 public:
  const Vector<Index>& members() const { return members_; }
  void add(std::span<const Index> clients);

  // Weighs the members' rows, and returns nothing if that refutes the cover. Else it returns about
  // how many slots the relaxation leaves, and weightless members make way for clients that it
  // neglects.
  std::optional<double> weigh(const Reach& reach, std::size_t slots, const ClientCore& core,
                              double effort, Budget& budget);

 private:
  Vector<Index> members_;
};

}  // namespace univclust::center
