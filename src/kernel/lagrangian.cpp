#include "kernel/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/lagrangian.cpp"
#include <hwy/foreach_target.h>

#include "kernel/table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

using kernel::Lagrangian;

// Mixes the last slope into the direction, steps along it, and tallies the sites' gains at the
// prices reached. Returns the sum of the prices and of their magnitudes.
std::pair<double, double> tally_gains(Lagrangian::State& state, double mix, double length,
                                      Budget& budget) {
  const Table& table = *state.table;
  const Lanes* rows = table.rows.data();
  const Site* row_site = table.row_site.data();
  Tally* tallies = state.tallies.values().data();
  Pack sum(0.0);
  Pack magnitude(0.0);
  std::size_t scanned = 0;
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const Pack direction =
        Pack(mix) * Pack(state.slope[block]) + Pack(1 - mix) * Pack(state.direction[block]);
    direction.store(state.direction[block]);
    const Pack moved =
        Pack(state.center[block]) + Pack(length) * Pack(state.scale[block]) * direction;
    const Pack price = allowed_price(table, block, moved);
    price.store(state.trial[block]);
    sum = sum + price;
    magnitude = magnitude + max(price, Pack(0.0) - price);
    scanned += scan_rows(
        table, block, [&] { return price; },
        [&](std::uint32_t row) {
          positive(price - Pack(rows[row])).add_to(tallies[number_of(row_site[row])]);
        });
    if (block % 256 == 255) budget.context().poll();
  }
  budget.spend(1.5 * static_cast<double>(scanned) + 15 * static_cast<double>(table.block_count()));
  return {sum.sum(), magnitude.sum()};
}

Lagrangian::Products find_slope(Lagrangian::State& state, std::span<const Site> chosen,
                                Budget& budget) {
  const Table& table = *state.table;
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    Pack(1.0).store(state.slope[block]);
    Pack(table.caps[block]).store(state.paid[block]);
  }
  std::size_t visited = 0;
  for (const Site site : chosen) {
    for (const auto& [row, block] : table.column(site)) {
      const Pack cost(table.rows[row]);
      const Pack slope(state.slope[block]);
      if_less(cost, Pack(state.trial[block]), slope - Pack(1.0), slope).store(state.slope[block]);
      min(cost, Pack(state.paid[block])).store(state.paid[block]);
    }
    visited += table.column(site).size();
  }
  std::array<Pack, 4> sums{Pack(0.0), Pack(0.0), Pack(0.0), Pack(0.0)};
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    // At its cap, a client needs no site.
    const Pack raw(state.slope[block]);
    const Pack slope =
        if_less(Pack(state.trial[block]), Pack(table.caps[block]), raw, min(raw, Pack(0.0)));
    slope.store(state.slope[block]);
    const Pack scale(state.scale[block]);
    const Pack direction(state.direction[block]);
    sums[0] = sums[0] + scale * slope * slope;
    sums[1] = sums[1] + scale * slope * direction;
    sums[2] = sums[2] + scale * direction * direction;
    sums[3] = sums[3] + Pack(state.paid[block]);
  }
  budget.spend(static_cast<double>(3 * visited + 10 * table.block_count() + 10 * chosen.size()));
  return {sums[0].sum(), sums[1].sum(), sums[2].sum(), sums[3].sum()};
}

