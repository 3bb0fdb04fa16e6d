#include "kernel/saddle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "kernel/tuning.hpp"
#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/saddle.cpp"
#include <hwy/foreach_target.h>

#include "kernel/table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

using kernel::kSaddle;
using kernel::Saddle;

void scale_prices(Saddle::State& state, Budget& budget) {
  find_price_scales(*state.table, state.prices, state.scale, budget);
}

// Tallies every site's gain at the mean prices, and returns their sum.
double tally_mean_gains(Saddle::State& state, Budget& budget) {
  const Table& table = *state.table;
  Pack sum(0.0);
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const Pack price(state.mean_prices[block]);
    sum = sum + price;
    const std::size_t scanned = scan_rows(
        table, block, [&] { return price; },
        [&](std::uint32_t row) {
          positive(price - Pack(table.rows[row])).add_to(state.tallies[table.row_site[row]]);
        });
    budget.spend(10 + 1.5 * static_cast<double>(scanned));
  }
  return sum.sum();
}

// Lists the rows in play, and tallies for each site the scales of the prices that it may undercut.
void list_rows_in_play(Saddle::State& state, Budget& budget) {
  const Table& table = *state.table;
  state.rows.clear();
  state.row_start.assign(1, 0);
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const Pack scale(state.scale[block]);
    const Pack limit = min(Pack(state.prices[block]) + Pack(kSaddle.listed_height) * scale,
                           Pack(table.caps[block]));
    const std::size_t scanned = scan_rows(
        table, block, [&] { return limit; },
        [&](std::uint32_t row) {
          const Site site = table.row_site[row];
          if (state.in_play[site] == 0 || !any_less(Pack(table.rows[row]), limit)) return;
          state.rows.push_back(row);
          if_less(Pack(table.rows[row]), limit, scale, Pack(0.0)).add_to(state.tallies[site]);
        });
    state.row_start.push_back(static_cast<std::uint32_t>(state.rows.size()));
    budget.spend(20 + 3 * static_cast<double>(scanned));
  }
}

// Moves each price by how little its client is served, and tallies the gains at the new prices.
// A price that turns back sits at some site's cost, so its stride shrinks. Returns their sum.
double move_prices(Saddle::State& state, double mean_weight, Budget& budget) {
  const Table& table = *state.table;
  const Lanes* costs = table.rows.data();
  const Site* row_site = table.row_site.data();
  const double* usage = state.foreseen_usage.values().data();
  Tally* tallies = state.tallies.values().data();
  Pack sum(0.0);
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const std::span rows(state.rows.data() + state.row_start[block],
                         state.rows.data() + state.row_start[block + 1]);
    Pack price(state.prices[block]);
    Pack shortage(1.0);
    for (const std::uint32_t row : rows) {
      shortage = if_less(Pack(costs[row]), price, shortage - Pack(usage[number_of(row_site[row])]),
                         shortage);
    }
    const Pack before(state.stride[block]);
    const Pack stride =
        if_less(shortage * Pack(state.shortage[block]), Pack(0.0),
                max(before * Pack(kSaddle.stride_decay), Pack(kSaddle.shortest_stride)),
                min(before * Pack(kSaddle.stride_growth), Pack(1.0)));
    stride.store(state.stride[block]);
    shortage.store(state.shortage[block]);
    price = allowed_price(
        table, block,
        price + Pack(kSaddle.price_step) * stride * Pack(state.scale[block]) * shortage);
    price.store(state.prices[block]);
    const Pack mean(state.mean_prices[block]);
    (mean + Pack(mean_weight) * (price - mean)).store(state.mean_prices[block]);
    sum = sum + price;
    for (const std::uint32_t row : rows) {
      positive(price - Pack(costs[row])).add_to(tallies[number_of(row_site[row])]);
    }
    if (block % 256 == 255) budget.context().poll();
  }
  budget.spend(3 * static_cast<double>(state.rows.size()) +
               20 * static_cast<double>(table.block_count()));
  return sum.sum();
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {
HWY_EXPORT(scale_prices);
HWY_EXPORT(tally_mean_gains);
HWY_EXPORT(list_rows_in_play);
HWY_EXPORT(move_prices);
}  // namespace univclust

