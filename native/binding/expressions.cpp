#include "binding/areas.h"
#include "binding/define.h"
#include "core/expressions/evaluate.h"
#include "core/expressions/rows.h"
#include "core/expressions/summaries.h"
#include "core/expressions/typical_values.h"

namespace eigenstat::binding {

using namespace core;

template <>
struct Converter<Codes> {
  static Codes read(Arguments& arguments) { return {arguments.inputCodes()}; }
};

/// A count, and then that many arrays of doubles or of integers.
template <class Number, class Code>
struct Converter<std::vector<NumbersOrCodes<Number, Code>>> {
  static std::vector<NumbersOrCodes<Number, Code>> read(Arguments& arguments) {
    using Integers = std::conditional_t<std::is_const_v<Code>, Codes, IndexView>;
    // The count is limited because the check for overlapping arrays is quadratic in it.
    constexpr Index kMaxArrays = 512;
    const Index count = arguments.integer();
    if (count < 0 || count > kMaxArrays) throw Error(kValue, "expected at most ", kMaxArrays, " arrays; got ", count);
    std::vector<NumbersOrCodes<Number, Code>> arrays(count);
    for (auto& array : arrays) {
      if (arguments.nextHoldsIntegers()) {
        array.codes = Converter<Integers>::read(arguments);
      } else {
        array.numbers = Converter<Span<Number>>::read(arguments);
      }
    }
    return arrays;
  }
};

template <>
constexpr std::tuple kFields<TypicalValues>{Field{"mean", &TypicalValues::mean}, Field{"count", &TypicalValues::count}};

void defineExpressions(Napi::Object exports) {
  defineKernel<evaluateRows>(exports, "evaluateRows");
  defineKernel<listTrueRows>(exports, "listTrueRows");
  defineKernel<splitMarkedRows>(exports, "splitMarkedRows");
  defineKernel<findLevels>(exports, "findLevels");
  defineKernel<recodeLevels>(exports, "recodeLevels");
  defineKernel<tallyColumn>(exports, "tallyColumn");
  defineKernel<selectRanks>(exports, "selectRanks");
  defineKernel<distinctValues>(exports, "distinctValues");
  defineKernel<learnRecurrence>(exports, "learnRecurrence");
  defineKernel<findTypicalValues>(exports, "findTypicalValues");
}

}  // namespace eigenstat::binding
