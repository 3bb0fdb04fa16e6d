#include "runtime/memory.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "runtime/error.hpp"

namespace univclust {
namespace {

constexpr std::size_t kNoCeiling = std::numeric_limits<std::size_t>::max() / 2;

// A backend runs one call at a time, so one ledger serves the process.
struct Ledger {
  std::atomic<std::size_t> used{0};
  std::atomic<std::size_t> base{0};
  std::atomic<std::size_t> ceiling{kNoCeiling};
  std::atomic<std::int64_t> charges_until_failure{-1};
};
constinit Ledger ledger;

[[noreturn]] void refuse(double total_bytes, const std::string& hint) {
  constexpr double kMegabyte = 1024.0 * 1024.0;
  const double base = static_cast<double>(ledger.base);
  const auto needed = std::llround(std::ceil(std::min((total_bytes - base) / kMegabyte, 1e18)));
  const auto allowed =
      std::llround(std::floor((static_cast<double>(ledger.ceiling) - base) / kMegabyte));
  throw Error(ErrorKind::memory_limit,
              "this call needs at least " + std::to_string(needed) +
                  " MB of memory, but univclust.memory_limit allows " + std::to_string(allowed) +
                  " MB",
              hint.empty() ? "Raise univclust.memory_limit, or pass fewer rows." : hint);
}

}  // namespace

MemoryScope::MemoryScope(std::size_t limit_bytes)
    : outer_ceiling_(ledger.ceiling), outer_base_(ledger.base) {
  const std::size_t ceiling = ledger.used + std::min(limit_bytes, kNoCeiling);
  if (ceiling >= outer_ceiling_) return;
  ledger.base = ledger.used.load();
  ledger.ceiling = ceiling;
}

MemoryScope::~MemoryScope() {
  ledger.ceiling = outer_ceiling_;
  ledger.base = outer_base_;
}

void require_memory(double bytes, const std::string& hint) {
  const double total = static_cast<double>(ledger.used) + bytes;
  if (total > static_cast<double>(ledger.ceiling)) refuse(total, hint);
}

void charge_memory(std::size_t bytes) {
  if (ledger.charges_until_failure >= 0 && ledger.charges_until_failure.fetch_sub(1) == 0) {
    throw std::bad_alloc();
  }
  const std::size_t total = ledger.used.fetch_add(bytes) + bytes;
  if (total <= ledger.ceiling) return;
  release_memory(bytes);
  refuse(static_cast<double>(total), {});
}

void release_memory(std::size_t bytes) noexcept { ledger.used -= bytes; }

std::size_t memory_in_use() { return ledger.used; }

std::size_t memory_available() {
  const std::size_t ceiling = ledger.ceiling;
  return ceiling - std::min(ceiling, ledger.used.load());
}

void fail_allocation_after(std::int64_t charges) { ledger.charges_until_failure = charges; }

}  // namespace univclust
