#include "kernel/scan_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernel/lagrangian.hpp"
#include "runtime/error.hpp"
#include "runtime/memory_shares.hpp"
#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/scan_bound.cpp"
#include <hwy/foreach_target.h>

#include "kernel/curve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

void evaluate_curve(const kernel::Curve& curve, const Lanes& costs, Lanes& values) {
  curve_at(curve, Pack(costs)).store(values);
}

// Returns how many rows were within reach.
std::size_t add_row_gains(const kernel::Curve& curve, const Lanes& reach, const Lanes& prices,
                          std::span<const Lanes> rows, const Site* sites, BySite<double>& gains) {
  std::size_t within = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Pack cost(rows[row]);
    if (!any_less(cost, Pack(reach))) continue;
    gains[sites[row]] += positive(Pack(prices) - curve_at(curve, cost)).sum();
    ++within;
  }
  return within;
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {
HWY_EXPORT(evaluate_curve);
HWY_EXPORT(add_row_gains);
}  // namespace univclust

namespace univclust::kernel {
namespace {

Field inverted(const Term& term, const Field& prices, Field costs, Budget& budget) {
  for (std::size_t block = 0; block < costs.size(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double price = prices[block][lane];
      const double weight = term.weight * (*(price > 0 ? term.above : term.below))[block][lane];
      const double cost = weight > 0  ? (price / weight + (*term.offset)[block][lane]) / term.slope
                          : price > 0 ? kInfinity
                                      : 0;
      costs[block][lane] = std::clamp(cost, 0.0, costs[block][lane]);
    }
    budget.spend(60);
  }
  return costs;
}

// One run of blocks' share of every problem's sums.
class Slice {
 public:
  Slice(const Level& level, std::span<const PricedProblem> problems, const ScanScope& scope,
        bool find_nearest)
      : sums(problems.size(), {0, BySite<double>(level.site_count())}),
        magnitudes(problems.size()),
        nearest(find_nearest ? level.site_count() : 0),
        level_(level),
        problems_(problems),
        scope_(scope),
        curves_(problems.size()),
        prices_(problems.size()) {}

  void add(std::size_t block, Budget& budget) {
    Lanes farthest = Lanes::all(0);
    for (std::size_t at = 0; at < problems_.size(); ++at) {
      const Lanes& reach = problems_[at].reach[block];
      problems_[at].curve_of(block, curves_[at], budget);
      prices_[at] = curves_[at].value(reach);
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        farthest[lane] = std::max(farthest[lane], reach[lane]);
        sums[at].prices += prices_[at][lane];
        magnitudes[at] += std::abs(prices_[at][lane]);
      }
    }
    candidates_.assign(scope_.sampled_candidates.begin(), scope_.sampled_candidates.end());
    if (candidates_.empty()) level_.candidates_within(block, farthest, candidates_);
    if (scope_.states != nullptr) {
      std::erase_if(candidates_, [&](Index candidate) {
        return (*scope_.states)[level_.site_of[candidate]] == SiteState::closed;
      });
    }
    std::array<Site, kRowsAtOnce> sites{};
    level_.for_each_run(
        block, candidates_, budget, [&](std::span<const Index> some, std::span<const Lanes> rows) {
          for (std::size_t row = 0; row < some.size(); ++row) {
            sites[row] = level_.site_of[some[row]];
            if (!nearest.empty()) note_nearest(block, sites[row], rows[row]);
          }
          for (std::size_t at = 0; at < problems_.size(); ++at) {
            const std::size_t within = HWY_DYNAMIC_DISPATCH(add_row_gains)(
                curves_[at], problems_[at].reach[block], prices_[at], rows, sites.data(),
                sums[at].gains);
            budget.spend(
                static_cast<double>(rows.size() + within * (3 + 2 * curves_[at].pieces.size())));
          }
        });
  }

  Vector<ScanBound> sums;
  Vector<double> magnitudes;
  BySite<NearestClient> nearest;

 private:
  void note_nearest(std::size_t block, Site site, const Lanes& row) {
    if (!any_below(row, Lanes::all(nearest[site].cost))) return;
    const auto lane = static_cast<std::size_t>(std::ranges::min_element(row) - row.begin());
    nearest[site] = {
        row[lane], static_cast<Index>(std::min(block * kLanes + lane, level_.clients.size() - 1))};
  }

  const Level& level_;
  std::span<const PricedProblem> problems_;
  const ScanScope& scope_;
  Vector<Curve> curves_;
  Vector<Lanes> prices_;
  Vector<Index> candidates_;
};

}  // namespace

void Curve::set(std::span<const Term> terms, std::size_t block) {
  above = (*terms.front().above)[block];
  below = (*terms.front().below)[block];
  pieces.clear();
  for (const Term& term : terms) {
    if (term.above != terms.front().above || term.below != terms.front().below) {
      throw Error(ErrorKind::internal, "the terms of a curve differ in their weights");
    }
    pieces.push_back({(*term.offset)[block], term.slope, term.weight});
  }
}

