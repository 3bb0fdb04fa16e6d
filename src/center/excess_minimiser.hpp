#pragma once

#include <cstdint>
#include <optional>

#include "center/client_core.hpp"
#include "center/proof_core.hpp"
#include "center/reach.hpp"
#include "cover/cover_proof.hpp"

namespace univclust::center {

// Bounds on a distance count as met when they are closer than this share of it.
inline constexpr double kSettled = 1e-10;

// What is known of the least value that any plan can give to the largest excess.
struct Bracket {
  double lower = 0;
  double upper = kInfinity;
  Plan plan = {};    // its largest excess is `upper`, unless the caller has set that lower
  double scale = 0;  // the plan's ClientCore::Inspection::scale
  std::optional<Index> extra_client = std::nullopt;  // one more client that counts
  double effort = 1;                                 // grows as questions stay open
  bool stalled = false;  // rounding in a remote client's distance spans the gap

  double gap() const { return upper - lower; }
  bool settled() const { return stalled || gap() <= kSettled * scale; }
};

// Work on a bracket may stop once either bound gets this far.
struct Goal {
  double lower = kInfinity;
  double upper = -kInfinity;
};

// Minimises the largest excess of some clients. "At most r" is a set cover, which it decides over
// a small core of clients; a client that a cover leaves out joins the core. All brackets share the
// core. The problem must have a free slot.
class ExcessMinimiser {
 public:
  // What may decide a cover: weights and branching, or also the swap search.
  enum class Means : std::uint8_t { proofs, all };

  ExcessMinimiser(const CenterProblem& problem, std::span<const Index> clients, Excess excess,
                  std::uint64_t seed);

  // From a greedy plan, or from `sites` if they lead to a better one.
  Bracket first_bracket(std::span<const Index> sites, Budget& budget);
  // Completes `sites` to a plan, and puts it into the bracket if it is better.
  void offer(std::span<const Index> sites, Bracket& bracket, Budget& budget);
  // Works on a bracket that has a plan until it is settled or the budget ends.
  void narrow(Bracket& bracket, Budget& budget, Goal goal = {});
  // Asks just once for a plan with an excess of at most `limit`, which lies within the bracket.
  cover::CoverOutcome probe(double limit, Bracket& bracket, Budget& budget,
                            Means means = Means::all);

  const Vector<Index>& core() const { return core_.members(); }
  void add_to_core(std::span<const Index> clients) { core_.add(clients); }
  // The core has outgrown its share of the memory, so more work would be in vain.
  bool overgrown() const { return overgrown_; }

 private:
  struct Attempt;

  ClientCore::Inspection evaluate(const Plan& plan, double limit, Bracket& bracket, Budget& budget);
  Reach reach_of(std::span<const Index> clients, double limit, const Bracket& bracket,
                 Budget& budget);
  cover::CoverOutcome cover_core(const Reach& reach, Attempt& attempt, Budget& budget);
  cover::CoverOutcome prove(const Reach& reach, cover::CoverMatrix& matrix, Attempt& attempt,
                            Vector<Index>& chosen, Budget& budget);
  double descend(Bracket& bracket, Budget& budget, Goal goal);
  void raise_lower_bound(Bracket& bracket, double open_from, Budget& budget, Goal goal);
  void descend_on_samples(Bracket& bracket, double most_effort, Budget& budget, Goal goal);
  std::optional<double> refute_by_few(double limit, Bracket& bracket, Budget& budget);
  void prove_by_few(Bracket& bracket, Budget& budget, Goal goal);
  void narrow_in_parts(Bracket& bracket, Budget& budget, Goal goal);

  const CenterProblem& problem_;
  std::span<const Index> clients_;
  Excess excess_;
  Random random_;
  ClientCore core_;
  // For narrow_in_parts.
  Vector<Index> sites_;         // unless empty, covers use no other candidates
  Vector<Index> useful_sites_;  // of the last cover over all candidates
  ProofCore proof_core_;
  double work_per_proof_row_ = 0;
  bool overgrown_ = false;
};

}  // namespace univclust::center
