#pragma once

#include <memory>
#include <optional>
#include <span>

#include "center/candidate_tree.hpp"
#include "center/excess.hpp"
#include "center/nearest_candidates.hpp"
#include "model/instance.hpp"
#include "runtime/budget.hpp"

namespace univclust::center {

// What every k-center step needs to know about an instance. One thread uses it at a time.
class CenterProblem {
 public:
  CenterProblem(const Instance& instance, Index k, Context& context);
  // The same with room for one site fewer.
  CenterProblem with_a_slot_spared() const;

  const Instance& instance() const { return instance_; }
  const Space& space() const { return *instance_.space; }
  const Plan& required() const { return instance_.required; }
  Index k() const { return k_; }
  std::size_t free_slots() const { return k_ - required().size(); }

  // The clients that may turn up, and those that are sure to. With scenarios none counts as fixed.
  const Vector<Index>& clients() const { return facts_->clients; }
  const Vector<Index>& fixed_clients() const { return facts_->fixed_clients; }
  bool is_fixed(Index client) const;
  bool all_fixed() const { return fixed_clients().size() == clients().size(); }
  NearestCandidates& nearest() const { return facts_->nearest; }

  // Null unless the candidates are very many, and have positions in a few dimensions. It is built
  // on first use, if the budget allows.
  const CandidateTree* candidate_tree(Budget& budget) const;

  // Whether tolerances must grow with this distance. An optional client at its nearest candidate
  // regrets nothing, however remote it is.
  bool limits_precision(Index client, double distance) const;

  Assignment assign(std::span<const Index> clients, const Plan& plan, Budget& budget) const;

  // The required sites and then `sites`, as far as they fit. While there is room, it adds the
  // candidates nearest to the clients of most excess.
  Plan complete(std::span<const Index> sites, std::span<const Index> clients, Excess excess,
                Budget& budget) const;

 private:
  struct ClientFacts {
    NearestCandidates nearest;
    Vector<Index> clients{};
    Vector<Index> fixed_clients{};
    std::optional<CandidateTree> candidate_tree{};
  };

  Vector<Index> worst_served(std::span<const Index> clients, Excess excess, const Plan& plan,
                             Budget& budget) const;

  const Instance& instance_;
  Index k_;
  std::shared_ptr<ClientFacts> facts_;
};

}  // namespace univclust::center
