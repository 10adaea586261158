#pragma once

#include <optional>

#include "core/runtime/context.h"

namespace eigenstat::core {

struct TypicalValues {
  double mean;
  /// How many values are distinct; −1 where there was no room for them.
  Index count;
};

/// Summarises the values that are not missing, in `rows` if given. The distinct ones go to the start of `distinct`,
/// ascending; the search for them ends as soon as they do not fit.
TypicalValues findTypicalValues(ConstVectorView values, std::optional<ConstIndexView> rows, VectorView distinct,
                                const Context& context);

}  // namespace eigenstat::core
