#pragma once

#include "kernel/neighbours.hpp"
#include "regret/schedule/job.hpp"

namespace univclust::regret {

// What scans of the full level take, and so how many a coarse stage can afford. They may cost a few
// times as much as its own work.
class ScanCosts {
 public:
  // The job's `bounds` can share a scan, but each is allowed the work of one.
  ScanCosts(const Level& full, const Neighbours::Size& rows, int bounds)
      : full_(full), rows_(rows), bounds_(bounds) {}

  // Of computing every cost once.
  double bare_scan() const { return rows_.computed * (full_.row_work() + 15) + 1; }
  // Whether a further stage of this work could have scans too, without taking very long.
  bool affords_more(double work) const { return affordable_terms(work) >= 1 || is_flat(); }
  ScanAllowance allowance(const Level& coarse, double work, std::size_t most_scans) const;

 private:
  // Cells then work well.
  bool is_flat() const;
  double affordable_terms(double work) const;
  ScanAllowance for_proofs(const Level& coarse, double work, std::size_t most_scans) const;

  const Level& full_;
  Neighbours::Size rows_;
  int bounds_;
};

}  // namespace univclust::regret
