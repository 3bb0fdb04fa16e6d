#include "lp/environment.hpp"

#include <glpk.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstring>
#include <string>

#include "runtime/memory.hpp"

namespace univclust::lp {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20;

std::size_t bytes_held_by_glpk() {
  std::size_t total = 0;
  glp_mem_usage(nullptr, nullptr, &total, nullptr);
  return total;
}

}  // namespace

Environment::State& Environment::thread_state() {
  thread_local State state;
  return state;
}

Environment::Environment() : state_(thread_state()), generation_(state_.generation) {
  if (state_.shares == 0) {
    const int code = glp_init_env();
    if (code > 1) throw std::bad_alloc();
    glp_term_hook(
        [](void* info, const char* text) {
          auto& output = static_cast<State*>(info)->output;
          const std::size_t used = std::strlen(output.data());
          std::snprintf(output.data() + used, output.size() - used, "%s", text);
          return 1;
        },
        &state_);
    // Jumping out is the only way to keep GLPK from calling abort().
    // NOLINTNEXTLINE(cert-err52-cpp)
    glp_error_hook([](void* info) { std::longjmp(static_cast<State*>(info)->escape, 1); }, &state_);
    glp_term_out(GLP_OFF);  // a fatal error turns it on again for its message
  }
  ++state_.shares;
}

Environment::~Environment() {
  if (usable() && --state_.shares == 0) destroy();
}

bool Environment::usable() const {
  return &state_ == &thread_state() && generation_ == state_.generation;
}

void Environment::release_freed() noexcept {
  const std::size_t held = std::min(bytes_held_by_glpk(), state_.charged);
  release_memory(state_.charged - held);
  state_.charged = held;
}

void Environment::run_erased(void (*invoke)(const void*), const void* calls) {
  if (!usable()) throw Failure("a linear program was lost to an earlier failure of GLPK");
  const std::size_t allowed = std::max(state_.charged + memory_available(), bytes_held_by_glpk());
  glp_mem_limit(static_cast<int>(std::min<std::size_t>(allowed / kMegabyte + 1, INT_MAX)));
  state_.output[0] = '\0';
  if (setjmp(state_.escape) != 0) fail();  // NOLINT(cert-err52-cpp)
  invoke(calls);

  release_freed();
  const std::size_t growth = bytes_held_by_glpk() - state_.charged;
  if (growth == 0) return;
  charge_memory(growth);
  state_.charged += growth;
}

void Environment::destroy() noexcept {
  glp_free_env();
  release_memory(state_.charged);
  state_.charged = 0;
  state_.shares = 0;
  ++state_.generation;
}

void Environment::fail() {
  const std::size_t allowed = state_.charged + memory_available();
  destroy();
  std::string message = state_.output.data();
  message = message.substr(0, message.find('\n'));
  if (message.find("memory allocation limit exceeded") != std::string::npos) {
    require_memory(static_cast<double>(allowed + kMegabyte));
    throw std::bad_alloc();
  }
  if (message.find("no memory available") != std::string::npos) throw std::bad_alloc();
  throw Failure("GLPK failed: " + message);
}

}  // namespace univclust::lp
