#include "binding/areas.h"
#include "binding/define.h"
#include "core/multivariate/covariance.h"
#include "core/multivariate/principal_components.h"

namespace eigenstat::binding {

using namespace core;

template <>
constexpr std::array kNames<Association>{"covariance", "pearson", "spearman"};
template <>
constexpr std::array kNames<RowUse>{"everything", "complete", "pairwise"};

template <>
constexpr std::tuple kFields<ColumnFault>{Field{"column", &ColumnFault::column}, Field{"row", &ColumnFault::row},
                                          Field{"value", &ColumnFault::value}};

void defineMultivariate(Napi::Object exports) {
  defineKernel<associate>(exports, "associate");
  defineKernel<principalComponents>(exports, "principalComponents");
}

}  // namespace eigenstat::binding
