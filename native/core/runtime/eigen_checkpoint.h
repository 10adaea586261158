#pragma once

// Include this before Eigen's orderings or SparseLU: their staged loops call the macro (eigen/patches.mjs).
#define EIGENSTAT_CHECKPOINT ::eigenstat::core::EigenCheckpoints::pass()

#include <cmath>
#include <utility>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// While this object lives, Eigen's loops on this thread report progress to `context` and can be cancelled. It is
/// thread-local because Eigen's functions take no context argument.
class EigenCheckpoints {
 public:
  /// `expected` is roughly how many checkpoints the work will pass.
  EigenCheckpoints(const Context& context, Index expected)
      : context_(context), expected_(static_cast<double>(expected)), outer_(std::exchange(current_, this)) {}
  ~EigenCheckpoints() { current_ = outer_; }
  EigenCheckpoints(const EigenCheckpoints&) = delete;
  EigenCheckpoints& operator=(const EigenCheckpoints&) = delete;

  static void pass() {
    // The true count is not known ahead, so progress nears its end without reaching it.
    if (current_) current_->context_.checkpoint(std::tanh(++current_->passed_ / current_->expected_));
  }

 private:
  static inline thread_local EigenCheckpoints* current_ = nullptr;

  const Context context_;
  const double expected_;
  EigenCheckpoints* const outer_;
  double passed_ = 0;
};

}  // namespace eigenstat::core