Lanes Curve::value(const Lanes& costs) const {
  Lanes values;
  HWY_DYNAMIC_DISPATCH(evaluate_curve)(*this, costs, values);
  return values;
}

Field costs_at_prices(const Level& level, std::span<const Term> terms, const Field& prices,
                      const Field& caps, Budget& budget) {
  // A cap can be a huge missing_cost, far above the costs that matter.
  constexpr int kHalvings = 32;
  if (terms.size() == 1) return inverted(terms[0], prices, caps, budget);
  Field costs = caps;
  budget.over_ranges(costs.size(), 64, [&](std::size_t block, Budget& own) {
    Curve curve;
    curve.set(terms, block);
    // Halving distances, not their powers, finds the same share of a distance for every p.
    Lanes below = Lanes::all(0);
    Lanes step;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      step[lane] = level.units.distance(caps[block][lane]);
    }
    for (int halving = 0; halving < kHalvings; ++halving) {
      Lanes trial;
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        trial[lane] = below[lane] + (step[lane] /= 2);
      }
      level.units.to_costs({&trial, 1});
      const Lanes values = curve.value(trial);
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        if (values[lane] < prices[block][lane]) {
          below[lane] += step[lane];
        } else {
          costs[block][lane] = trial[lane];
        }
      }
    }
    own.spend(kHalvings * (60 + 2.0 * static_cast<double>(terms.size())));
  });
  return costs;
}

double ScanBound::bound(const SiteRule& rule) const {
  double gain = 0;
  for (const Site site : rule.best_choice(first_sites(gains.size()), gains)) gain += gains[site];
  return prices - gain;
}

void ScanBound::allow_for_rounding(const Level& level, double magnitude) {
  for (const Site site : level.rule.best_choice(first_sites(level.site_count()), gains))
    magnitude += 2 * std::abs(gains[site]);
  prices -= rounding_share(level.clients.size(), level.rule.most) * magnitude;
}

OpeningCharge::OpeningCharge(const Level& level, const PricedProblem& problem, Budget& budget)
    : level_(level) {
  if (level.opening.empty()) return;
  Curve curve;
  problem.curve_of(level.client_blocks(), curve, budget);
  for (const Curve::Piece& piece : curve.pieces)
    slope_ += curve.above[0] * piece.weight * piece.slope;
}

// Rounding must not hide a gain behind an opening cost of the same size.
double OpeningCharge::net(Site site, double gain) const {
  if (level_.opening.empty()) return gain;
  return gain * (1 + rounding_share(level_.clients.size(), level_.rule.most)) -
         slope_ * level_.opening[site];
}

Vector<ScanBound> scan_bounds(const Level& level, std::span<const PricedProblem> problems,
                              BySite<NearestClient>* nearest, Budget& budget,
                              const ScanScope& scope) {
  // Each slice keeps a gain for every site and problem, so memory limits their number.
  const std::size_t slice_bytes = (problems.size() + 2) * level.site_count() * sizeof(double);
  const std::size_t count =
      std::clamp<std::size_t>(kScanSums.bytes(budget.context()) / slice_bytes, 1, 16);
  Vector<Slice> slices(count, Slice(level, problems, scope, nearest != nullptr));
  budget.in_parallel(count, kInfinity, [&](std::size_t at, Budget& own) {
    // Dense regions cost more, so the slices take turns along the blocks.
    constexpr std::size_t kTurn = 8;
    for (std::size_t block = scope.first_block; block < level.block_count() && !own.exhausted();
         block += scope.block_stride) {
      if (block / scope.block_stride / kTurn % count == at) slices[at].add(block, own);
    }
  });
  if (budget.context().stopped_by_clock()) return {};

  Vector<ScanBound> bounds = std::move(slices[0].sums);
  for (std::size_t at = 0; at < bounds.size(); ++at) {
    double magnitude = slices[0].magnitudes[at];
    for (const Slice& slice : std::span(slices).subspan(1)) {
      budget.context().poll();
      magnitude += slice.magnitudes[at];
      bounds[at].prices += slice.sums[at].prices;
      for (const Site site : first_sites(level.site_count())) {
        bounds[at].gains[site] += slice.sums[at].gains[site];
      }
    }
    const OpeningCharge charge(level, problems[at], budget);
    for (const Site site : first_sites(level.site_count()))
      bounds[at].gains[site] = charge.net(site, bounds[at].gains[site]);
    bounds[at].allow_for_rounding(level, magnitude);
  }
  if (nearest == nullptr) return bounds;
  *nearest = BySite<NearestClient>(level.site_count());
  for (const Slice& slice : slices) {
    for (const Site site : first_sites(level.site_count())) {
      if (slice.nearest[site].cost < (*nearest)[site].cost) (*nearest)[site] = slice.nearest[site];
    }
  }
  return bounds;
}

}  // namespace univclust::kernel
#endif
