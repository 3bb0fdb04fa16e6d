#include "regret/lift.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "median/lagrangian.hpp"
#include "regret/envelope.hpp"

namespace univclust::regret {
namespace {

median::PricedProblem priced(const Term& term, Field reach) {
  return {[term](std::size_t block, median::Curve& curve, Budget& /*budget*/) {
            curve.set({&term, 1}, block);
          },
          std::move(reach)};
}

// The curves of a mixture on the full level, which has no room for every cut's offsets at once.
class MixtureCurves {
 public:
  MixtureCurves(const Level& full, const Level& coarse, const Mixture& mixture, const Field& reach)
      : full_(full), mixture_(mixture), reach_(reach), cuts_at_(full.site_count()) {
    for (Index cut = 0; cut < mixture.size(); ++cut) {
      for (const Index site : mixture[cut].cut->rival) {
        cuts_at_[full.site_of[coarse.candidate_of[site]]].push_back(cut);
      }
    }
  }

  void operator()(std::size_t block, median::Curve& curve, Budget& budget) const {
    curve.above = full_.high[block];
    curve.below = full_.low[block];
    Lanes radius = reach_[block];
    Vector<Index> candidates;
    do {
      curve.pieces.clear();
      for (const Share& share : mixture_) {
        curve.pieces.push_back({full_.ceiling[block], 1, share.weight * share.cut->tangent.factor});
      }
      full_.candidates_within(block, radius, candidates);
      budget.spend(400 + 8 * static_cast<double>(candidates.size() + mixture_.size()));
      std::erase_if(candidates,
                    [&](Index candidate) { return cuts_at_[full_.site_of[candidate]].empty(); });
      full_.for_each_row(block, candidates, budget, [&](Index candidate, const Lanes& row) {
        for (const Index cut : cuts_at_[full_.site_of[candidate]]) {
          lower_to(curve.pieces[cut].offset, row);
        }
      });
    } while (widen(curve, radius));
    for (std::size_t cut = 0; cut < mixture_.size(); ++cut) {
      for (double& cost : curve.pieces[cut].offset) cost *= mixture_[cut].cut->tangent.slope;
    }
  }

 private:
  // An offset beyond the radius may be too high. That changes nothing within reach of a client that
  // may stay away; for any other, look farther.
  bool widen(const median::Curve& curve, Lanes& radius) const {
    const Units& units = full_.units;
    bool widened = false;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (curve.below[lane] == 0) continue;
      double farthest = 0;
      for (const median::Curve::Piece& piece : curve.pieces) {
        farthest = std::max(farthest, piece.offset[lane]);
      }
      if (farthest <= radius[lane]) continue;
      const double doubled =
          units.cost(2 * units.distance(radius[lane]) + units.distance(farthest) / 256);
      radius[lane] = doubled > radius[lane] ? std::min(farthest, doubled) : farthest;
      widened = true;
    }
    return widened;
  }

  const Level& full_;
  const Mixture& mixture_;
  const Field& reach_;
  Vector<Vector<Index>> cuts_at_;
};

// The samples nearest to the worst threat's tangent shape the envelope's peak; the rest keep it
// down elsewhere. So drop whichever sample raises the peak least, until few enough are left.
Vector<const Sample*> telling_samples(const Level& level, const Verdict& verdict, const Field& plan,
                                      std::size_t most, Budget& budget) {
  Vector<const Sample*> samples;
  for (const Sample& sample : verdict.samples) samples.push_back(&sample);
  const SumRange range = sum_range(level, plan);
  while (samples.size() > most) {
    const auto peak_without = [&](const Sample* dropped) {
      Vector<Line> lines;
      for (const Sample* sample : samples) {
        if (sample != dropped) lines.push_back({sample->tangent.slope, sample->lead_bound});
      }
      budget.spend(static_cast<double>(500 * lines.size()));
      return envelope_peak(level.units, lines, range).regret;
    };
    Vector<double> peaks;
    for (const Sample* sample : samples) peaks.push_back(peak_without(sample));
    samples.erase(samples.begin() + (std::ranges::min_element(peaks) - peaks.begin()));
  }
  return samples;
}

}  // namespace

// Where a term has a kink that moves with the client, a price near the kink moves with it.
Field Lift::reach_from(std::span<const Term> coarse_terms, const Field& prices,
                       const Field* coarse_kinks, const Field* full_kinks) {
  // With one slot, the ceilings are the best prices there are.
  if (full_.slots == 1) return full_.ceiling;
  const Field coarse =
      median::costs_at_prices(coarse_.level, coarse_terms, prices, lists_.table().caps, budget_);
  const double slope = coarse_terms.front().slope;
  Field reach(full_.block_count(), Lanes::all(0));
  budget_.context().parallel_ranges(
      full_.clients.size(), 65536, [&](std::size_t begin, std::size_t end) {
        for (std::size_t client = begin; client < end; ++client) {
          const Index merged = coarse_.merged_into[client];
          double cost = at(coarse, merged);
          if (coarse_kinks != nullptr) {
            const double kink = at(*coarse_kinks, merged) / slope;
            cost += (at(*full_kinks, client) / slope - kink) * (cost < kink ? cost / kink : 1);
          }
          at(reach, client) =
              std::min(std::max(cost, at(full_.least, client)), at(full_.ceiling, client));
        }
      });
  return reach;
}

