#pragma once

#include "regret/attack.hpp"

namespace univclust::regret {

// The kernel's bound on the attack at one tangent, with what is needed to tighten or lift it.
struct Sample {
  Tangent tangent;
  Sites rival;
  double lead_found = -kInfinity;
  double lead_bound = kInfinity;
  Field prices = {};
  double work = 0;                   // spent on the last attempt
  double met_tolerance = kInfinity;  // more work cannot help unless a finer one is needed
};

// Both bounds on one plan's regret on a level.
struct Verdict {
  Threat threat;
  double upper = kInfinity;
  double tolerance = 0;  // how close the bounds must be to count as met
  Vector<Sample> samples = {};
};

struct AuditGoal {
  double grain = 0;
  double violated_above = kInfinity;  // stop once the threat is worse than this
  double settled_below = -kInfinity;  // stop once the upper bound is this low
  bool branch = true;                 // without it, the samples' prices alone prove their bounds
};

// What the plan costs beyond every client's nearest candidate. No rival can gain more than that.
double simple_upper_bound(const Level& level, const Field& plan);

// Narrows the verdict on the plan with these costs until the goal is met or the budget ends.
void audit(Neighbours& neighbours, const Field& plan, const AuditGoal& goal, Verdict& verdict,
           Budget& budget);

}  // namespace univclust::regret
