#pragma once

#include "core/mixed/laplace.h"

namespace eigenstat::core::mixed {

/// Gives R, where RRᵀ is β's block of twice the inverse Hessian of the deviance over β and the variance parameters. The
/// Hessian comes from differences of the gradient, so `laplace` is left elsewhere.
/// @param factor The lower Cholesky factor of an approximate information about β. It sets the directions of the
/// differences, and it stands in for a Hessian that is not positive definite.
Workspace covarianceRoot(Laplace& laplace, const Lambdas& lambdas, const Vector& beta, ConstMatrixView factor,
                         const Context& context);

}  // namespace eigenstat::core::mixed