namespace univclust::kernel {
namespace {

// Sites are sorted by usage, so it must stay a number even where extreme costs overflow a step.
constexpr double kWildUsage = 1e12;

std::size_t region_of(const Table& table, Site site) {
  return std::countr_zero(table.rule.regions.of(site));
}

// Stands in for exp(x), whose last digit depends on the library. Being convex, it lets Newton's
// method find the bars from anywhere.
double growth(double x) { return x > 0 ? 1 + x : 1 / (1 - x); }

}  // namespace

Saddle::Saddle(const Table& table, Field prices, BySite<double> usage, Budget& budget)
    : state_{&table,
             std::move(prices),
             {},
             Field(table.block_count()),
             Field(table.block_count(), Lanes::all(1)),
             Field(table.block_count(), Lanes::all(0)),
             BySite<double>(table.site_count),
             BySite<std::uint8_t>(table.site_count),
             {},
             {},
             BySite<Tally>(table.site_count)},
      usage_(std::move(usage)),
      mean_usage_(table.site_count),
      gains_(table.site_count),
      rate_(table.site_count) {
  budget.spend(600 + 30 * static_cast<double>(table.block_count()) + 8.0 * table.site_count);
  HWY_DYNAMIC_DISPATCH(scale_prices)(state_, budget);
  state_.mean_prices = state_.prices;
  for (const Site site : table.sites) mean_usage_[site] = usage_[site];
  survey(budget);
}

double Saddle::take_tally(Site site) { return std::exchange(state_.tallies[site], {}).total(); }

void Saddle::run_round(Budget& budget) {
  if (steps_ > 0 && steps_ % (kSaddle.steps_per_round * kSaddle.rounds_per_rescale) == 0)
    HWY_DYNAMIC_DISPATCH(scale_prices)(state_, budget);
  HWY_DYNAMIC_DISPATCH(list_rows_in_play)(state_, budget);
  double mean_scale = 0;
  for (const Site site : in_play_) {
    rate_[site] = take_tally(site);
    mean_scale += rate_[site] / static_cast<double>(in_play_.size());
  }
  for (const Site site : in_play_) {
    rate_[site] = kSaddle.usage_step /
                  (kSaddle.price_step * std::max({rate_[site], 1e-3 * mean_scale, 1e-200}));
  }
  // The usages that it was given need not obey the rule.
  if (steps_ == 0) {
    move_usage(10, budget);
    state_.foreseen_usage = usage_;
  }
  for (int left = kSaddle.steps_per_round; left > 0; --left) step(budget);
  survey(budget);
}

void Saddle::step(Budget& budget) {
  const Table& table = *state_.table;
  const double weight = std::max(kSaddle.averaging, 1.0 / ++steps_);
  double value = HWY_DYNAMIC_DISPATCH(move_prices)(state_, weight, budget);
  for (const Site site : in_play_) {
    gains_[site] = take_tally(site) - table.opening_of({&site, 1});
    value -= usage_[site] * gains_[site];
  }
  estimate_ += weight * (value - estimate_);
  move_usage(2, budget);
  for (const Site site : in_play_) mean_usage_[site] += weight * (usage_[site] - mean_usage_[site]);
}

void Saddle::survey(Budget& budget) {
  const Table& table = *state_.table;
  double bound = HWY_DYNAMIC_DISPATCH(tally_mean_gains)(state_, budget);
  for (const Site site : table.sites)
    gains_[site] = take_tally(site) - table.opening_of({&site, 1});
  const Sites chosen = table.rule.best_choice(table.sites, gains_);
  for (const Site site : chosen) bound -= gains_[site];
  if (bound > bound_) {
    bound_ = bound;
    best_prices_ = state_.mean_prices;
  }
  budget.spend(static_cast<double>(200 + 25 * table.sites.size() + 4 * table.block_count()));
  choose_sites_in_play(chosen, std::abs(estimate_ - bound) / table.rule.most);
}

// `doubt` is about how far the gains are from their final values.
void Saddle::choose_sites_in_play(const Sites& chosen, double doubt) {
  const Table& table = *state_.table;
  ByRegion entry;
  entry.fill(kInfinity);

  for (const Site site : chosen) {
    double& own = entry[region_of(table, site)];
    own = std::min(own, gains_[site]);
  }
  if (steps_ == 0) {
    bars_ = entry;
    for (double& bar : bars_)
      if (bar == kInfinity) bar = gains_[chosen[0]];
  }
  std::ranges::fill(state_.in_play.values(), 0);
  for (const Site site : chosen) state_.in_play[site] = 1;
  in_play_.clear();
  for (const Site site : table.sites) {
    const double bar = bars_[region_of(table, site)] - kSaddle.doubts_in_play * doubt;
    const bool near = steps_ == 0 || rate_[site] * (bar - gains_[site]) < kSaddle.in_play;
    if (near || usage_[site] > 2 * least_usage_) state_.in_play[site] = 1;
    if (state_.in_play[site] != 0) {
      in_play_.push_back(site);
    } else {
      usage_[site] = mean_usage_[site] = state_.foreseen_usage[site] = 0;
    }
  }
  least_usage_ = std::min(kSaddle.least_usage, kSaddle.idle_share * table.rule.most /
                                                   static_cast<double>(in_play_.size()));
}

// Scales each usage by its site's gain above its bar. Newton's method sets the bars so that the
// usages obey the rule.
void Saddle::move_usage(int iterations, Budget& budget) {
  const Table& table = *state_.table;
  const auto lead = [&](Site site) {
    return rate_[site] * (gains_[site] - bars_[region_of(table, site)]);
  };
  for (const Site site : in_play_) usage_[site] = std::max(usage_[site], least_usage_);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    ByRegion usage{};
    ByRegion response{};
    for (const Site site : in_play_) {
      const double factor = growth(lead(site));
      const double slope = std::min(1.0, factor * factor);
      usage[region_of(table, site)] += usage_[site] * factor;
      response[region_of(table, site)] += usage_[site] * slope * rate_[site];
    }
    adjust_bars(usage, response);
  }
  for (const Site site : in_play_) {
    const double moved = std::fmin(usage_[site] * growth(lead(site)), kWildUsage);
    state_.foreseen_usage[site] = 2 * moved - usage_[site];
    usage_[site] = moved;
  }
  budget.spend((iterations + 2) * (150 + 5 * static_cast<double>(in_play_.size())));
}

