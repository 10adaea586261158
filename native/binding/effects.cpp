#include "binding/areas.h"
#include "binding/define.h"
#include "core/effects/absorb.h"
#include "core/effects/arrange.h"

namespace eigenstat::binding {

using namespace core;
using namespace core::effects;

template <>
constexpr std::array kNames<PerfectFit>{"none", "zero", "zeroOrOne"};

template <>
struct Converter<Factors> : ReadMembers<Factors, ConstIndexView, ConstIndexView> {};
template <>
struct Converter<RemovalRules> : ReadMembers<RemovalRules, std::optional<ConstVectorView>, Weights, PerfectFit, bool> {
};
template <>
struct Converter<Arranged> : ReadMembers<Arranged, IndexView, IndexView, IndexView, IndexView, IndexView> {};
template <>
struct Converter<AbsorbControl> : ReadMembers<AbsorbControl, double, Index, Index> {};

template <>
constexpr std::tuple kFields<ArrangementFacts>{Field{"rows", &ArrangementFacts::rows},
                                               Field{"hasNewOrder", &ArrangementFacts::hasNewOrder},
                                               Field{"hasNewCodes", &ArrangementFacts::hasNewCodes},
                                               Field{"weightless", &ArrangementFacts::weightless},
                                               Field{"singletons", &ArrangementFacts::singletons},
                                               Field{"perfect", &ArrangementFacts::perfect}};
template <>
constexpr std::tuple kFields<AbsorbFacts>{Field{"converged", &AbsorbFacts::converged},
                                          Field{"iterations", &AbsorbFacts::iterations},
                                          Field{"stage", &AbsorbFacts::stage}};

void defineEffects(Napi::Object exports) {
  defineKernel<arrangeEffects>(exports, "arrangeEffects");
  defineKernel<gatherCodes>(exports, "gatherCodes");
  defineKernel<absorbEffects>(exports, "absorbEffects");
  defineKernel<addEffects>(exports, "addEffects");
}

}  // namespace eigenstat::binding
