#include "kernel/table.hpp"

#include <numeric>

#include "space/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernel/table.cpp"
#include <hwy/foreach_target.h>

#include "kernel/table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

void fill_floors(Table& table, Budget& budget) {
  table.floors.resize(table.first_floor(table.block_count()));
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const std::uint32_t start = table.row_start[block];
    const std::uint32_t length = table.row_start[block + 1] - start;
    Lanes* floors = &table.floors[table.first_floor(block)];
    Pack least(table.caps[block]);
    least.store(floors[0]);
    for (std::uint32_t at = length; at-- > 0;) {
      least = min(least, Pack(table.rows[start + at]));
      if (at % Table::kRun == 0) least.store(floors[at / Table::kRun]);
    }
    budget.spend(10 + 4.0 * length);
  }
}

void lower_to_columns(const Table& table, std::span<const Site> open, Field& costs,
                      Budget& budget) {
  for (const Site site : open) {
    for (const auto& [row, block] : table.column(site)) {
      min(Pack(costs[block]), Pack(table.rows[row])).store(costs[block]);
    }
    budget.spend(10 + 3 * static_cast<double>(table.column(site).size()));
  }
}

// Appends the numbers of the rows that are free and beat a cap, and the row_start they give.
void find_useful_rows(const Table& table, const SiteStates& states, Table& part,
                      Vector<std::uint32_t>& useful, Budget& budget) {
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const Pack cap(part.caps[block]);
    const std::size_t scanned = scan_rows(
        table, block, [&] { return cap; },
        [&](std::uint32_t row) {
          if (!states.empty() && states[table.row_site[row]] != SiteState::free) return;
          if (any_less(Pack(table.rows[row]), cap)) useful.push_back(row);
        });
    part.row_start.push_back(static_cast<std::uint32_t>(useful.size()));
    budget.spend(15 + 3 * static_cast<double>(scanned));
  }
}

HWY_INLINE void blend_lanes(Lanes* target, double keep, const Lanes* base, std::size_t count,
                            const BlockTerm& term) {
  for (std::size_t at = 0; at < count; ++at) {
    const Pack added = term(Pack(base[at]));
    (keep == 0 ? added : Pack(keep) * Pack(target[at]) + added).store(target[at]);
  }
}

// Terms rise with the cost, so they carry floors and caps over along with the rows.
void blend(Table& target, double keep, const Table& base, std::span<const Term> terms,
           Budget& budget) {
  for (std::size_t block = 0; block < base.block_count(); ++block) {
    const std::size_t row = base.row_start[block];
    const std::size_t rows = base.row_count(block);
    const std::size_t floor = base.first_floor(block);
    const std::size_t floors = base.first_floor(block + 1) - floor;
    for (std::size_t at = 0; at < terms.size(); ++at) {
      const BlockTerm term(terms[at], block);
      const double kept = at == 0 ? keep : 1;
      blend_lanes(target.rows.data() + row, kept, base.rows.data() + row, rows, term);
      blend_lanes(&target.floors[floor], kept, &base.floors[floor], floors, term);
      blend_lanes(&target.caps[block], kept, &base.caps[block], 1, term);
      budget.spend(15 + (at == 0 ? 4.0 : 2.0) * static_cast<double>(rows));
    }
  }
}

double total_of(const Field& costs, const Term* term) {
  Pack sum(0.0);
  for (std::size_t block = 0; block < costs.size(); ++block) {
    const Pack cost(costs[block]);
    sum = sum + (term == nullptr ? cost : BlockTerm(*term, block)(cost));
  }
  return sum.sum();
}

