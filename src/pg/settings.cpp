#include "pg/settings.hpp"

#include <algorithm>
#include <climits>
#include <thread>

#include "pg/backend.hpp"

namespace univclust::pg {
namespace {

constexpr int kKilobytesPerMegabyte = 1024;
constexpr int kDefaultMemoryKilobytes = 2048 * kKilobytesPerMegabyte;
constexpr int kMostDefaultThreads = 4;
constexpr int kMostThreads = 64;
constexpr int kDefaultProgressMilliseconds = 5000;

int memory_limit_setting = kDefaultMemoryKilobytes;
int threads_setting = 0;
int progress_interval_setting = kDefaultProgressMilliseconds;

}  // namespace

void define_settings() {
  const int cores = static_cast<int>(std::thread::hardware_concurrency());
  DefineCustomIntVariable("univclust.memory_limit",
                          "Sets the memory that one univclust call may use.",
                          "The limit covers all threads and the LP solver.", &memory_limit_setting,
                          kDefaultMemoryKilobytes, kKilobytesPerMegabyte, MAX_KILOBYTES, PGC_SUSET,
                          GUC_UNIT_KB, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("univclust.threads", "Sets the threads that one univclust call may use.",
                          "Results do not depend on it.", &threads_setting,
                          std::clamp(cores, 1, kMostDefaultThreads), 1, kMostThreads, PGC_USERSET,
                          0, nullptr, nullptr, nullptr);
  DefineCustomIntVariable(
      "univclust.progress_interval", "Sets the time between progress notices of a univclust call.",
      "Zero turns them off.", &progress_interval_setting, kDefaultProgressMilliseconds, 0, INT_MAX,
      PGC_USERSET, GUC_UNIT_MS, nullptr, nullptr, nullptr);
  MarkGUCPrefixReserved("univclust");
}

Settings current_settings() {
  return {static_cast<std::size_t>(memory_limit_setting) << 10, threads_setting,
          std::chrono::milliseconds(progress_interval_setting)};
}

}  // namespace univclust::pg
