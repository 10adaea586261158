#include "core/expressions/bases.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/runtime/platform/old_symbols.h"

namespace eigenstat::core {
namespace {

constexpr Index kMaxDegree = 100;

class Polynomials final : public Basis {
 public:
  Polynomials(ConstVectorView table, Index degree) {
    expectSize(table, 2 * degree + 1);
    alpha_.assign(table.begin(), table.begin() + degree);
    norm2_.assign(table.begin() + degree, table.end());
  }

  void evaluate(const double* x, MatrixView out) const override {
    for (Index k = 0; k < out.cols; ++k) {
      const double ratio = k == 0 ? 0 : norm2_[k] / norm2_[k - 1];
      const double alpha = alpha_[k];
      const VectorView next = out.col(k);
      for (Index i = 0; i < out.rows; ++i) {
        next[i] = (x[i] - alpha) * (k > 0 ? *out.at(i, k - 1) : 1) - ratio * (k > 1 ? *out.at(i, k - 2) : 1);
      }
    }
    for (Index k = 0; k < out.cols; ++k) {
      const double norm = std::sqrt(norm2_[k + 1]);
      for (double& value : out.col(k)) value /= norm;
    }
  }

 private:
  Vector alpha_;
  Vector norm2_;
};

/// By the recurrence of Cox and de Boor.
class BSplines : public Basis {
 public:
  /// The basis has `constraints` fewer columns than there are splines, and one fewer again without an intercept.
  BSplines(ConstVectorView table, Index width, Index constraints) {
    const Vector given(table.begin(), table.end());
    expect(given.size() >= 3 && given[0] >= 1 && given[0] <= kMaxDegree, "a degree and two boundary knots");
    degree_ = static_cast<Index>(given[0]);
    lower_ = given[1];
    upper_ = given.back();
    const auto isOutOfOrder = [](double a, double b) { return !(a <= b); };
    expect(lower_ < upper_ && std::adjacent_find(given.begin() + 1, given.end(), isOutOfOrder) == given.end(),
           "ascending knots");
    knots_.assign(degree_, lower_);
    knots_.insert(knots_.end(), given.begin() + 1, given.end());
    knots_.insert(knots_.end(), degree_, upper_);
    first_ = std::upper_bound(knots_.begin(), knots_.end(), lower_) - knots_.begin() - 1;
    last_ = std::lower_bound(knots_.begin(), knots_.end(), upper_) - knots_.begin() - 1;
    count_ = table.size - 2 + degree_;
    dropped_ = count_ - constraints - width;
    expect(dropped_ == 0 || dropped_ == 1, "a column for each spline");
  }

  void evaluate(const double* x, MatrixView out) const final {
    Vector row(count_);
    Vector local(degree_ + 1);
    for (Index i = 0; i < out.rows; ++i) {
      const bool isMissing = std::isnan(x[i]);
      std::fill(row.begin(), row.end(), isMissing ? x[i] : 0);
      if (!isMissing) fillRow(x[i], local, row);
      for (Index j = 0; j < out.cols; ++j) out(i, j) = row[count_ - out.cols + j];
    }
  }

 protected:
  virtual void fillRow(double x, Vector& local, Vector& row) const { add(x, 0, 1, local, row); }

  /// Adds the splines' values or derivatives at x, times `weight`, to `row`. `local` is scratch space.
  void add(double x, Index derivative, double weight, Vector& local, Vector& row) const {
    const double* const knots = knots_.data();
    const Index interval = std::upper_bound(knots + first_ + 1, knots + last_ + 1, x) - knots - 1;
    local[0] = 1;
    for (Index degree = 1; degree <= degree_; ++degree) {
      const bool differentiates = degree > degree_ - derivative;
      const double slope = static_cast<double>(degree);
      double carried = 0;
      for (Index k = 0; k < degree; ++k) {
        const double from = knots[interval + k + 1 - degree];
        const double to = knots[interval + k + 1];
        const double share = local[k] / (to - from);
        local[k] = carried + share * (differentiates ? -slope : to - x);
        carried = share * (differentiates ? slope : x - from);
      }
      local[degree] = carried;
    }
    for (Index k = 0; k <= degree_; ++k) row[interval - degree_ + k] += weight * local[k];
  }

  Index degree_;
  Index count_;
  Index dropped_;
  double lower_;
  double upper_;

 private:
  Vector knots_;
  /// The intervals at the two ends that are not empty.
  Index first_;
  Index last_;
};

/// Natural cubic splines: B-splines rotated so that all but two have no curvature at the boundary. Those are dropped.
class NaturalSplines final : public BSplines {
 public:
  NaturalSplines(ConstVectorView table, Index width) : BSplines(table, width, 2) {
    expect(degree_ == 3, "cubic splines");
    lowerReflector_ = reflectorOf(curvatureAt(lower_), dropped_);
    Vector curvature = curvatureAt(upper_);
    reflect(lowerReflector_, curvature);
    upperReflector_ = reflectorOf(curvature, dropped_ + 1);
  }

 private:
  void fillRow(double x, Vector& local, Vector& row) const override {
    const double inside = std::clamp(x, lower_, upper_);
    add(inside, 0, 1, local, row);
    if (inside != x) add(inside, 1, x - inside, local, row);
    reflect(lowerReflector_, row);
    reflect(upperReflector_, row);
  }

  Vector curvatureAt(double x) const {
    Vector row(count_);
    Vector local(degree_ + 1);
    add(x, 2, 1, local, row);
    return row;
  }

  /// Householder's vector, of length √2, that clears `column` below `pivot`. Its sign is the usual, stable one.
  static Vector reflectorOf(Vector column, Index pivot) {
    std::fill_n(column.begin(), pivot, 0);
    double norm = 0;
    for (const double value : column) norm = std::hypot(norm, value);
    column[pivot] += column[pivot] < 0 ? -norm : norm;
    const double scale = std::sqrt(norm) * std::sqrt(std::abs(column[pivot]));
    for (double& value : column) value /= scale;
    return column;
  }

  static void reflect(const Vector& reflector, Vector& row) {
    const double product = std::inner_product(row.begin(), row.end(), reflector.begin(), 0.0);
    for (std::size_t j = 0; j < row.size(); ++j) row[j] -= product * reflector[j];
  }

  Vector lowerReflector_;
  Vector upperReflector_;
};

}  // namespace

std::unique_ptr<Basis> makeBasis(Operation operation, ConstVectorView table, Index width) {
  expect(width >= 1, "a basis with a column");
  if (operation == Operation::Polynomials) return std::make_unique<Polynomials>(table, width);
  if (operation == Operation::BSplines) return std::make_unique<BSplines>(table, width, 0);
  return std::make_unique<NaturalSplines>(table, width);
}

}  // namespace eigenstat::core
