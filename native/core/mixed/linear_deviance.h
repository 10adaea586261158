#pragma once

#include "core/mixed/border.h"
#include "core/mixed/linear_rows.h"
#include "core/mixed/search.h"

namespace eigenstat::core::mixed {

/// The deviance or the REML criterion, with the coefficients and σ at their best for each Λ.
class LinearDeviance : public Objective {
 public:
  /// The rows must outlive it.
  LinearDeviance(const LinearRows& rows, const Context& context);

  double value(const Lambdas& lambdas, const Context& context) override;
  Slopes slopes(const Context& context) override;
  /// After Gilmour, Thompson and Cullis (1995).
  bool information(const std::vector<Direction>& directions, MatrixView information, const Context& context) override;
  bool leavesMean() const override;

  // The rest is for the last value, and in the units of the rows.

  /// What the penalised sum of squares is divided by.
  double degrees() const;
  double sigma() const;
  /// The spherical effects u, and then the coefficients of the sparse and of the dense columns.
  Vector solution(const Context& context) const;
  /// The coefficients' covariance is σ² · root · rootᵀ.
  Workspace root(const Context& context) const;
  /// For the sorted rows.
  Vector residuals(ConstVectorView solution, const Context& context) const;

 private:
  /// Whether the border's complement has a factor that kept enough digits.
  bool factorComplement(const Context& context);
  /// The same factor, from the residuals of each row, for a fit that is nearly exact.
  void factorResiduals(const Context& context);

  const LinearRows& rows_;
  /// The dense fixed columns. The border has the response after them.
  const Index denseCount_;
  System system_;
  std::optional<Border> border_;
  /// The lower triangular factor of the border's complement, and its inverse times the border's coefficients.
  const Workspace factor_;
  const Workspace whitened_;
};

}  // namespace eigenstat::core::mixed
