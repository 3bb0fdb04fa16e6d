#pragma once

#include <algorithm>
#include <cstddef>

#include "runtime/context.hpp"

namespace univclust::pg {

// Calls step(0) to step(count - 1) in a loop that a cancel can interrupt.
template <typename Count, typename Step>
void for_each_polling(Count count, Context& context, Step step) {
  constexpr Count kStepsPerPoll = 256;
  for (Count index = 0; index < count; ++index) {
    if (index % kStepsPerPoll == 0) context.poll();
    step(index);
  }
}

// Touching fresh memory is slow enough that growing or filling a long vector in one go would delay
// a cancel. These two work in pieces.
inline constexpr std::size_t kItemsPerPoll = 65536;

template <typename T>
void make_room(Vector<T>& items, std::size_t more, Context& context) {
  if (items.size() + more <= items.capacity()) return;
  Vector<T> larger;
  larger.reserve(std::max(2 * items.capacity(), items.size() + more));
  while (larger.size() < items.size()) {
    context.poll();
    const auto next = items.begin() + larger.size();
    larger.insert(larger.end(), next, next + std::min(kItemsPerPoll, items.size() - larger.size()));
  }
  items.swap(larger);
}

template <typename T>
Vector<T> filled(std::size_t count, T value, Context& context) {
  Vector<T> items;
  items.reserve(count);
  while (items.size() < count) {
    context.poll();
    items.resize(std::min(count, items.size() + kItemsPerPoll), value);
  }
  return items;
}

}  // namespace univclust::pg