void set_scales(Lagrangian::State& state, Budget& budget) {
  find_price_scales(*state.table, state.center, state.scale, budget);
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {
HWY_EXPORT(tally_gains);
HWY_EXPORT(find_slope);
HWY_EXPORT(set_scales);
}  // namespace univclust

namespace univclust::kernel {
namespace {

std::size_t misses_allowed(std::size_t steps) {
  return std::min(kVolume.most_misses, kVolume.first_misses + steps / kVolume.steps_per_extra_miss);
}

double largest_mix(std::size_t steps) {
  return std::max(kVolume.last_mix,
                  kVolume.first_mix - static_cast<double>(steps) / kVolume.steps_per_unit_of_mix);
}

}  // namespace

Lagrangian::Lagrangian(const Table& table, Field prices, Budget& budget)
    : state_{&table,
             std::move(prices),
             Field(table.block_count()),
             Field(table.block_count()),
             Field(table.block_count()),
             Field(table.block_count()),
             Field(table.block_count()),
             BySite<Tally>(table.site_count)},
      gains_(table.site_count),
      usage_(table.site_count) {
  budget.spend(600 + 20 * static_cast<double>(table.block_count()) + 3.0 * table.site_count);
  rescale(budget);
  bound_ = try_prices(0, budget);
  best_gains_ = gains_;
  for (const Site site : chosen_) usage_[site] = 1;
}

void Lagrangian::rescale(Budget& budget) { HWY_DYNAMIC_DISPATCH(set_scales)(state_, budget); }

double Lagrangian::try_prices(double length, Budget& budget) {
  const Table& table = *state_.table;
  const auto [sum, magnitude] = HWY_DYNAMIC_DISPATCH(tally_gains)(state_, mix_, length, budget);
  for (const Site site : table.sites) {
    gains_[site] = state_.tallies[site].total();
    state_.tallies[site] = {};
  }
  const double rounding = rounding_share(table.block_count(), table.rule.most);
  if (!table.opening.empty()) {
    // Rounding must not hide a gain behind an opening cost of the same size.
    for (const Site site : table.sites)
      gains_[site] = gains_[site] * (1 + rounding) - table.opening[site];
  }
  // Under a plain rule, no site below all of the last choice can be in the next.
  double entry = chosen_.empty() || !table.rule.is_plain() ? -kInfinity : kInfinity;
  for (const Site site : chosen_) entry = std::min(entry, gains_[site]);
  chosen_.clear();
  for (const Site site : table.sites) {
    if (gains_[site] >= entry) chosen_.push_back(site);
  }
  budget.spend(static_cast<double>(150 + 4 * table.sites.size() + 15 * chosen_.size()));
  chosen_ = table.rule.best_choice(std::move(chosen_), gains_);
  double gain = 0;
  double gain_magnitude = 0;
  for (const Site site : chosen_) {
    gain += gains_[site];
    gain_magnitude += std::abs(gains_[site]);
  }

  products_ = HWY_DYNAMIC_DISPATCH(find_slope)(state_, chosen_, budget);
  products_.paid += table.opening_of(chosen_);
  if (products_.paid < best_choice_.value) {
    best_choice_ = {chosen_, products_.paid};
    std::ranges::sort(best_choice_.sites);
  }
  return sum - gain - rounding * (magnitude + 2 * gain_magnitude);
}

void Lagrangian::step(double target, Budget& budget) {
  const auto [ss, sd, dd, paid] = products_;
  const double norm = mix_ * mix_ * ss + 2 * mix_ * (1 - mix_) * sd + (1 - mix_) * (1 - mix_) * dd;
  const double gap = std::min(target, best_choice_.value) - bound_;
  const double length = norm > 0 ? std::clamp(stride_ * gap / norm, 0.0, kVolume.longest_step) : 0;
  const double bound = try_prices(length, budget);

  if (bound > bound_) {
    bound_ = bound;
    std::swap(state_.center, state_.trial);
    std::swap(best_gains_, gains_);
    if (products_.slope_direction >= 0)
      stride_ = std::min(kVolume.longest_stride, stride_ * kVolume.stride_growth);
    misses_ = 0;
  } else if (++misses_ >= misses_allowed(steps_)) {
    stride_ = std::max(kVolume.shortest_stride, stride_ * kVolume.stride_decay);
    misses_ = 0;
  }
  // The mix that makes the new direction shortest, within limits.
  const double spread =
      products_.slope_slope - 2 * products_.slope_direction + products_.direction_direction;
  const double shortest =
      spread > 0 ? (products_.direction_direction - products_.slope_direction) / spread : 1;
  mix_ = std::clamp(shortest, largest_mix(steps_) / 10, largest_mix(steps_));
  for (const Site site : state_.table->sites) usage_[site] *= 1 - mix_;
  for (const Site site : chosen_) usage_[site] += mix_;
  if (++steps_ % kVolume.steps_per_rescale == 0) rescale(budget);
}

bool Lagrangian::tighten(const Effort& effort, Budget& budget) {
  while (bound_ < effort.enough && !budget.exhausted()) {
    if (steps_ % effort.patience == 0) milestone_ = bound_;
    step(effort.target, budget);
    if (steps_ % effort.patience != 0) continue;
    const double gap = std::min(effort.enough, best_choice_.value) - milestone_;
    if (gap <= 0 || bound_ - milestone_ <= effort.least_progress * gap) return false;
  }
  return true;
}

std::optional<Shortlist> Lagrangian::choices_below(double enough, std::size_t most) const {
  const Table& table = *state_.table;
  if (!table.rule.has_fixed_count()) return std::nullopt;
  return list_choices(table.rule, table.sites, best_gains_, bound_, enough, most);
}

Sites Lagrangian::favourites() const {
  BySite<double> lead = usage_;
  for (double& usage : lead.values()) usage -= 0.5;
  return state_.table->rule.best_choice(state_.table->sites, lead);
}

Site Lagrangian::branch_site(const SiteStates& states) const {
  Site best{};
  double best_score = -kInfinity;
  for (const Site site : state_.table->sites) {
    if (states[site] != SiteState::free) continue;
    const double score = -std::abs(usage_[site] - kVolume.branching_usage);
    if (score <= best_score) continue;
    best_score = score;
    best = site;
  }
  return best;
}

Lagrangian::Fixing Lagrangian::fix_sites(double enough, SiteStates& states) const {
  const Sites& sites = state_.table->sites;
  const SiteRule& rule = state_.table->rule;
  Sites best = rule.best_choice(sites, best_gains_);
  std::ranges::sort(best);
  const Vector<double> reduced_costs = rule.reduced_costs(sites, best, best_gains_);
  Fixing fixing;
  for (std::size_t at = 0; at < sites.size(); ++at) {
    const double otherwise = bound_ + reduced_costs[at];
    if (otherwise < enough) continue;
    states[sites[at]] =
        std::ranges::binary_search(best, sites[at]) ? SiteState::open : SiteState::closed;
    ++fixing.count;
    fixing.bound = std::min(fixing.bound, otherwise);
  }
  return fixing;
}

}  // namespace univclust::kernel
#endif
