// The Node-API side of a user's addon. lib/addon/load.ts declares what it exports.
#include "job.h"

namespace eigenstat::detail {
namespace {

/// The same as PROTOCOL in lib/addon/load.ts.
constexpr double kProtocol = 1;

std::vector<Function>& functions() {
  static std::vector<Function> all;
  return all;
}

napi_value run(napi_env env, napi_callback_info info) {
  return outcomeOf(env, [&] {
    Call call(env, info, 1);
    return toJs(env, call.run(), call.values[0]);
  });
}

napi_value start(napi_env env, napi_callback_info info) {
  return outcomeOf(env, [&]() -> napi_value {
    Job::start(env, info);
    return nullptr;
  });
}

void fillExports(napi_env env, napi_value exports) {
  napi_value list;
  ensure(napi_create_array(env, &list));
  std::uint32_t count = 0;
  for (Function& function : functions()) {
    napi_value entry;
    ensure(napi_create_object(env, &entry));
    ensure(napi_set_named_property(env, entry, "names", toJs(env, function.names)));
    ensure(napi_set_named_property(env, entry, "types", toJs(env, function.types)));
    for (const auto& [name, callback] : {std::pair("run", &run), std::pair("start", &start)}) {
      napi_value method;
      ensure(napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, &function, &method));
      ensure(napi_set_named_property(env, entry, name, method));
    }
    ensure(napi_set_element(env, list, count++, entry));
  }
  ensure(napi_set_named_property(env, exports, "functions", list));
  ensure(napi_set_named_property(env, exports, "protocol", toJs(env, kProtocol)));
}

}  // namespace

void add(Function function) { functions().push_back(std::move(function)); }

void failAssertion(const char* condition) {
  if (std::uncaught_exceptions() == 0) throw FailedAssertion{condition};
}

}  // namespace eigenstat::detail

namespace eigenstat {

void checkpoint() {
  if (detail::stopFlag != nullptr && detail::stopFlag->load(std::memory_order_relaxed) != 0) throw detail::Aborted();
}

}  // namespace eigenstat

NAPI_MODULE_INIT() {
  try {
    eigenstat::detail::fillExports(env, exports);
  } catch (...) {
    napi_throw_error(env, nullptr, "could not set up the addon's exports");
  }
  return exports;
}
