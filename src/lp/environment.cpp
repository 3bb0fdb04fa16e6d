#include "lp/environment.hpp"

#include <glpk.h>

#include <algorithm>
#include <climits>
#include <cstdio>
#include <string>
#include <utility>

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

// Jumping out is the only way to stop GLPK, or to keep it from calling abort().
void Environment::escape(void* info) { std::longjmp(static_cast<State*>(info)->escape, 1); }

int Environment::on_output(void* info, const char* text) {
  State& state = *static_cast<State*>(info);
  if (glp_at_error() != 0) {
    if (state.message[0] == '\0') {
      std::snprintf(state.message.data(), state.message.size(), "%s", text);
    }
    return 1;
  }
  try {
    if (state.polled != nullptr) state.polled->poll();
  } catch (...) {
    state.cancel = std::current_exception();
  }
  if (state.cancel) escape(info);
  return 1;
}

Environment::Environment() : state_(thread_state()), generation_(state_.generation) {
  if (state_.shares == 0) {
    const int code = glp_init_env();
    if (code > 1) throw std::bad_alloc();
    glp_term_hook(on_output, &state_);
    glp_error_hook(escape, &state_);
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

void Environment::run_erased(void (*invoke)(const void*), const void* calls, Context* polled) {
  if (!usable()) throw Failure("a linear program was lost to an earlier failure of GLPK");
  const std::size_t allowed = std::max(state_.charged + memory_available(), bytes_held_by_glpk());
  glp_mem_limit(static_cast<int>(std::min<std::size_t>(allowed / kMegabyte + 1, INT_MAX)));
  state_.message[0] = '\0';
  state_.polled = polled;
  if (setjmp(state_.escape) != 0) fail();
  invoke(calls);
  state_.polled = nullptr;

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
  state_.polled = nullptr;
  destroy();
  if (state_.cancel) std::rethrow_exception(std::exchange(state_.cancel, nullptr));
  std::string message = state_.message.data();
  message = message.substr(0, message.find('\n'));
  if (message.find("memory allocation limit exceeded") != std::string::npos) {
    require_memory(static_cast<double>(allowed + kMegabyte));
    throw std::bad_alloc();
  }
  if (message.find("no memory available") != std::string::npos) throw std::bad_alloc();
  throw Failure("GLPK failed: " + message);
}

}  // namespace univclust::lp
