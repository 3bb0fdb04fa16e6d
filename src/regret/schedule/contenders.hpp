#pragma once

#include <optional>

#include "regret/schedule/stand_ins.hpp"

namespace univclust::regret {

// The few sites that are likely to gain most at some prices, found without meeting every pair. Each
// round of scans meets fewer sites, and so can afford a larger sample of the clients.
class Contenders {
 public:
  // `lists` are the coarse level's, whose sites all contend. The seed picks the samples.
  Contenders(const Level& full, const CoarseLevel& coarse, const Table& lists,
             const kernel::PricedProblem& priced, double work, std::uint64_t seed, Budget& budget);

  const StandIns& stand_ins() const { return *stand_ins_; }
  // From as many clients as `work` allows, and no proof. Other sites gain −∞, as all do if the
  // clock stops it.
  kernel::ScanBound scan(const kernel::PricedProblem& priced, double work, Budget& budget) const;

 private:
  kernel::ScanBound scan(const kernel::PricedProblem& priced, double work,
                         BySite<kernel::NearestClient>* nearest, Budget& budget) const;
  void keep_best(const BySite<double>& gains, const Level& coarse, std::size_t count,
                 Context& context);

  const Level& full_;
  double phase_;  // where in each stride a sample takes its block
  Sites sites_;
  std::optional<StandIns> stand_ins_;
};

}  // namespace univclust::regret
