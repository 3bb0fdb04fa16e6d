#include <gtest/gtest.h>

#include <atomic>
#include <stdexcept>
#include <thread>

#include "runtime/budget.hpp"
#include "runtime/error.hpp"
#include "runtime/sort.hpp"

namespace univclust::test {
namespace {

constexpr std::size_t kMegabyte = std::size_t{1} << 20;

struct Interrupted : std::exception {};

class InterruptingHost : public Host {
 public:
  explicit InterruptingHost(int polls) : polls_(polls) {}
  void poll(const Progress& /*progress*/) override {
    EXPECT_EQ(std::this_thread::get_id(), owner_);
    if (polls_-- == 0) throw Interrupted();
  }

 private:
  int polls_;
  std::thread::id owner_ = std::this_thread::get_id();
};

TEST(Memory, TheErrorGivesTheMegabytesNeededAndAllowed) {
  Host host;
  const Context context(host, {.memory_bytes = 8 * kMegabyte});
  const Vector<char> held(5 * kMegabyte);
  try {
    const Vector<char> more(6 * kMegabyte);
    FAIL() << more.size();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::memory_limit);
    EXPECT_STREQ(
        error.what(),
        "this call needs at least 11 MB of memory, but univclust.memory_limit allows 8 MB");
  }
  EXPECT_EQ(memory_in_use(), held.size());
}

TEST(Memory, AnInnerCallCountsAgainstTheOuterOne) {
  Host host;
  const Context outer(host, {.memory_bytes = 4 * kMegabyte});
  const Vector<char> held(3 * kMegabyte);
  {
    const Context inner(host, {.memory_bytes = 4 * kMegabyte});
    EXPECT_THROW(Vector<char>(2 * kMegabyte), Error);
  }
  EXPECT_EQ(memory_available(), kMegabyte);
}

TEST(Memory, ACancelInterruptsALargeAllocation) {
  InterruptingHost host(3);
  const Context context(host, {});
  EXPECT_THROW(Vector<char>(64 * kMegabyte), Interrupted);
  EXPECT_EQ(memory_in_use(), 0);
}

TEST(Sorting, ACancelInterruptsIt) {
  InterruptingHost host(1);
  Context context(host, {});
  Vector<int> items(100000);
  for (std::size_t at = 0; at < items.size(); ++at) {
    items[at] = static_cast<int>(at * 7919 % 100003);
  }
  EXPECT_THROW(sort_polling(items, context), Interrupted);
}

TEST(Threads, EveryTaskRunsOnceEvenWhenNested) {
  Host host;
  Context context(host, {.threads = 4});
  Vector<int> runs(400);
  context.parallel_for(20, [&](std::size_t outer) {
    context.parallel_for(20, [&](std::size_t inner) { ++runs[20 * outer + inner]; });
  });
  EXPECT_EQ(runs, Vector<int>(400, 1));
}

TEST(Threads, ACancelStopsTasksThatWouldNeverEnd) {
  InterruptingHost host(1000);
  Context context(host, {.threads = 3});
  const auto endless = [&](std::size_t /*task*/) {
    while (true) context.poll();
  };
  EXPECT_THROW(context.parallel_for(3, endless), Interrupted);
  std::atomic<int> runs = 0;
  context.parallel_for(5, [&](std::size_t /*task*/) { ++runs; });
  EXPECT_EQ(runs, 5);
}

TEST(Threads, AWorkersFailureReachesTheCaller) {
  Host host;
  Context context(host, {.threads = 2});
  const std::thread::id caller = std::this_thread::get_id();
  const auto fail_on_the_worker = [&](std::size_t /*task*/) {
    if (std::this_thread::get_id() != caller) throw std::domain_error("worker");
    while (true) context.poll();
  };
  EXPECT_THROW(context.parallel_for(2, fail_on_the_worker), std::domain_error);
}

TEST(Threads, ParallelWorkIsChargedToEveryEnclosingBudget) {
  Host host;
  Context context(host, {.threads = 3});
  Budget whole(context, 100);
  Budget part = whole.part(50);
  part.in_parallel(4, 10, [](std::size_t /*task*/, Budget& own) {
    while (!own.exhausted()) own.spend(5);
  });
  EXPECT_EQ(part.left(), 10);
  EXPECT_EQ(whole.left(), 60);
  EXPECT_FALSE(context.stopped_by_clock());
}

}  // namespace
}  // namespace univclust::test
