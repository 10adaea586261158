#pragma once

#include "core/mixed/laplace.h"

namespace eigenstat::core::mixed {

/// Gives R, where RRᵀ is β's block of twice the inverse Hessian of the deviance over β and the variance parameters. The
/// Hessian comes from differences of the gradient, so `laplace` is left elsewhere.
/// @param lambdas With orthogonal columns, as the search gives them.
/// @param factor The lower Cholesky factor of the information about β in the penalised least-squares problem. It sets
/// the directions of the differences. As in lme4, it stands in for the Hessian on the boundary, and where that is not
/// positive definite.
Workspace covarianceRoot(Laplace& laplace, const Lambdas& lambdas, const Vector& beta, ConstMatrixView factor,
                         const Context& context);

}  // namespace eigenstat::core::mixed
