#pragma once

#include <thread>

#include "calls.h"

namespace eigenstat::detail {

/// An async call. It has a thread of its own, since libuv's four are needed for files, and cannot be told to stop when
/// a worker ends. JavaScript limits how many run at once.
class Job {
 public:
  static void start(napi_env env, napi_callback_info info) {
    std::unique_ptr<Job> owned(new Job(env, info));
    owned->holdValues();
    ensure(napi_create_threadsafe_function(env, owned->call_.values[kOnSettled], nullptr, toJs(env, "eigenstat/addon"),
                                           0, 1, owned.get(), finalize, owned.get(), settle, &owned->mailbox_));
    Job* const job = owned.release();
    try {
      job->thread_ = std::thread([job] { job->work(); });
    } catch (...) {
      napi_release_threadsafe_function(job->mailbox_, napi_tsfn_release);
      throw;
    }
  }

  ~Job() {
    if (thread_.joinable()) {
      // The thread is still at work only where the worker is ending. It must stop before its arrays are freed.
      stop_->store(1, std::memory_order_relaxed);
      thread_.join();
    }
    for (const napi_ref reference : references_) napi_delete_reference(env_, reference);
  }

 private:
  enum Control { kAllocate, kStopFlag, kOnSettled, kControlCount };

  Job(napi_env env, napi_callback_info info) : env_(env), call_(env, info, kControlCount) {
    std::size_t length;
    stop_ = elementsOf<StopFlag>(env, call_.values[kStopFlag], napi_int32_array, length);
    require(length == 1);
  }

  void holdValues() {
    references_.reserve(call_.values.size());
    for (const napi_value value : call_.values) {
      napi_valuetype type;
      ensure(napi_typeof(env_, value, &type));
      if (type != napi_object && type != napi_function) continue;
      napi_ref reference;
      ensure(napi_create_reference(env_, value, 1, &reference));
      references_.push_back(reference);
    }
  }

  void work() {
    stopFlag = stop_;
    try {
      outputs_ = call_.run();
    } catch (...) {
      failure_ = std::current_exception();
    }
    if (napi_call_threadsafe_function(mailbox_, nullptr, napi_tsfn_nonblocking) != napi_closing) {
      napi_release_threadsafe_function(mailbox_, napi_tsfn_release);
    }
  }

  static void settle(napi_env env, napi_value onSettled, void* context, void*) {
    if (env == nullptr) return;
    Job& job = *static_cast<Job*>(context);
    const napi_value outcome = outcomeOf(env, [&] {
      if (job.failure_) std::rethrow_exception(job.failure_);
      if (job.stop_->load(std::memory_order_relaxed) != 0) throw Aborted();
      napi_value allocate;
      ensure(napi_get_reference_value(env, job.references_[kAllocate], &allocate));
      return toJs(env, std::move(job.outputs_), allocate);
    });
    if (outcome != nullptr) napi_call_function(env, onSettled, onSettled, 1, &outcome, nullptr);
  }

  static void finalize(napi_env, void* job, void*) { delete static_cast<Job*>(job); }

  const napi_env env_;
  Call call_;
  StopFlag* stop_;
  std::vector<napi_ref> references_;
  napi_threadsafe_function mailbox_ = nullptr;
  std::thread thread_;
  Outputs outputs_;
  std::exception_ptr failure_;
};

}  // namespace eigenstat::detail
