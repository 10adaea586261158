#include "core/runtime/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "core/runtime/platform/old_symbols.h"
#include "core/runtime/platform/system.h"

namespace eigenstat::core::pool {
namespace {

/// Waking a sleeping thread takes longer than many steps of a factorisation, so a thread polls this long first.
constexpr std::chrono::microseconds kPollTime{100};

template <class Condition>
bool poll(const Condition& holds) {
  const auto deadline = std::chrono::steady_clock::now() + kPollTime;
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::yield();
  }
  return true;
}

/// One call of forEach. Each thread starts on its own range of consecutive tasks, so that threads seldom fault on the
/// same page and each finds its data in cache next time. It then steals from the other ranges. A thread that arrives
/// late finds no task left, so it never touches `task_`, which may be gone by then.
class Loop {
 public:
  Loop(Index count, int threads, const std::function<void(Index)>& task)
      : count_(count), task_(task), runs_(std::min<Index>(threads, count)), failedAt_(count) {
    for (int run = 0; run < size(); ++run) {
      runs_[run].next = count * run / size();
      runs_[run].end = count * (run + 1) / size();
    }
  }

  /// How many threads may work on it.
  int size() const { return static_cast<int>(runs_.size()); }

  void work(int ownRun) {
    for (int step = 0; step < size(); ++step) {
      Run& run = runs_[(ownRun + step) % size()];
      for (Index i = run.next++; i < run.end; i = run.next++) {
        if (i < failedAt_) attempt(i);
        if (++finished_ < count_) continue;
        const std::lock_guard lock(mutex_);
        allFinished_.notify_one();
      }
    }
  }

  void finish() {
    const auto done = [this] { return finished_ == count_; };
    if (!poll(done)) {
      std::unique_lock lock(mutex_);
      allFinished_.wait(lock, done);
    }
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  /// How many threads have joined, the caller included; guarded by the scheduler's mutex.
  int joined = 1;

 private:
  struct alignas(64) Run {
    std::atomic<Index> next;
    Index end;
  };

  void attempt(Index i) {
    try {
      task_(i);
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (i > failedAt_) return;
      failedAt_ = i;
      failure_ = std::current_exception();
    }
  }

  const Index count_;
  const std::function<void(Index)>& task_;
  std::vector<Run> runs_;
  std::atomic<Index> finished_{0};
  std::atomic<Index> failedAt_;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable allFinished_;
};

/// Keeps at most `limit` threads awake, each taking queued jobs first and helping open loops otherwise. They are
/// started one at a time, as needed: Eigen's pool starts all of its own at once, and hangs if the system refuses one.
class Scheduler {
 public:
  std::atomic<int> limit{0};

  void open(const std::shared_ptr<Loop>& loop) {
    std::unique_lock lock(mutex_);
    loops_.push_back(loop);
    const bool hasWoken = wake(loop->size() - 1);
    ++postings_;
    lock.unlock();
    // Yield, since a thread that was woken on this CPU must run before it can move to another.
    if (hasWoken && wakesInPlace_) std::this_thread::yield();
  }

  void close(const std::shared_ptr<Loop>& loop) {
    const std::lock_guard lock(mutex_);
    loops_.erase(std::find(loops_.begin(), loops_.end(), loop));
  }

  void submit(std::function<void()> job) {
    const std::lock_guard lock(mutex_);
    wake(static_cast<int>(jobs_.size()) + 1);
    if (awake_ == 0) throw Error(kTooLarge, "expected room for a thread; the system would not start one");
    jobs_.push_back(std::move(job));
    ++postings_;
  }

 private:
  /// Wakes threads until `wanted` are awake and idle, as far as the limit and the system allow. Returns whether it woke
  /// any. The caller holds the mutex.
  bool wake(int wanted) {
    const int before = awake_;
    for (; awake_ - busy_ < wanted && awake_ < allowed(); ++awake_) {
      if (awake_ == started_ && !startThread()) break;
      ++summons_;
      wakerCpu_ = platform::currentCpu();
      summoned_.notify_one();
    }
    return awake_ > before;
  }

  int allowed() const { return std::max(limit.load(), 1); }

  /// Returns false if the system cannot start a thread. Fewer threads then do the work, with identical results.
  bool startThread() {
    const auto body = [](void* self) -> void* { static_cast<Scheduler*>(self)->live(); };
    if (!platform::startThread(body, this)) return false;
    ++started_;
    return true;
  }

  [[noreturn]] void live() {
    std::unique_lock lock(mutex_);
    for (;;) {
      summoned_.wait(lock, [this] { return summons_ > 0; });
      --summons_;
      const int waker = wakerCpu_;
      lock.unlock();
      wakesInPlace_ = platform::leaveCpu(waker);
      lock.lock();
      serve(lock);
      --awake_;
    }
  }

  void serve(std::unique_lock<std::mutex>& lock) {
    for (bool patient = true; awake_ <= allowed();) {
      if (workOnce(lock)) {
        patient = true;
      } else if (patient) {
        const unsigned seen = postings_;
        lock.unlock();
        patient = poll([&] { return postings_ != seen; });
        lock.lock();
      } else {
        break;
      }
    }
  }

  /// Runs one job or joins one loop; false if there is none. It must not allocate, since nothing catches here.
  bool workOnce(std::unique_lock<std::mutex>& lock) {
    const auto unlocked = [&](const auto& work) {
      ++busy_;
      lock.unlock();
      work();
      lock.lock();
      --busy_;
      return true;
    };
    if (!jobs_.empty()) {
      std::function<void()> job = std::move(jobs_.front());
      jobs_.pop_front();
      return unlocked([&] { std::exchange(job, nullptr)(); });
    }
    const auto hasPlace = [](const std::shared_ptr<Loop>& loop) { return loop->joined < loop->size(); };
    const auto found = std::find_if(loops_.begin(), loops_.end(), hasPlace);
    if (found == loops_.end()) return false;
    std::shared_ptr<Loop> loop = *found;
    const int run = loop->joined++;
    return unlocked([&] { std::exchange(loop, nullptr)->work(run); });
  }

  std::mutex mutex_;
  std::condition_variable summoned_;
  std::deque<std::function<void()>> jobs_;
  std::vector<std::shared_ptr<Loop>> loops_;
  std::atomic<unsigned> postings_{0};
  /// Whether the last thread to be woken had to leave its waker's CPU.
  std::atomic<bool> wakesInPlace_{false};
  int wakerCpu_ = -1;
  int started_ = 0;
  /// Threads that have been told to wake and have not yet. They count as awake.
  int summons_ = 0;
  int awake_ = 0;
  int busy_ = 0;
};

Scheduler& scheduler() {
  // Never destroyed: its threads may still be working when the process exits.
  static Scheduler* const instance = new Scheduler;
  return *instance;
}

}  // namespace

int threadCount() { return scheduler().limit; }

void setThreadCount(Index count) {
  if (count < 1 || count > kMaxThreads) throw Error(kValue, "expected 1 to ", kMaxThreads, " threads; got ", count);
  scheduler().limit = static_cast<int>(count);
}

void forEach(Index count, int threads, const std::function<void(Index)>& task) {
  const auto loop = std::make_shared<Loop>(count, threads, task);
  scheduler().open(loop);
  loop->work(0);
  scheduler().close(loop);
  loop->finish();
}

void submit(std::function<void()> job) { scheduler().submit(std::move(job)); }

}  // namespace eigenstat::core::pool
