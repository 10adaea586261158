// Uses the pool from several threads at once, as a server with workers does. Built with ThreadSanitizer and no Node by
// `npm run test:sanitize`. Tasks write to plain memory, so that any missing synchronisation is reported as a race.
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <future>
#include <memory>
#include <numeric>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "core/runtime/blocks.h"
#include "core/runtime/context.h"

using namespace eigenstat::core;

namespace {

constexpr int kCallers = 4;
constexpr int kRounds = 600;

using Random = std::mt19937;

Index upTo(Index most, Random& random) { return std::uniform_int_distribution<Index>(1, most)(random); }

void require(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "expected that %s\n", claim);
  std::_Exit(1);
}

Index sumBelow(Index count, const Context& context) {
  std::vector<Index> cells(count);
  context.parallelFor(count, [&](Index i) { cells[i] += i; });
  return std::accumulate(cells.begin(), cells.end(), Index{0});
}

/// The promise is shared, because the caller may go on before `set_value` has returned.
template <class Job>
auto submitted(Job job) {
  const auto result = std::make_shared<std::promise<decltype(job())>>();
  pool::submit([result, job] { result->set_value(job()); });
  return result->get_future();
}

void loop(Random& random) {
  const Index count = upTo(200, random);
  require(sumBelow(count, {pool::threadCount(), nullptr}) == count * (count - 1) / 2, "each task runs once");
}

void failingLoop(Random& random) {
  const Index first = upTo(50, random);
  std::string message;
  try {
    Context(pool::threadCount(), nullptr).parallelFor(64, [&](Index i) {
      if (i >= first) throw Error(kValue, i);
    });
  } catch (const Error& error) {
    message = error.what();
  }
  require(message == std::to_string(first), "the lowest task's exception is rethrown");
}

void queuedJobs(Random& random) {
  std::vector<std::future<Index>> sums(upTo(8, random));
  for (auto& sum : sums) sum = submitted([] { return sumBelow(100, {pool::threadCount(), nullptr}); });
  for (auto& sum : sums) require(sum.get() == 4950, "each job runs its loop");
}

void cancelledJob(Random& random) {
  std::atomic<int> reports{0};
  Monitor monitor([&](double) { ++reports; });
  auto committed = submitted([&] {
    try {
      const Context context(pool::threadCount(), &monitor);
      sumBelow(500, context);
      context.commit();
      return true;
    } catch (const Cancelled&) {
      return false;
    }
  });
  std::this_thread::sleep_for(std::chrono::microseconds(upTo(400, random)));
  const bool cancelled = monitor.cancel();
  require(committed.get() != cancelled, "a job is either cancelled or committed");
  require(reports <= 100, "progress is reported at most once for each percent");
}

void sharedBlocks(Random& random) {
  const Index bytes = upTo(40'000, random);
  Context(pool::threadCount(), nullptr).parallelFor(8, [&](Index i) {
    auto* const block = static_cast<unsigned char*>(blocks::take(bytes));
    std::memset(block, static_cast<int>(i), bytes);
    std::this_thread::yield();
    require(block[0] == i && block[bytes - 1] == i, "a block has one owner");
    blocks::release(block, bytes);
  });
}

void resize(Random& random) { pool::setThreadCount(upTo(9, random)); }

/// Long enough for the pool's threads to stop polling and sleep.
void rest(Random&) { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

constexpr void (*kUses[])(Random&) = {loop, failingLoop, queuedJobs, cancelledJob, sharedBlocks, resize, rest};

}  // namespace

int main() {
  pool::setThreadCount(2);
  std::vector<std::thread> callers;
  for (int seed = 0; seed < kCallers; ++seed) {
    callers.emplace_back([seed] {
      Random random(seed);
      for (int round = 0; round < kRounds; ++round) kUses[upTo(std::size(kUses), random) - 1](random);
    });
  }
  for (std::thread& caller : callers) caller.join();
}
