#pragma once

#include "core/design/design.h"
#include "core/sparse/compressed.h"

namespace eigenstat::core::penalized {

/// Whether a term's columns are smaller and quicker as lists of entries.
bool isMostlyZero(const Term& term);

/// The transpose of the columns of such terms, side by side. A row's entries may come in any order.
sparse::Compressed sparseRows(const Design& design, const std::vector<Term>& terms, const Context& context);

}  // namespace eigenstat::core::penalized