// All sites share one bar, but a region's drops where it would otherwise be used less than once.
void Saddle::adjust_bars(const ByRegion& usage, const ByRegion& response) {
  std::array<bool, Regions::kMost + 1> is_tight{};
  double shared = 0;
  for (bool changed = true; changed;) {
    double surplus = -static_cast<double>(state_.table->rule.most);
    double total_response = 0;
    for (std::size_t region = 0; region < usage.size(); ++region) {
      if (response[region] == 0) continue;
      surplus += is_tight[region] ? 1 : usage[region] + response[region] * bars_[region];
      if (!is_tight[region]) total_response += response[region];
    }
    if (total_response == 0) break;
    shared = surplus / total_response;
    changed = false;
    for (std::size_t region = 0; region < Regions::kMost; ++region) {
      if (is_tight[region] || response[region] == 0 ||
          usage[region] + response[region] * (bars_[region] - shared) >= 1)
        continue;
      is_tight[region] = changed = true;
    }
  }
  for (std::size_t region = 0; region < usage.size(); ++region) {
    bars_[region] =
        is_tight[region] ? bars_[region] + (usage[region] - 1) / response[region] : shared;
    if (!std::isfinite(bars_[region])) bars_[region] = 0;
  }
}

}  // namespace univclust::kernel
#endif
