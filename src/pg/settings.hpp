#pragma once

#include <chrono>
#include <cstddef>

namespace univclust::pg {

struct Settings {
  std::size_t memory_bytes;
  int threads;
  std::chrono::milliseconds progress_interval;  // 0 is off
};

// Called once, when the library is loaded.
void define_settings();
Settings current_settings();

}  // namespace univclust::pg
