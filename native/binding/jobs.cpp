#include "binding/jobs.h"

#include <atomic>
#include <mutex>
#include <optional>

#include "binding/failure.h"

namespace eigenstat::binding {

using core::Index;

struct Jobs::Message {
  Index id;
  /// Absent in the message that says the job has ended.
  std::optional<double> progress;
};

struct Jobs::Job {
  Job(Index id, Work boundKernel, std::function<void(double)> onProgress)
      : work(std::move(boundKernel)), monitor(std::move(onProgress)), ending(new Message{id, std::nullopt}) {}

  /// After this, the pool touches neither the job's arrays nor the mailbox for it.
  void waitForPool() { const std::lock_guard lock(running); }

  const Work work;
  core::Monitor monitor;
  /// The final message. It is allocated in advance, since the job may end by running out of memory.
  std::unique_ptr<Message> ending;
  /// Taken once: by the pool to run the job, or by the JavaScript thread to withdraw it from the queue.
  std::atomic<bool> claimed{false};
  /// Held by the pool from before its claim until it has posted its last message.
  std::mutex running;
  Result result;
  std::exception_ptr failure;
};

void Jobs::install(Napi::Env env) {
  Jobs* const jobs = new Jobs(env);
  env.SetInstanceData(jobs);
  // Hooks run newest first, so the jobs have stopped before the mailbox closes and before their arrays are freed.
  env.AddCleanupHook([jobs] { jobs->stopAll(); });
}

Jobs::Jobs(Napi::Env env) : env_(env), mailbox_(decltype(mailbox_)::New(env, "eigenstat", 0, 1, this)) {
  mailbox_.Unref(env);
}

Index Jobs::start(Work work, Holdings holdings, Napi::Value onSettled, Napi::Value onProgress) {
  if (!onSettled.IsFunction()) throw core::Error(core::kType, "expected a callback");
  const Index id = nextId_++;
  Entry entry{nullptr, std::move(holdings), Napi::Persistent(onSettled.As<Napi::Function>()), {}};
  std::function<void(double)> report;
  if (onProgress.IsFunction()) {
    entry.onProgress = Napi::Persistent(onProgress.As<Napi::Function>());
    report = [this, id](double fraction) { post(std::make_unique<Message>(Message{id, fraction})); };
  }
  const std::shared_ptr<Job> job = entry.job = std::make_shared<Job>(id, std::move(work), std::move(report));
  entries_.emplace(id, std::move(entry));
  mailbox_.Ref(env_);
  try {
    core::pool::submit([this, job] {
      const std::lock_guard lock(job->running);
      if (!job->claimed.exchange(true)) run(*job);
    });
  } catch (...) {
    release(id);
    throw;
  }
  return id;
}

bool Jobs::cancel(Index id) {
  const auto found = entries_.find(id);
  if (found == entries_.end() || !found->second.job->monitor.cancel()) return false;
  // Release a queued job's snapshots now. A running job's are released when it has stopped.
  if (!found->second.job->claimed.exchange(true)) release(id);
  return true;
}

void Jobs::run(Job& job) {
  try {
    job.result = job.work(core::Context(core::pool::threadCount(), &job.monitor));
  } catch (...) {
    job.failure = std::current_exception();
  }
  post(std::move(job.ending));
}

void Jobs::post(std::unique_ptr<Message> message) {
  Message* const owned = message.release();
  if (mailbox_.NonBlockingCall(owned) != napi_ok) delete owned;
}

void Jobs::deliver(Napi::Env env, Napi::Function, Jobs* jobs, Message* message) {
  const std::unique_ptr<Message> owned(message);
  if (env == nullptr) return;
  const auto found = jobs->entries_.find(message->id);
  if (found == jobs->entries_.end()) return;
  try {
    if (!message->progress) return jobs->settle(message->id);
    if (!found->second.job->monitor.cancelled())
      found->second.onProgress.Call({Napi::Number::New(env, *message->progress)});
  } catch (const Napi::Error&) {
    // Our callbacks never throw, so the JavaScript thread is terminating and the error can be ignored.
  }
}

void Jobs::settle(Index id) {
  Entry entry = release(id);
  entry.holdings = {};
  const Job& job = *entry.job;
  if (job.monitor.cancelled()) return;
  std::exception_ptr failure = job.failure;
  Napi::Value result;
  try {
    if (!failure) result = job.result(env_);
  } catch (...) {
    failure = std::current_exception();
  }
  if (failure) {
    entry.onSettled.Call({toJsError(env_, failure).Value()});
  } else {
    entry.onSettled.Call({env_.Undefined(), result});
  }
}

Jobs::Entry Jobs::release(Index id) {
  Entry entry = std::move(entries_.extract(id).mapped());
  entry.job->waitForPool();
  if (entries_.empty()) mailbox_.Unref(env_);
  return entry;
}

void Jobs::stopAll() {
  for (auto& [id, entry] : entries_) {
    entry.job->monitor.cancel();
    entry.job->claimed = true;
  }
  for (auto& [id, entry] : entries_) entry.job->waitForPool();
  entries_.clear();
}

}  // namespace eigenstat::binding
