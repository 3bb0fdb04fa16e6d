#pragma once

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

}  // namespace univclust::pg
