// Highway compiles this header once for each instruction set, hence the toggling guard.
#if defined(UNIVCLUST_KERNEL_TABLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef UNIVCLUST_KERNEL_TABLE_INL
#undef UNIVCLUST_KERNEL_TABLE_INL
#else
#define UNIVCLUST_KERNEL_TABLE_INL
#endif

#include "kernel/table.hpp"
#include "space/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace univclust::HWY_NAMESPACE {

// A Term for the clients of one block.
class BlockTerm {
 public:
  HWY_INLINE BlockTerm(const Term& term, std::size_t block)
      : above_(Pack((*term.above)[block]) * Pack(term.weight)),
        below_(Pack((*term.below)[block]) * Pack(term.weight)),
        offset_((*term.offset)[block]),
        slope_(term.slope) {}

  HWY_INLINE Pack operator()(const Pack& cost) const {
    const Pack excess = slope_ * cost - offset_;
    return excess * if_less(Pack(0.0), excess, above_, below_);
  }

 private:
  Pack above_;
  Pack below_;
  Pack offset_;
  Pack slope_;
};

// Calls visit(row) for a block's rows, up to where none can cost any client less than limit().
template <typename Limit, typename Visit>
HWY_INLINE std::size_t scan_rows(const Table& table, std::size_t block, const Limit& limit,
                                 const Visit& visit) {
  const Lanes* floor = &table.floors[table.first_floor(block)];
  const std::uint32_t end = table.row_start[block + 1];
  std::uint32_t row = table.row_start[block];
  while (row < end && any_less(Pack(*floor++), limit())) {
    for (const std::uint32_t stop = std::min(end, row + Table::kRun); row < stop; ++row) visit(row);
  }
  return row - table.row_start[block];
}

// A price moves in proportion to its height above the client's least cost, so light and heavy
// clients converge together. The gap to the next dearer site is added, or a price that starts at
// the least cost could never move.
HWY_INLINE Pack price_scale(const Table& table, std::size_t block, const Pack& price,
                            Budget& budget) {
  const Pack least(table.least_cost(block));
  Pack next(table.caps[block]);
  const std::size_t scanned = scan_rows(
      table, block, [&] { return next; },
      [&](std::uint32_t row) {
        const Pack cost(table.rows[row]);
        next = if_less(least, cost, min(next, cost), next);
      });
  budget.spend(20 + 2 * static_cast<double>(scanned));
  const Pack height = price - least;
  const Pack gap = next - least;
  // An absent pair's huge cost must not set the scale of a price that has already risen.
  return height + if_less(Pack(0.0), height, min(gap, height * Pack(8)), gap);
}

// No price gains from lying below the client's least cost, and none may lie above its cap.
HWY_INLINE Pack allowed_price(const Table& table, std::size_t block, const Pack& price) {
  return min(max(price, Pack(table.least_cost(block))), Pack(table.caps[block]));
}

// Brings the prices into their allowed ranges, and finds their scales.
HWY_INLINE void find_price_scales(const Table& table, Field& prices, Field& scales,
                                  Budget& budget) {
  for (std::size_t block = 0; block < table.block_count(); ++block) {
    const Pack price = allowed_price(table, block, Pack(prices[block]));
    price.store(prices[block]);
    price_scale(table, block, price, budget).store(scales[block]);
  }
}

}  // namespace univclust::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
