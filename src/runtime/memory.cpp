#include "runtime/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <utility>

#include "runtime/error.hpp"

namespace univclust {
namespace {

constexpr std::size_t kNoCeiling = std::numeric_limits<std::size_t>::max() / 2;

constexpr std::size_t kLargeBlock = std::size_t{4} << 20;
constexpr std::size_t kPage = 4096;

// A backend runs one call at a time, so one ledger serves the process.
struct Ledger {
  std::atomic<std::size_t> used{0};
  std::atomic<std::size_t> base{0};
  std::atomic<std::size_t> ceiling{kNoCeiling};
  std::atomic<std::int64_t> charges_until_failure{-1};
  const std::function<void()>* poll = nullptr;  // changes only while no worker runs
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

void* map_pages(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void touch_pages(void* memory, std::size_t bytes) {
  for (std::size_t at = 0; at < bytes; at += kPage) {
    if (at % kLargeBlock == 0 && ledger.poll != nullptr) (*ledger.poll)();
    static_cast<volatile char*>(memory)[at] = 0;
  }
}

}  // namespace

MemoryScope::MemoryScope(std::size_t limit_bytes, std::function<void()> poll)
    : poll_(std::move(poll)),
      outer_poll_(std::exchange(ledger.poll, &poll_)),
      outer_ceiling_(ledger.ceiling),
      outer_base_(ledger.base) {
  const std::size_t ceiling = ledger.used + std::min(limit_bytes, kNoCeiling);
  if (ceiling >= outer_ceiling_) return;
  ledger.base = ledger.used.load();
  ledger.ceiling = ceiling;
}

MemoryScope::~MemoryScope() {
  ledger.poll = outer_poll_;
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

void* allocate_counted(std::size_t bytes, std::size_t alignment) {
  charge_memory(bytes);
  void* memory =
      bytes >= kLargeBlock ? map_pages(bytes) :
                           operator new (bytes, std::align_val_t{alignment}, std::nothrow);
  if (memory == nullptr) {
    release_memory(bytes);
    throw std::bad_alloc();
  }
  try {
    if (bytes >= kLargeBlock) touch_pages(memory, bytes);
  } catch (...) {
    free_counted(memory, bytes, alignment);
    throw;
  }
  return memory;
}

void free_counted(void* memory, std::size_t bytes, std::size_t alignment) noexcept {
  if (bytes >= kLargeBlock) {
    munmap(memory, bytes);
  } else {
    operator delete (memory, std::align_val_t{alignment});
  }
  release_memory(bytes);
}

std::size_t memory_in_use() { return ledger.used; }

std::size_t memory_available() {
  const std::size_t ceiling = ledger.ceiling;
  return ceiling - std::min(ceiling, ledger.used.load());
}

void fail_allocation_after(std::int64_t charges) { ledger.charges_until_failure = charges; }

}  // namespace univclust
