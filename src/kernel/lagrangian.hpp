#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "kernel/shortlist.hpp"
#include "kernel/swap_search.hpp"
#include "kernel/table.hpp"
#include "kernel/tuning.hpp"

namespace univclust::kernel {

// A lower bound on the least total over all choices. Give each client a price no higher than its
// cap; a site gains what it undercuts those prices by, less its opening cost. Then every choice
// costs at least the sum of the prices less the largest sum of gains that the rule allows, whatever
// the prices are. They are tuned by the volume algorithm (Barahona and Anbil, 2000).
class Lagrangian {
 public:
  // The table has some choice. Any starting prices will do.
  Lagrangian(const Table& table, Field prices, Budget& budget);

  struct Effort {
    double target;         // a value at or above the best bound to be had
    double enough;         // stop on reaching this
    std::size_t patience;  // stop when this many steps close less than `least_progress` of the gap
    double least_progress;
  };
  // Returns false if it stopped for want of progress.
  bool tighten(const Effort& effort, Budget& budget);

  // Proved, with rounding allowed for.
  double bound() const { return bound_; }
  const Field& prices() const { return state_.center; }
  const BySite<double>& gains() const { return best_gains_; }
  // How often each site was chosen lately, which approaches its value in the linear relaxation.
  const BySite<double>& usage() const { return usage_; }
  // The best of the choices met on the way.
  const Choice& best_choice() const { return best_choice_; }
  // The sites most often chosen, which make a good start for a search.
  Sites favourites() const;
  // The site to branch on: one that is nearly always chosen, so that closing it lifts the bound
  // and opening it uses up a slot.
  Site branch_site(const SiteStates& states) const;

  struct Fixing {
    std::size_t count = 0;
    double bound = kInfinity;  // holds for all the choices ruled out
  };
  // Opens or closes each site whose other state would lift the bound to `enough`.
  Fixing fix_sites(double enough, SiteStates& states) const;

  // The choices that the prices cannot lift to `enough`, unless there are more than `most` or
  // the rule has no fixed count.
  std::optional<Shortlist> choices_below(double enough, std::size_t most) const;

  // What the vector code works on.
  struct State {
    const Table* table;
    Field center;  // the best prices so far
    Field trial;
    Field scale;      // how far a client's price moves in a step
    Field direction;  // the running average of the slopes
    Field slope;      // the subgradient: 1 − the number of chosen sites that undercut the client
    Field paid;
    BySite<Tally> tallies;  // all zero between steps
  };
  struct Products {
    double slope_slope;
    double slope_direction;
    double direction_direction;
    double paid;
  };

 private:
  void rescale(Budget& budget);
  double try_prices(double length, Budget& budget);
  void step(double target, Budget& budget);

  State state_;
  BySite<double> gains_;
  BySite<double> best_gains_;
  BySite<double> usage_;
  Sites chosen_;
  Products products_{};
  Choice best_choice_;
  double bound_ = -kInfinity;
  double milestone_ = -kInfinity;
  double mix_ = 1;
  double stride_ = kVolume.first_stride;
  std::size_t misses_ = 0;
  std::size_t steps_ = 0;
};

// What a bound summed over this many blocks and sites may owe to rounding, as a share of the
// magnitudes summed.
inline double rounding_share(std::size_t blocks, std::size_t slots) {
  return static_cast<double>(blocks + slots + 32) * 0x1p-52;
}

}  // namespace univclust::kernel
