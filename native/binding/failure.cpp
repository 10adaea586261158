#include "binding/failure.h"

#include <new>
#include <stdexcept>

#include "core/runtime/errors.h"

namespace eigenstat::binding {
namespace {

Napi::Error coded(Napi::Env env, const char* code, const char* message) {
  napi_value error;
  const napi_status status =
      napi_create_error(env, Napi::String::New(env, code), Napi::String::New(env, message), &error);
  NAPI_THROW_IF_FAILED(env, status, Napi::Error());
  return Napi::Error(env, error);
}

}  // namespace

Napi::Error toJsError(Napi::Env env, const std::exception_ptr& failure) {
  constexpr const char* kNoMemory = "expected work that fits in the free memory; there is too little left";
  try {
    std::rethrow_exception(failure);
  } catch (const Napi::Error& error) {
    return error;
  } catch (const core::Error& error) {
    return coded(env, error.code(), error.what());
  } catch (const std::bad_alloc&) {
    return coded(env, core::kTooLarge, kNoMemory);
  } catch (const std::length_error&) {
    return coded(env, core::kTooLarge, kNoMemory);
  } catch (const std::exception& error) {
    return Napi::Error::New(env, error.what());
  }
}

}  // namespace eigenstat::binding
