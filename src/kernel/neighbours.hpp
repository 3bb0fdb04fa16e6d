#pragma once

#include <memory>
#include <span>

#include "kernel/level.hpp"

namespace univclust {

// A level's neighbour lists, grown as plans need them. Copies share the lists until one grows.
class Neighbours {
 public:
  // Lists what each client needs to judge plans like `sites`, in at most `most_rows` rows.
  Neighbours(const Level& level, std::span<const Site> sites, double most_rows, Budget& budget);

  // About how many rows the lists around `sites` would have, from a sample of blocks.
  struct Size {
    double listed = 0;
    double computed = 0;  // on the way, for want of a sharper index
  };
  static Size estimate_rows(const Level& level, std::span<const Site> sites, Budget& budget);

  const Level& level() const { return *level_; }
  const Table& table() const { return *table_; }
  // Changes whenever the lists do.
  std::size_t growths() const { return growths_; }

  // Each client's true cost, whether or not the lists reach that far.
  Field costs_to(std::span<const Site> sites, Budget& budget) const;

  // Grows the lists of the clients of positive `weights` whose costs lie beyond them. Returns
  // whether any grew; a block's cannot once it has run out of room.
  bool cover(const Field& costs, const Field& weights, Budget& budget);

 private:
  void relist(const Field& reach, Budget& budget);

  const Level* level_;
  double most_rows_;
  Vector<bool> is_cut_;  // by block
  std::size_t growths_ = 0;
  std::shared_ptr<const Table> table_;
};

}  // namespace univclust
