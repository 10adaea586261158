// Arguments, results and failures, between Node-API and plain C++.
#pragma once

#include <node_api.h>

#include <atomic>
#include <cstdint>
#include <cstring>
#include <exception>

#include "registry.h"

namespace eigenstat::detail {

// Neither derives from std::exception, so that a user's `catch (std::exception&)` does not swallow them.
struct Aborted {};
struct FailedAssertion {
  const char* condition;
};

using StopFlag = std::atomic<std::int32_t>;
static_assert(sizeof(StopFlag) == sizeof(std::int32_t) && StopFlag::is_always_lock_free);

/// Nonzero once this thread's call is to stop. It is a cell of a SharedArrayBuffer, which JavaScript sets.
inline thread_local StopFlag* stopFlag = nullptr;

inline void ensure(napi_status status) {
  if (status != napi_ok) throw std::runtime_error("could not pass a value between JavaScript and C++");
}

inline napi_value toJs(napi_env env, double number) {
  napi_value value;
  ensure(napi_create_double(env, number, &value));
  return value;
}

inline napi_value toJs(napi_env env, const std::string& text) {
  napi_value value;
  ensure(napi_create_string_utf8(env, text.data(), text.size(), &value));
  return value;
}

template <class Element>
Element* elementsOf(napi_env env, napi_value array, napi_typedarray_type wanted, std::size_t& length) {
  napi_typedarray_type type;
  void* data;
  require(napi_get_typedarray_info(env, array, &type, &length, &data, nullptr, nullptr) == napi_ok && type == wanted);
  return static_cast<Element*>(data);
}

inline Span spanOf(napi_env env, napi_value array) {
  Span span;
  span.data = elementsOf<double>(env, array, napi_float64_array, span.length);
  return span;
}

inline Input inputOf(napi_env env, napi_value value) {
  if (double number; napi_get_value_double(env, value, &number) == napi_ok) return number;
  std::size_t length;
  if (napi_get_value_string_utf8(env, value, nullptr, 0, &length) != napi_ok) return spanOf(env, value);
  std::string text(length, '\0');
  ensure(napi_get_value_string_utf8(env, value, text.data(), length + 1, nullptr));
  return text;
}

/// Each matrix is copied to an array that JavaScript allocates. A failure then throws rather than aborts, and the
/// memory is freed by any collection, where an external buffer waits for the event loop to turn.
inline napi_value toJs(napi_env env, Outputs outputs, napi_value allocate) {
  napi_value list;
  ensure(napi_create_array(env, &list));
  std::uint32_t count = 0;
  const auto push = [&](napi_value value) { ensure(napi_set_element(env, list, count++, value)); };
  for (auto& output : outputs) {
    if (const auto* number = std::get_if<double>(&output)) push(toJs(env, *number));
    if (const auto* text = std::get_if<std::string>(&output)) push(toJs(env, *text));
    auto* const cells = std::get_if<Cells>(&output);
    if (cells == nullptr) continue;
    const napi_value shape[] = {toJs(env, double(cells->rows)), toJs(env, double(cells->cols))};
    napi_value array;
    ensure(napi_call_function(env, list, allocate, 2, shape, &array));
    const Span span = spanOf(env, array);
    require(span.length == std::size_t(cells->rows * cells->cols));
    if (span.length > 0) std::memcpy(span.data, cells->data, span.length * sizeof(double));
    cells->owner.reset();
    for (const napi_value value : {array, shape[0], shape[1]}) push(value);
  }
  return list;
}

/// The current exception: a word for its kind, a space, and its text.
inline std::string describeFailure() {
  try {
    throw;
  } catch (const FailedAssertion& failure) {
    return std::string("assertion ") + failure.condition;
  } catch (const std::bad_alloc&) {
    return "memory ";
  } catch (const std::exception& failure) {
    return std::string("exception ") + failure.what();
  } catch (const char* text) {
    return std::string("exception ") + text;
  } catch (const std::string& text) {
    return "exception " + text;
  } catch (...) {
    return "exception threw something that is not a std::exception";
  }
}

/// What `body` returns, or else its failure as a value. Null where JavaScript can no longer run.
template <class Body>
napi_value outcomeOf(napi_env env, Body body) noexcept {
  try {
    try {
      return body();
    } catch (...) {
      bool isPending;
      ensure(napi_is_exception_pending(env, &isPending));
      if (!isPending) return toJs(env, describeFailure());
      napi_value error;
      ensure(napi_get_and_clear_last_exception(env, &error));
      return error;
    }
  } catch (...) {
    return nullptr;
  }
}

/// A call from JavaScript: `controlCount` values for this file, and then the function's arguments.
struct Call {
  Call(napi_env env, napi_callback_info info, std::size_t controlCount) {
    std::size_t count = 0;
    void* data;
    ensure(napi_get_cb_info(env, info, &count, nullptr, nullptr, &data));
    require(count >= controlCount);
    function = static_cast<const Function*>(data);
    values.resize(count);
    ensure(napi_get_cb_info(env, info, &count, values.data(), nullptr, nullptr));
    for (std::size_t i = controlCount; i < count; ++i) inputs.push_back(inputOf(env, values[i]));
  }

  Outputs run() {
    Arguments arguments(std::move(inputs));
    return function->call(arguments);
  }

  const Function* function;
  /// Valid only until the call from JavaScript returns.
  std::vector<napi_value> values;
  std::vector<Input> inputs;
};

}  // namespace eigenstat::detail
