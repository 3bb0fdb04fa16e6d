#pragma once

#include <span>

#include "center/center_problem.hpp"
#include "center/reach.hpp"
#include "runtime/random.hpp"

namespace univclust::center {

// The few clients on which covers are decided, and the search for those that must join them.
class ClientCore {
 public:
  // How a plan serves some clients.
  struct Inspection {
    double excess = -kInfinity;
    double scale = 0;     // the largest Excess::scale that limits precision
    Vector<Index> worst;  // clients outside the core that are over a limit, and far apart
  };

  ClientCore(const CenterProblem& problem, std::span<const Index> clients, Excess excess,
             Random& random);

  const Vector<Index>& members() const { return members_; }
  void add(std::span<const Index> clients);

  // A plan is tried on these before it is tried on all clients. The worst served so far join them.
  const Vector<Index>& sample() const { return sample_; }
  // `served` starts empty, and is kept from one plan to the next while the limit stays the same.
  Inspection inspect_sample(const Plan& plan, double limit, Assignment& served,
                            Budget& budget) const;
  Inspection inspect_all(const Plan& plan, double limit, Budget& budget);
  // The sample's clients that are not members.
  Vector<Index> outsiders() const;
  // Those of `clients` that these shares cover less than `enough`: the worst nearest to each site.
  Vector<Index> least_covered(std::span<const Index> clients, std::span<const SiteShare> shares,
                              double limit, double enough, Budget& budget) const;

 private:
  Inspection inspect(std::span<const Index> clients, const Assignment& served, double limit,
                     Budget& budget) const;
  Vector<Index> far_apart(std::span<const Index> clients, double limit, Budget& budget) const;
  void add_worst_to_sample(const Assignment& served);

  const CenterProblem& problem_;
  std::span<const Index> clients_;
  Excess excess_;
  Vector<Index> members_;
  Vector<Index> sample_;
  Vector<bool> in_core_;
  Vector<bool> in_sample_;
};

}  // namespace univclust::center
