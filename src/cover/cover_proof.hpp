#pragma once

#include <optional>

#include "cover/weighing.hpp"

// Proofs that no `slots` columns cover all rows. Each rests on counting: give the rows any weights,
// and no cover exists if the `slots` heaviest columns together weigh less than the rows do.
namespace univclust::cover {

// Solves the linear relaxation as far as it takes to refute the cover, and returns nothing if it
// did. Otherwise it returns where it got to. There is a slot.
struct Unrefuted {
  Balance balance;
  double spare_slots;  // about how many the relaxation leaves
};
std::optional<Unrefuted> weigh_cover(const CoverMatrix& matrix, std::size_t slots, Budget& budget);

enum class CoverOutcome { covered, impossible, unknown };

// Branch and bound on whether one column covers two heavy rows (Ryan and Foster, 1981), which moves
// the relaxation where closing a single column would not. Fills `chosen` if covered.
CoverOutcome decide_by_branching(const CoverMatrix& matrix, std::size_t slots, Balance start,
                                 Vector<Index>& chosen, Budget& budget);

}  // namespace univclust::cover
