#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <utility>

#include "core/runtime/thread_pool.h"

namespace eigenstat::core {

/// What an async job shares with its caller: whether it is still wanted, and how far it has come.
class Monitor {
 public:
  /// `onProgress` may be empty. It is called from any thread, at most once for each percent.
  explicit Monitor(std::function<void(double)> onProgress) : onProgress_(std::move(onProgress)) {}

  /// Returns false if the job has already committed, and so will finish.
  bool cancel() { return leaveRunning(State::Cancelled); }
  /// Makes the job uncancellable. Returns false if it was cancelled first.
  bool commit() { return leaveRunning(State::Committed); }
  bool cancelled() const { return state_.load(std::memory_order_relaxed) == State::Cancelled; }

  void advance(double fraction) {
    if (!onProgress_) return;
    const int percent = static_cast<int>(fraction * 100);
    int known = percent_;
    if (percent > known && percent_.compare_exchange_strong(known, percent)) onProgress_(percent / 100.0);
  }

 private:
  enum class State { Running, Cancelled, Committed };

  bool leaveRunning(State wanted) {
    State known = State::Running;
    return state_.compare_exchange_strong(known, wanted) || known == wanted;
  }

  const std::function<void(double)> onProgress_;
  std::atomic<State> state_{State::Running};
  std::atomic<int> percent_{0};
};

/// A kernel's threads, cancellation and share of the progress. Cheap to copy. The default is serial, with no monitor.
class Context {
 public:
  Context() = default;
  Context(int threads, Monitor* monitor) : threads_(threads), monitor_(monitor) {}

  int threads() const { return threads_; }

  /// For a step that spans these fractions of this context's work.
  Context part(double from, double to) const {
    Context step = *this;
    step.start_ = start_ + span_ * from;
    step.span_ = span_ * (to - from);
    return step;
  }

  /// The context for rows or columns [from, to) of `total`, where the remaining work is cubic in the remaining size.
  Context cubicPart(Index from, Index to, Index total) const {
    const auto done = [total](Index count) {
      const double left = 1 - static_cast<double>(count) / static_cast<double>(total);
      return 1 - left * left * left;
    };
    return part(done(from), done(to));
  }

  /// For a step too small to count as progress.
  Context quiet() const { return part(0, 0); }

  /// For the inside of a parallel task.
  Context serial() const { return Context(1, monitor_).quiet(); }

  /// This context, made serial if `work` (roughly, floating-point operations) is too small to gain from threads.
  Context sizedFor(double work) const {
    Context sized = *this;
    if (work < kParallelWork) sized.threads_ = 1;
    return sized;
  }

  /// Reports progress; throws Cancelled where the job is no longer wanted.
  void checkpoint(double fraction = 0) const {
    if (!monitor_) return;
    if (monitor_->cancelled()) throw Cancelled();
    monitor_->advance(start_ + span_ * fraction);
  }

  /// Call before the first write that the caller can see: from here on the job cannot be cancelled.
  void commit() const {
    if (monitor_ && !monitor_->commit()) throw Cancelled();
  }

  /// Runs task(0) … task(count − 1) in any order. Choose `count` from the shape alone, so that the result has the same
  /// bits on any number of threads.
  template <class Task>
  void parallelFor(Index count, const Task& task) const {
    std::atomic<Index> started{0};
    const auto watched = [&](Index i) {
      if (monitor_) checkpoint(static_cast<double>(started++) / static_cast<double>(count));
      task(i);
    };
    if (threads_ > 1 && count > 1) return pool::forEach(count, threads_, std::cref(watched));
    for (Index i = 0; i < count; ++i) watched(i);
  }

  /// Runs task(first, size) over [0, total), in pieces of `step`.
  template <class Task>
  void parallelRanges(Index total, Index step, const Task& task) const {
    parallelFor(ceilDiv(total, step), [&](Index i) { task(i * step, std::min(step, total - i * step)); });
  }

 private:
  static constexpr double kParallelWork = 1e6;

  int threads_ = 1;
  Monitor* monitor_ = nullptr;
  double start_ = 0;
  double span_ = 1;
};

/// The work of a product of these sizes, for Context::sizedFor.
inline double productWork(Index m, Index n, Index k) {
  return 2 * static_cast<double>(m) * static_cast<double>(n) * static_cast<double>(k);
}

/// The work of one pass over a matrix, where moving a cell takes as long as many operations.
inline double passWork(ConstMatrixView a) { return productWork(a.rows, a.cols, 8); }

}  // namespace eigenstat::core