Vector<median::StreamedBound> Lift::stream(std::span<const median::PricedProblem> problems) {
  Vector<median::StreamedBound> bounds = median::stream_bounds(full_, problems, budget_);
  for (const median::StreamedBound& bound : bounds) {
    for (const Index site : bound.best_sites(8 + 2 * std::size_t{full_.slots})) {
      promising_.push_back(full_.candidate_of[site]);
    }
  }
  return bounds;
}

double Lift::bound_total(const Term& coarse_term, const Field& prices, const Term& full_term) {
  if (prices.empty()) return -kInfinity;
  const median::PricedProblem problem = priced(full_term, reach_from({&coarse_term, 1}, prices));
  const Vector<median::StreamedBound> bounds = stream({&problem, 1});
  return bounds.empty() ? -kInfinity : bounds[0].bound(full_.slots);
}

Audit Lift::audit(const Verdict& verdict, const Plan& plan, const Field& costs, std::size_t most) {
  Audit audit{0, kInfinity, coarse_.level.plan_of(verdict.threat.rival)};
  audit.lower =
      duel(full_, costs, full_.costs_to(audit.rival, budget_), verdict.threat.tangent, budget_)
          .regret;
  // Each sample takes a number for every client.
  const std::size_t room =
      1 + budget_.context().limits().memory_bytes / 16 / (costs.size() * sizeof(Lanes));
  const std::size_t useful = full_.slots == 1 ? 64 : 8;
  if (most > 0 && !budget_.exhausted()) {
    audit.upper = bound_regret(verdict, coarse_.level.costs_to(plan, budget_), costs,
                               std::min({most, room, useful}));
  }
  return audit;
}

double Lift::bound_regret(const Verdict& verdict, const Field& coarse_plan, const Field& full_plan,
                          std::size_t most) {
  const Vector<const Sample*> samples =
      telling_samples(coarse_.level, verdict, coarse_plan, most, budget_);
  if (samples.empty()) return kInfinity;
  Vector<median::PricedProblem> problems;
  for (const Sample* sample : samples) {
    const double slope = sample->tangent.slope;
    const Term term = attack_term(coarse_.level, coarse_plan, slope);
    problems.push_back(priced(attack_term(full_, full_plan, slope),
                              reach_from({&term, 1}, sample->prices, &coarse_plan, &full_plan)));
  }
  const Vector<median::StreamedBound> bounds = stream(problems);
  if (bounds.empty()) return kInfinity;
  Vector<Line> lines;
  for (std::size_t at = 0; at < samples.size(); ++at) {
    lines.push_back(
        {samples[at]->tangent.slope, Units::kUnderflow - bounds[at].bound(full_.slots)});
  }
  return envelope_peak(full_.units, lines, sum_range(full_, full_plan)).regret;
}

double Lift::bound_min_regret(const MixedRival& mixed) {
  if (mixed.prices.empty()) return 0;
  Vector<Term> terms;
  for (const Share& share : mixed.mixture) {
    terms.push_back(share.cut->term(coarse_.level, share.weight));
  }
  median::PricedProblem problem{{}, reach_from(terms, mixed.prices)};
  const MixtureCurves curves(full_, coarse_.level, mixed.mixture, problem.reach);
  problem.curve_of = std::cref(curves);
  const Vector<median::StreamedBound> bounds = stream({&problem, 1});
  return bounds.empty() ? 0 : min_regret_from(full_.units, bounds[0].bound(full_.slots));
}

double Lift::bound_absent_sites(std::span<const CutPointer> cuts, double enough) {
  Vector<Cut> full_cuts;
  for (const CutPointer& cut : cuts) {
    full_cuts.emplace_back(Sites(), cut->tangent,
                           full_.costs_to(coarse_.level.plan_of(cut->rival), budget_));
  }
  Vector<median::PricedProblem> problems;
  for (const Cut& cut : full_cuts) problems.push_back(priced(cut.term(full_), full_.ceiling));
  const Vector<median::StreamedBound> bounds = median::stream_bounds(full_, problems, budget_);
  if (bounds.empty()) return 0;

  Sites open_questions;
  Vector<double> shortfall(full_.site_count());
  double lowest = kInfinity;
  for (Index site = 0; site < full_.site_count(); ++site) {
    if (coarse_.level.site_of[full_.candidate_of[site]] != kNoSite) continue;
    double highest = 0;
    for (const median::StreamedBound& bound : bounds) {
      highest = std::max(highest, bound.prices - bound.gains[site]);
    }
    shortfall[site] = full_.units.unroot(enough) - highest;
    if (shortfall[site] > 0) open_questions.push_back(site);
    lowest = std::min(lowest, highest);
  }
  for (const Index site : median::highest_sites(open_questions, 512, shortfall)) {
    promising_.push_back(full_.candidate_of[site]);
  }
  return min_regret_from(full_.units, lowest);
}

}  // namespace univclust::regret
