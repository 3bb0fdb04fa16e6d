#pragma once

#include <array>
#include <csetjmp>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>

#include "runtime/context.hpp"
#include "runtime/error.hpp"

namespace univclust::lp {

// GLPK gave up for a reason other than memory. Every problem of the thread is lost with it.
class Failure : public Error {
 public:
  explicit Failure(const std::string& message) : Error(ErrorKind::internal, message) {}
};

// A share in this thread's GLPK environment, which is set up for the first share and freed with
// the last. It keeps GLPK silent, charges its memory and turns its fatal errors into exceptions.
class Environment {
 public:
  Environment();
  ~Environment();
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;

  // Runs GLPK calls. A fatal error leaves `calls` by longjmp, so it must own nothing. Whenever GLPK
  // prints, `polled` is polled, and a cancel leaves the same way before it is thrown on.
  template <typename Calls>
  void run(const Calls& calls, Context* polled = nullptr) {
    run_erased([](const void* erased) { (*static_cast<const Calls*>(erased))(); }, &calls, polled);
  }

  // False on another thread, and after a fatal error or a cancel has destroyed the environment.
  bool usable() const;
  // Gives back to the memory limit what GLPK has freed outside run().
  void release_freed() noexcept;

 private:
  struct State {
    int shares = 0;
    std::uint64_t generation = 0;
    std::size_t charged = 0;
    std::jmp_buf escape{};
    std::array<char, 200> message{};  // of a fatal error
    Context* polled = nullptr;
    std::exception_ptr cancel;
  };
  static State& thread_state();
  static int on_output(void* info, const char* text);
  [[noreturn]] static void escape(void* info);

  void run_erased(void (*invoke)(const void*), const void* calls, Context* polled);
  void destroy() noexcept;
  [[noreturn]] void fail();

  State& state_;
  std::uint64_t generation_;
};

}  // namespace univclust::lp
