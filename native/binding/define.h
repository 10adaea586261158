#pragma once

#include <tuple>

#include "binding/converters.h"
#include "binding/failure.h"
#include "binding/jobs.h"

namespace eigenstat::binding {

/// Derives a kernel's sync and async functions from its signature. A context, if it takes one, is its last parameter.
template <auto kernel>
struct Binding;

template <class Returned, class... Parameters, Returned (*kernel)(Parameters...)>
struct Binding<kernel> {
  using Values = std::tuple<std::decay_t<Parameters>...>;

  static Napi::Value call(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      Arguments arguments(info, 0, nullptr);
      return invoke(read(arguments), core::Context(core::pool::threadCount(), nullptr))(info.Env());
    });
  }

  /// (onSettled, onProgress, copiesInput, ...the kernel's arguments) → the job's id.
  static Napi::Value start(const Napi::CallbackInfo& info) {
    return guarded(info.Env(), [&] {
      Holdings holdings;
      Arguments arguments(info, 2, &holdings);
      holdings.copiesInput = arguments.boolean();
      Work work = [values = read(arguments)](const core::Context& context) { return invoke(values, context); };
      return Napi::Value::From(info.Env(),
                               Jobs::of(info.Env()).start(std::move(work), std::move(holdings), info[0], info[1]));
    });
  }

 private:
  template <class T>
  static T readOne([[maybe_unused]] Arguments& arguments) {
    if constexpr (std::is_same_v<T, core::Context>) {
      return {};
    } else {
      return Converter<T>::read(arguments);
    }
  }

  // Braced initialisation guarantees that the arguments are read from left to right.
  static Values read(Arguments& arguments) { return Values{readOne<std::decay_t<Parameters>>(arguments)...}; }

  static auto invoke(Values values, [[maybe_unused]] const core::Context& context) {
    if constexpr ((std::is_same_v<Parameters, const core::Context&> || ...)) std::get<core::Context>(values) = context;
    if constexpr (std::is_void_v<Returned>) {
      std::apply(kernel, values);
      return [](Napi::Env env) -> Napi::Value { return env.Undefined(); };
    } else {
      return [result = std::apply(kernel, values)](Napi::Env env) { return Converter<Returned>::write(env, result); };
    }
  }
};

/// Exports `name` and `name.async`. Their signature is declared in lib/native/kernels.ts.
template <auto kernel>
void defineKernel(Napi::Object exports, const char* name) {
  Napi::Function function = Napi::Function::New<&Binding<kernel>::call>(exports.Env(), name);
  function["async"] = Napi::Function::New<&Binding<kernel>::start>(exports.Env(), name);
  exports[name] = function;
}

}  // namespace eigenstat::binding
