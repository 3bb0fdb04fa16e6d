#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>

#include "runtime/context.hpp"

namespace univclust {

// std::sort that a cancel can interrupt.
template <typename Range, typename Less = std::less<>>
void sort_polling(Range& items, Context& context, Less less = {}) {
  std::uint16_t comparisons = 0;
  const auto polling_less = [&](const auto& a, const auto& b) {
    if (++comparisons == 0) context.poll();
    return less(a, b);
  };
  if (std::is_sorted(items.begin(), items.end(), polling_less)) return;
  std::sort(items.begin(), items.end(), polling_less);
}

}  // namespace univclust
