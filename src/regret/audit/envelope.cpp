#include "regret/audit/envelope.hpp"

#include <algorithm>

namespace univclust::regret {

SumRange sum_range(const Level& level, const Field& plan) {
  SumRange range{0, 0};
  for (std::size_t block = 0; block < plan.size(); ++block) {
    SumRange part{0, 0};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double cost = plan[block][lane];
      const bool at_nearest = cost <= level.least[block][lane] * (1 + 1e-13);
      part.least += cost * level.low[block][lane];
      part.most += cost * (at_nearest ? level.low : level.high)[block][lane];
    }
    range = {range.least + part.least, range.most + part.most};
  }
  return range;
}

EnvelopePoint envelope_at(const Units& units, std::span<const Line> lines, double plan_sum) {
  EnvelopePoint point{plan_sum, -kInfinity};
  for (std::size_t at = 0; at < lines.size(); ++at) {
    const double rival_sum = (plan_sum - lines[at].lead) / lines[at].slope;
    if (rival_sum <= point.rival_sum) continue;
    point.rival_sum = rival_sum;
    point.line = at;
  }
  point.rival_sum = std::max(0.0, point.rival_sum);
  // For a sum the lead is the regret itself, and subtracting would only lose its digits.
  point.regret = units.objective().takes_root()
                     ? units.root(plan_sum) - units.root(point.rival_sum)
                     : units.root(std::min(plan_sum, lines[point.line].lead));
  return point;
}

double lead_for(const Units& units, Regret change, double plan_sum) {
  if (!units.objective().takes_root()) return change.value();
  return change.value() *
         (units.objective().p * plan_sum / std::max(units.root(plan_sum).value(), 1e-300));
}

EnvelopePoint envelope_peak(const Units& units, std::span<const Line> lines,
                            const SumRange& range) {
  EnvelopePoint peak = envelope_at(units, lines, range.most);
  // A flat line can rise from 0 past a steep one within the rounding of the plan's sum. So each
  // corner is tried just before it, where the steep line still rules, and the range starts early.
  const double least = range.least * (1 - 1e-11);
  const auto try_corner = [&](long double plan_sum) {
    const double inside =
        std::clamp(static_cast<double>(std::min<long double>(plan_sum, range.most)) * (1 - 0x1p-48),
                   least, range.most);
    const EnvelopePoint point = envelope_at(units, lines, inside);
    if (point.regret > peak.regret) peak = point;
  };
  try_corner(least);
  for (const Line& line : lines) {
    // Where the line meets a rival's sum of 0, and where the first flatter line takes over from it.
    try_corner(line.lead);
    long double takeover = range.most;
    for (const Line& flatter : lines) {
      if (flatter.slope >= line.slope) continue;
      const long double rival_sum =
          (static_cast<long double>(flatter.lead) - line.lead) / (line.slope - flatter.slope);
      takeover = std::min(takeover, flatter.lead + flatter.slope * rival_sum);
    }
    try_corner(takeover);
  }
  return peak;
}

}  // namespace univclust::regret
