#pragma once

#include <napi.h>

#include <exception>

namespace eigenstat::binding {

/// The JavaScript error for what a kernel threw, with its `code`.
Napi::Error toJsError(Napi::Env env, const std::exception_ptr& failure);

/// Runs the body of a native function, so that whatever it throws reaches JavaScript with a code.
template <class Body>
Napi::Value guarded(Napi::Env env, const Body& body) {
  try {
    return body();
  } catch (...) {
    throw toJsError(env, std::current_exception());
  }
}

}  // namespace eigenstat::binding
