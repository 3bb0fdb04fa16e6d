#pragma once

#include <array>
#include <cstdint>

#include "kernel/table.hpp"

namespace univclust::kernel {

// Solves the linear relaxation where it opens many sites in part. A Lagrangian's subgradients come
// from whole choices, and are then mostly noise. Here each site has a fractional usage instead: a
// price rises while its client is served less than once, and a usage grows while its site gains
// more than the others. That is Chambolle and Pock's primal-dual method (2011), with usages scaled
// rather than shifted. Nothing here is a proof; a Lagrangian at these prices gives one.
class Saddle {
 public:
  // The table's rule has a fixed count, and some choice. Any prices and usages will do.
  Saddle(const Table& table, Field prices, BySite<double> usage, Budget& budget);

  // Takes some steps among the sites that are in play, and then looks at all of them.
  void run_round(Budget& budget);

  // The best prices so far, and about what they prove.
  const Field& prices() const { return best_prices_; }
  double bound() const { return bound_; }
  // A guess at the relaxation's value, which settles sooner than the bound does.
  double estimate() const { return estimate_; }
  const BySite<double>& usage() const { return mean_usage_; }

  // What the vector code works on.
  struct State {
    const Table* table;
    Field prices;
    Field mean_prices;
    Field scale;
    Field stride;    // how far each price moves now
    Field shortage;  // 1 − how much each client was served at the last step
    BySite<double> foreseen_usage;
    BySite<std::uint8_t> in_play;
    Vector<std::uint32_t> row_start;  // by block, into `rows`
    Vector<std::uint32_t> rows;       // those in play
    BySite<Tally> tallies;            // all zero between steps
  };

 private:
  // One for each region, and the last for the sites outside.
  using ByRegion = std::array<double, Regions::kMost + 1>;

  double take_tally(Site site);
  void survey(Budget& budget);
  void choose_sites_in_play(const Sites& chosen, double doubt);
  void step(Budget& budget);
  void move_usage(int iterations, Budget& budget);
  void adjust_bars(const ByRegion& usage, const ByRegion& response);

  State state_;
  Sites in_play_;
  BySite<double> usage_;
  BySite<double> mean_usage_;
  BySite<double> gains_;
  BySite<double> rate_;  // the share by which a usage grows for each unit of gain above its bar
  ByRegion bars_{};      // the gain at which a usage stays as it is
  Field best_prices_;
  double bound_ = -kInfinity;
  double estimate_ = 0;
  double least_usage_ = 0;
  int steps_ = 0;
};

}  // namespace univclust::kernel
