#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <new>
#include <string>
#include <vector>

#include "runtime/no_postgres.hpp"

namespace univclust {

// Caps what may be charged while it lives. Scopes nest, because an input query may itself call
// univclust; the inner call also counts against the outer one.
class MemoryScope {
 public:
  // `poll` is called, on any thread, while a large allocation is being made ready.
  explicit MemoryScope(
      std::size_t limit_bytes, std::function<void()> poll = [] {});
  ~MemoryScope();
  MemoryScope(const MemoryScope&) = delete;
  MemoryScope& operator=(const MemoryScope&) = delete;

 private:
  std::function<void()> poll_;
  const std::function<void()>* outer_poll_;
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

// Counted memory. A large block comes straight from the system, so that it goes back there and does
// not stay with the backend, and its pages are touched between polls, since that can take seconds.
void* allocate_counted(std::size_t bytes, std::size_t alignment);
void free_counted(void* memory, std::size_t bytes, std::size_t alignment) noexcept;

template <typename T>
struct CountingAllocator {
  using value_type = T;

  CountingAllocator() = default;
  template <typename U>
  explicit(false) CountingAllocator(const CountingAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(allocate_counted(count * kSize, alignof(T)));
  }

  void deallocate(T* items, std::size_t count) noexcept {
    free_counted(items, count * kSize, alignof(T));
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
