#pragma once

#include "core/genetics/scan.h"

namespace eigenstat::core::genetics {

/// Tests each variant as the last column of a least-squares fit of y, on the rows that have a call for it.
/// `residualLength` is that of the basis's last column.
void scanLinear(PackedBlock block, NullModel model, double residualLength, ConstVectorView y, ScanResults results,
                const Context& context);

}  // namespace eigenstat::core::genetics
