#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <string>
#include <vector>

#include "runtime/no_postgres.hpp"

namespace univclust {

// Caps what may be charged while it lives. Scopes nest, because an input query may itself call
// univclust; the inner call also counts against the outer one.
class MemoryScope {
 public:
  explicit MemoryScope(std::size_t limit_bytes);
  ~MemoryScope();
  MemoryScope(const MemoryScope&) = delete;
  MemoryScope& operator=(const MemoryScope&) = delete;

 private:
  std::size_t outer_ceiling_;
  std::size_t outer_base_;
};

// Throws the memory-limit Error, with the MB needed and allowed, unless `bytes` more would fit.
void require_memory(double bytes, const std::string& hint = {});
void charge_memory(std::size_t bytes);
void release_memory(std::size_t bytes) noexcept;

// These two vary with the thread count, so no choice that shapes a result may depend on them.
std::size_t memory_in_use();
std::size_t memory_available();

// Fault injection: the charge after the next `charges` ones throws std::bad_alloc. Negative is off.
void fail_allocation_after(std::int64_t charges);

template <typename T>
struct CountingAllocator {
  using value_type = T;

  CountingAllocator() = default;
  template <typename U>
  explicit(false) CountingAllocator(const CountingAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    charge_memory(count * kSize);
    try {
      return std::allocator<T>().allocate(count);
    } catch (...) {
      release_memory(count * kSize);
      throw;
    }
  }

  void deallocate(T* items, std::size_t count) noexcept {
    std::allocator<T>().deallocate(items, count);
    release_memory(count * kSize);
  }

  friend bool operator==(CountingAllocator, CountingAllocator) { return true; }

 private:
  static constexpr std::size_t kSize = sizeof(T);  // NOLINT(bugprone-sizeof-expression)
};

// The container for anything that grows with the input: it counts against the memory limit.
template <typename T>
using Vector = std::vector<T, CountingAllocator<T>>;

// Counts memory that a library allocates for itself.
class MemoryReservation {
 public:
  explicit MemoryReservation(std::size_t bytes) : bytes_(bytes) { charge_memory(bytes); }
  ~MemoryReservation() { release_memory(bytes_); }
  MemoryReservation(const MemoryReservation&) = delete;
  MemoryReservation& operator=(const MemoryReservation&) = delete;

 private:
  std::size_t bytes_;
};

}  // namespace univclust
