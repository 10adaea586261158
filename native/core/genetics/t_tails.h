#pragma once

namespace eigenstat::core::genetics {

/// log P(|T| > |t|), as StudentT gives it, but several times quicker for the many degrees of freedom of a scan.
double logTTails(double t, double df);

}  // namespace eigenstat::core::genetics
