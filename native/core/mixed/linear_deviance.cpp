#include "core/mixed/linear_deviance.h"

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/tall_qr.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {

using sparse::sizeOf;

LinearDeviance::LinearDeviance(const LinearRows& rows, const Context& context)
    : rows_(rows),
      denseCount_(rows.dense.rows - 1),
      system_(rows.effects, rows.fixed, context),
      factor_(denseCount_ + 1, denseCount_ + 1),
      whitened_(denseCount_ + 1, system_.size) {
  system_.setWeights(rows.weights, context);
  border_.emplace(system_, rows.dense, context);
  work = system_.work() + 3 * productWork(system_.size + factor_.rows / 3, factor_.rows, factor_.rows + 10);
}

double LinearDeviance::degrees() const {
  return static_cast<double>(rows_.observations - (rows_.reml ? rows_.rank() : 0));
}

double LinearDeviance::sigma() const { return factor_(denseCount_, denseCount_) / std::sqrt(degrees()); }

bool LinearDeviance::factorComplement(const Context& context) {
  copyTile(border_->complement, factor_);
  if (factorCholesky(factor_, context)) return false;
  for (Index j = 0; j <= denseCount_; ++j) {
    // The deviance multiplies the rounding of the last pivot by the number of rows.
    const double maxLoss = j < denseCount_ ? 1e7 : std::clamp(2e7 / degrees(), 200.0, 1e5);
    if (factor_(j, j) * factor_(j, j) * maxLoss < border_->crossProduct(j, j)) return false;
  }
  return true;
}

void LinearDeviance::factorResiduals(const Context& context) {
  const Index rows = rows_.effects.rows;
  work = std::max(work, productWork(rows, factor_.cols, factor_.cols + 10));
  const ConstMatrixView spherical = border_->coefficients;
  const MatrixView effects = whitened_;
  copyTile(spherical, effects);
  rows_.effects.scale(system_.lambdas, false, effects, context);
  // The penalty is a row for each effect.
  const auto read = [&](Index first, MatrixView tile) {
    const Index count = std::clamp<Index>(rows - first, 0, tile.rows);
    if (count < tile.rows) {
      copyTile(spherical.middleCols(first + count - rows, tile.rows - count).transposed(), tile.corner(count, 0));
    }
    if (count == 0) return;
    const Workspace residuals(tile.cols, count);
    copyTile(rows_.dense.middleCols(first, count), residuals);
    system_.subtractProduct(effects, first, residuals);
    for (Index i = 0; i < count; ++i) {
      const double root = std::sqrt(rows_.weights[first + i]);
      for (Index j = 0; j < tile.cols; ++j) tile(i, j) = root * residuals(j, i);
    }
  };
  copyTile(tallTriangle({rows + rows_.effects.size, factor_.cols, read}, context).transposed(), factor_);
  for (Index j = 0; j <= denseCount_; ++j) {
    if (factor_(j, j) < 0) multiplyBy(-1, factor_.col(j));
  }
}

double LinearDeviance::value(const Lambdas& lambdas, const Context& context) {
  constexpr double kTwoPi = 6.283185307179586477;
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (!system_.factor(lambdas, context)) return kInfinity;
  border_->reduce(context);
  if (!factorComplement(context)) factorResiduals(context);
  double sum = system_.logDeterminant() + rows_.constant;
  if (rows_.reml) {
    sum += system_.fixedLogDeterminant();
    for (Index j = 0; j < denseCount_; ++j) sum += 2 * std::log(factor_(j, j));
  }
  sum += degrees() * (1 + std::log(kTwoPi) + 2 * std::log(sigma() / rows_.scale));
  return std::isfinite(sum) ? sum : kInfinity;
}

Slopes LinearDeviance::slopes(const Context& context) {
  system_.invert(context, rows_.reml);
  const Index count = factor_.rows;
  const Workspace inverse(count, count);
  setIdentity(inverse);
  solveTriangular(factor_, Triangle::Lower, Diagonal::Stored, inverse, context);
  multiply(inverse, border_->coefficients, whitened_, context);

  // The last row is u over the root of the penalised sum of squares. The others add the coefficients' uncertainty.
  Slopes slopes{{}, system_.explained()};
  for (Index t = 0; t < sizeOf(slopes.explained); ++t) {
    const RandomTerm& term = rows_.effects.terms[t];
    const Grouping& grouping = rows_.effects.groupings[term.grouping];
    const Index k = term.width;
    Vector gradient(k * k);
    Vector sums(count);
    for (Index j = 0; j < k; ++j) {
      for (Index i = j; i < k; ++i) {
        std::fill(sums.begin(), sums.end(), 0.0);
        for (Index l = 0; l < grouping.levels; ++l) {
          const double* const own = whitened_.at(0, grouping.effectOf(l) + term.first);
          for (Index c = rows_.reml ? 0 : denseCount_; c < count; ++c)
            sums[c] += own[i * count + c] * own[j * count + c];
        }
        double& explained = slopes.explained[t][j * k + i];
        for (Index c = 0; c < denseCount_; ++c) explained -= sums[c];
        slopes.explained[t][i * k + j] = explained;
        gradient[j * k + i] = gradient[i * k + j] = explained - degrees() * sums[denseCount_];
      }
    }
    slopes.gradient.push_back(std::move(gradient));
  }
  return slopes;
}

bool LinearDeviance::information(const std::vector<Direction>& directions, MatrixView information,
                                 const Context& context) {
  const Index count = sizeOf(directions);
  const Workspace changes(count, system_.size);
  fill(changes, 0);
  for (Index a = 0; a < count; ++a) {
    const RandomTerm& term = rows_.effects.terms[directions[a].term];
    const Grouping& grouping = rows_.effects.groupings[term.grouping];
    for (Index cell = 0; cell < term.width * term.width; ++cell) {
      const double factor = directions[a].relative[cell];
      const Index to = term.first + cell % term.width, from = term.first + cell / term.width;
      for (Index l = 0; factor != 0 && l < grouping.levels; ++l) {
        changes(a, grouping.effectOf(l) + to) += factor * whitened_(denseCount_, grouping.effectOf(l) + from);
      }
    }
  }
  const Workspace explained = copyOf(changes, context);
  system_.solve(explained, context);
  for (Index j = 0; j < count * system_.size; ++j) explained.data[j] = changes.data[j] - explained.data[j];
  multiply(changes, explained.transposed(), information, context);
  const Workspace shared(count, whitened_.rows);
  multiply(changes, whitened_.transposed(), shared, context);
  updateByProduct(shared, shared.transposed(), information, Update::Subtract, context);
  for (Index j = 0; j < count; ++j) multiplyBy(degrees(), information.col(j));
  return true;
}

bool LinearDeviance::leavesMean() const {
  for (const Grouping& grouping : rows_.effects.groupings) {
    for (Index j = 0; j < grouping.width; ++j) {
      double sum = 0, squares = 0;
      for (Index l = 0; l < grouping.levels; ++l) {
        const double effect = whitened_(denseCount_, grouping.effectOf(l) + j);
        sum += effect;
        squares += effect * effect;
      }
      if (sum * sum > std::min(9.0, static_cast<double>(grouping.levels) / 2) * squares) return true;
    }
  }
  return false;
}

Vector LinearDeviance::solution(const Context& context) const {
  Vector all(system_.size + denseCount_);
  const VectorView beta = VectorView(all).from(system_.size);
  for (Index j = 0; j < denseCount_; ++j) beta[j] = factor_(denseCount_, j);
  solveTriangular(factor_.block(0, 0, denseCount_, denseCount_).transposed(), Triangle::Upper, Diagonal::Stored,
                  asColumn(beta), context);
  for (Index j = 0; j < system_.size; ++j) {
    const ConstVectorView own = border_->coefficients.col(j);
    all[j] = own[denseCount_] - (denseCount_ > 0 ? dotOf(denseCount_, own.data, beta.data) : 0);
  }
  return all;
}

Workspace LinearDeviance::root(const Context& context) const {
  const Index sparseCount = rows_.fixed.count;
  const Index rank = rows_.rank();
  const Workspace lower(rank, rank);
  fill(lower, 0);
  const MatrixView ofSparse = lower.block(0, 0, sparseCount, sparseCount);
  copyTile(system_.fixedFactor(), ofSparse);
  multiply(border_->coefficients.block(0, rows_.effects.size, denseCount_, sparseCount), ofSparse,
           lower.block(sparseCount, 0, denseCount_, sparseCount), context);
  copyTile(factor_.block(0, 0, denseCount_, denseCount_), lower.corner(sparseCount, sparseCount));
  Workspace inverse(rank, rank);
  invertLower(lower, Diagonal::Stored, identityOrder(rank), inverse, context);
  return copyOf(inverse.transposed(), context);
}

Vector LinearDeviance::residuals(ConstVectorView solution, const Context& context) const {
  Vector effects(solution.data, solution.data + system_.size);
  rows_.effects.scale(system_.lambdas, false, effects);
  Vector values = sparse::filled<double>(rows_.effects.rows);
  forPieces(sizeOf(values), passWork(rows_.dense), context, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) {
      const double* const row = rows_.dense.at(0, i);
      values[i] = row[denseCount_] - (denseCount_ > 0 ? dotOf(denseCount_, row, &solution[system_.size]) : 0);
    }
    system_.subtractProduct({effects.data(), 1, system_.size}, first, {&values[first], 1, end - first});
  });
  return values;
}

}  // namespace eigenstat::core::mixed
