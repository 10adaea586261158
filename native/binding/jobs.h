#pragma once

#include <napi.h>

#include <functional>
#include <memory>
#include <unordered_map>

#include "binding/arguments.h"

namespace eigenstat::binding {

/// Turns a kernel's result into JavaScript, on the JavaScript thread.
using Result = std::function<Napi::Value(Napi::Env)>;
/// A kernel bound to its arguments, to run on the pool.
using Work = std::function<Result(const core::Context&)>;

/// The async jobs of one JavaScript thread. They run on our own pool, so libuv's threads stay free for files and DNS.
class Jobs {
 public:
  /// Makes the instance of `env`, which ends with it.
  static void install(Napi::Env env);
  static Jobs& of(Napi::Env env) { return *env.GetInstanceData<Jobs>(); }

  /// Queues `work` and gives its id. Later calls `onSettled(error, result)` once, unless the job is cancelled, and
  /// before that `onProgress(fraction)`, if that is a function.
  core::Index start(Work work, Holdings holdings, Napi::Value onSettled, Napi::Value onProgress);

  /// True where the job will neither settle nor write anything that the caller can see.
  bool cancel(core::Index id);

 private:
  struct Job;
  struct Message;
  static void deliver(Napi::Env env, Napi::Function, Jobs* jobs, Message* message);

  /// The part of a job that holds JavaScript values.
  struct Entry {
    std::shared_ptr<Job> job;
    Holdings holdings;
    Napi::FunctionReference onSettled;
    Napi::FunctionReference onProgress;
  };

  explicit Jobs(Napi::Env env);
  void run(Job& job);
  void post(std::unique_ptr<Message> message);
  void settle(core::Index id);
  Entry release(core::Index id);
  void stopAll();

  Napi::Env env_;
  Napi::TypedThreadSafeFunction<Jobs, Message, &Jobs::deliver> mailbox_;
  std::unordered_map<core::Index, Entry> entries_;
  core::Index nextId_ = 0;
};

}  // namespace eigenstat::binding