double change_of_total(const Field& before, const Field& after, const Term& term,
                       std::span<const std::uint32_t> blocks) {
  Pack sum(0.0);
  for (const std::uint32_t block : blocks) {
    const BlockTerm apply(term, block);
    sum = sum + (apply(Pack(after[block])) - apply(Pack(before[block])));
  }
  return sum.sum();
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace univclust {

HWY_EXPORT(fill_floors);
HWY_EXPORT(lower_to_columns);
HWY_EXPORT(find_useful_rows);
HWY_EXPORT(blend);
HWY_EXPORT(total_of);
HWY_EXPORT(change_of_total);

void index_table(Table& table, Budget& budget) {
  HWY_DYNAMIC_DISPATCH(fill_floors)(table, budget);
  table.column_start.assign(table.site_count + 2, 0);
  for (const Site site : table.row_site) ++table.column_start[number_of(site) + 2];
  std::partial_sum(table.column_start.begin(), table.column_start.end(),
                   table.column_start.begin());
  table.entries.resize(table.rows.size());
  for (std::uint32_t block = 0; block < table.block_count(); ++block) {
    for (std::uint32_t row = table.row_start[block]; row < table.row_start[block + 1]; ++row) {
      table.entries[table.column_start[number_of(table.row_site[row]) + 1]++] = {row, block};
    }
  }
  budget.spend(300 + 2 * table.size() + table.site_count);
}

Table restricted(const Table& table, const SiteStates& states, std::span<const Lanes> limits,
                 Budget& budget) {
  Table part;
  part.site_count = table.site_count;
  Sites open;
  for (const Site site : table.sites) {
    const SiteState state = states.empty() ? SiteState::free : states[site];
    if (state == SiteState::free) part.sites.push_back(site);
    if (state == SiteState::open) open.push_back(site);
  }
  part.rule = table.rule.after_opening(open);
  part.opening = table.opening;
  part.caps = cheapest(table, open, budget);
  for (std::size_t block = 0; block < limits.size(); ++block) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      part.caps[block][lane] = std::min(part.caps[block][lane], limits[block][lane]);
    }
  }
  Vector<std::uint32_t> useful;
  part.row_start.reserve(table.row_start.size());
  HWY_DYNAMIC_DISPATCH(find_useful_rows)(table, states, part, useful, budget);
  part.rows.reserve(useful.size());
  part.row_site.reserve(useful.size());
  for (const std::uint32_t row : useful) {
    part.rows.push_back(table.rows[row]);
    part.row_site.push_back(table.row_site[row]);
    if (part.rows.size() % 4096 == 0) budget.context().poll();
  }
  budget.spend(500 + 4 * part.size());
  index_table(part, budget);
  return part;
}

void blend(Table& target, double keep, const Table& base, std::span<const Term> terms,
           Budget& budget) {
  HWY_DYNAMIC_DISPATCH(blend)(target, keep, base, terms, budget);
  if (base.opening.empty()) return;
  double slope = 0;
  for (const Term& term : terms) slope += term.overhead_slope();
  for (const Site site : base.sites) {
    target.opening[site] = keep * target.opening[site] + slope * base.opening[site];
  }
}

void lower_to_columns(const Table& table, std::span<const Site> open, Field& costs,
                      Budget& budget) {
  HWY_DYNAMIC_DISPATCH(lower_to_columns)(table, open, costs, budget);
  overhead(costs) += table.opening_of(open);
}

Table transformed(const Table& base, std::span<const Term> terms, Budget& budget) {
  Table table = base;
  budget.spend(500 + 6 * base.size());
  blend(table, 0, base, terms, budget);
  return table;
}

Field cheapest(const Table& table, std::span<const Site> open, Budget& budget) {
  Field costs = table.caps;
  budget.spend(50 + 3 * static_cast<double>(costs.size()));
  lower_to_columns(table, open, costs, budget);
  return costs;
}

double total(const Field& costs) { return HWY_DYNAMIC_DISPATCH(total_of)(costs, nullptr); }

double total(const Field& costs, const Term& term) {
  return HWY_DYNAMIC_DISPATCH(total_of)(costs, &term);
}

double change_of_total(const Field& before, const Field& after, const Term& term,
                       std::span<const std::uint32_t> blocks) {
  return HWY_DYNAMIC_DISPATCH(change_of_total)(before, after, term, blocks);
}

}  // namespace univclust
#endif
