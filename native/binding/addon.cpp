#include <Eigen/Core>

#include "binding/areas.h"
#include "binding/failure.h"
#include "binding/jobs.h"
#include "core/runtime/memory.h"
#include "core/runtime/platform/system.h"
#include "core/runtime/room.h"

namespace eigenstat::binding {
namespace {

Napi::Value threadCount(const Napi::CallbackInfo& info) {
  return Napi::Value::From(info.Env(), core::pool::threadCount());
}

Napi::Value setThreadCount(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    core::pool::setThreadCount(Arguments(info, 0, nullptr).integer());
    return info.Env().Undefined();
  });
}

Napi::Value limitMemory(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    core::memory::lowerLimit(Arguments(info, 0, nullptr).number());
    return info.Env().Undefined();
  });
}

Napi::Value hasRoom(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    return Napi::Boolean::New(info.Env(), core::memory::hasRoom(Arguments(info, 0, nullptr).number()));
  });
}

/// Forces a garbage collection: V8 collects at once when told of external memory larger than half of its heap.
void collectGarbage(const Napi::CallbackInfo& info) {
  constexpr std::int64_t kPressure = std::int64_t{16} << 30;
  // Dead arrays are freed on another thread, which the second collection waits for.
  for (int round = 0; round < 2; ++round) {
    Napi::MemoryManagement::AdjustExternalMemory(info.Env(), kPressure);
    Napi::MemoryManagement::AdjustExternalMemory(info.Env(), -kPressure);
  }
}

/// Returns freed memory to the system. It runs on the pool, since unmapping a gigabyte would block the event loop.
Napi::Value returnFreed(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    core::pool::submit(core::platform::returnFreedMemory);
    return info.Env().Undefined();
  });
}

Napi::Value cancel(const Napi::CallbackInfo& info) {
  return guarded(info.Env(), [&] {
    return Napi::Boolean::New(info.Env(), Jobs::of(info.Env()).cancel(Arguments(info, 0, nullptr).integer()));
  });
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  core::platform::keepLoaded();
  Jobs::install(env);
  exports["eigenVersion"] = EIGEN_MAKESTRING(EIGEN_WORLD_VERSION) "." EIGEN_MAKESTRING(
      EIGEN_MAJOR_VERSION) "." EIGEN_MAKESTRING(EIGEN_MINOR_VERSION);
  exports["variant"] = EIGEN_MAKESTRING(EIGENSTAT_VARIANT);
  exports["maxThreads"] = core::pool::kMaxThreads;
  exports["threadCount"] = Napi::Function::New<threadCount>(env, "threadCount");
  exports["setThreadCount"] = Napi::Function::New<setThreadCount>(env, "setThreadCount");
  exports["limitMemory"] = Napi::Function::New<limitMemory>(env, "limitMemory");
  Napi::Object memory = Napi::Object::New(env);
  memory["hasRoom"] = Napi::Function::New<hasRoom>(env, "hasRoom");
  memory["collectGarbage"] = Napi::Function::New<collectGarbage>(env, "collectGarbage");
  memory["returnFreed"] = Napi::Function::New<returnFreed>(env, "returnFreed");
  exports["memory"] = memory;
  exports["cancel"] = Napi::Function::New<cancel>(env, "cancel");
  defineCsv(exports);
  defineArray(exports);
  defineComplex(exports);
  defineDense(exports);
  defineDistributions(exports);
  defineExpressions(exports);
  defineGeometry(exports);
  defineTensor(exports);
  defineTruncated(exports);
  defineLikelihood(exports);
  defineMixed(exports);
  defineGeneralizedMixed(exports);
  defineModels(exports);
  defineGenetics(exports);
  defineMultivariate(exports);
  defineDesign(exports);
  defineEffects(exports);
  definePenalized(exports);
  defineSamples(exports);
  defineSparse(exports);
  defineSparseSolvers(exports);
  defineSpectral(exports);
  defineStats(exports);
  defineSurvival(exports);
  defineCox(exports);
  return exports;
}

NODE_API_MODULE(eigenstat, initialise)

}  // namespace
}  // namespace eigenstat::binding
