#include "core/likelihood/multinomial.h"

#include <cmath>
#include <memory>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/likelihood/weighted_grams.h"
#include "core/runtime/simd.h"

namespace eigenstat::core {

using namespace simd;

namespace {

constexpr Index kRows = WorkingTile::kRows;
constexpr Index kRowsPerTask = 4096;
/// As MAX_CLASSES in lib/models/classes/response.ts.
constexpr Index kMaxClasses = 1000;
/// The number of pairs of classes whose weights are computed at a time.
constexpr Index kPairsAtOnce = 192;
/// A smaller probability counts as 0, so that the product of two is not subnormal, which would be slow.
constexpr double kMinLogOdds = -300;

/// One thread's pass over its tiles. The sums are the log-likelihood, the gradient, and a cross-product for each pair
/// of classes. Rows past a tile's end have no counts, and so add nothing.
class MultinomialPass {
 public:
  MultinomialPass(const ClassRows& rows, ConstMatrixView parameters, const WeightedGrams& grams)
      : rows_(rows),
        parameters_(parameters),
        grams_(grams),
        classes_(parameters.cols + 1),
        eta_(kRows, classes_),
        counts_(kRows, classes_),
        shares_(kRows, classes_),
        complements_(kRows, classes_),
        pairWeights_(kRows, std::min(kPairsAtOnce, classes_ * parameters.cols / 2)),
        scratch_(kRows, grams.scratchCols()) {}

  void add(const WorkingTile& tile, VectorView sums, const Context& context) {
    predict(tile, context);
    count(tile);
    Packet logLikelihood = broadcast(0);
    for (Index i = 0; i < tile.rows; i += kLanes) logLikelihood += differentiate(i);
    sums[0] += sumOf(logLikelihood);
    const MatrixView gradient(sums.data + 1, parameters_.rows, parameters_.cols);
    tile.addTransposed(counts_.block(0, 1, tile.rows, classes_ - 1), gradient, context);
    addInformation(tile, sums.from(1 + gradient.rows * gradient.cols), context);
  }

 private:
  void predict(const WorkingTile& tile, const Context& context) {
    fill(eta_.leftCols(tile.rows < kRows ? classes_ : 1), 0);
    tile.multiply(parameters_, eta_.block(0, 1, tile.rows, classes_ - 1), context);
    if (!rows_.offset) return;
    const bool isShared = rows_.offset->cols == 1;
    for (Index k = isShared; k < classes_; ++k)
      addScaled(1, rows_.offset->col(isShared ? 0 : k).segment(tile.first, tile.rows), eta_.col(k).head(tile.rows));
  }

  void count(const WorkingTile& tile) {
    fill(counts_, 0);
    if (!rows_.hasCounts()) {
      for (Index i = 0; i < tile.rows; ++i)
        counts_(i, static_cast<Index>(rows_.y(tile.first + i, 0))) = rows_.weight(tile.first + i);
      return;
    }
    for (Index k = 0; k < classes_; ++k) {
      for (Index i = 0; i < tile.rows; ++i) counts_(i, k) = rows_.y(tile.first + i, k) * rows_.weight(tile.first + i);
    }
  }

  /// For a packet of rows: gives their log-likelihoods, and turns their counts into residuals. The likeliest class is
  /// kept apart from the rest, so that 1 − p and log p keep their digits where p is near 1.
  Packet differentiate(Index i) {
    const Packet zero = broadcast(0);
    const Packet one = broadcast(1);
    const Packet least = broadcast(kMinLogOdds);
    Packet largest = load(eta_.at(i, 0));
    for (Index k = 1; k < classes_; ++k) largest = pmax(largest, load(eta_.at(i, k)));
    Packet rest = zero;
    Packet ties = broadcast(-1);
    Packet total = zero;
    Packet logLikelihood = zero;
    for (Index k = 0; k < classes_; ++k) {
      const Packet gap = load(eta_.at(i, k)) - largest;
      const Packet odds = pselect(pcmp_lt(least, gap), pexp<Packet>(pmax(gap, least)), zero);
      const Packet isLargest = pcmp_eq(gap, zero);
      store(shares_.at(i, k), odds);
      rest += pselect(isLargest, zero, odds);
      ties += pand(isLargest, one);
      total += load(counts_.at(i, k));
      logLikelihood += load(counts_.at(i, k)) * gap;
    }
    rest += ties;
    const Packet sum = one + rest;
    const Packet inverse = one / sum;
    for (Index k = 0; k < classes_; ++k) {
      const Packet odds = load(shares_.at(i, k));
      const Packet share = odds * inverse;
      const Packet complement = pselect(pcmp_eq(odds, one), rest, sum - odds) * inverse;
      const Packet count = load(counts_.at(i, k));
      store(shares_.at(i, k), share);
      store(complements_.at(i, k), complement);
      store(counts_.at(i, k), count * complement - (total - count) * share);
    }
    store(totals_ + i, total);
    // The second term restores what adding 1 rounded away.
    return logLikelihood - total * (plog<Packet>(sum) + (rest - (sum - one)) * inverse);
  }

  void addInformation(const WorkingTile& tile, VectorView sums, const Context& context) {
    Index done = 0;
    Index held = 0;
    for (Index k = 1; k < classes_; ++k) {
      for (Index l = 1; l <= k; ++l) {
        const double* const other = l == k ? complements_.at(0, k) : shares_.at(0, l);
        for (Index i = 0; i < tile.rows; i += kLanes)
          store(pairWeights_.at(i, held), load(totals_ + i) * load(shares_.at(i, k)) * load(other + i));
        if (++held < pairWeights_.cols && l < classes_ - 1) continue;
        grams_.add(tile, pairWeights_.block(0, 0, tile.rows, held), done, scratch_, sums, context);
        done += std::exchange(held, 0);
      }
    }
  }

  const ClassRows& rows_;
  const ConstMatrixView parameters_;
  const WeightedGrams& grams_;
  const Index classes_;
  const Workspace eta_;
  const Workspace counts_;
  const Workspace shares_;
  const Workspace complements_;
  const Workspace pairWeights_;
  const Workspace scratch_;
  double totals_[kRows];
};

}  // namespace

double evaluateMultinomial(DesignArrays arrays, ConstMatrixView basis, Index classes, ClassRows rows,
                           ConstVectorView parameters, VectorView gradient, MatrixView information,
                           const Context& context) {
  const WorkingDesign design(arrays, basis);
  const Index p = design.cols;
  expect(classes <= kMaxClasses, "fewer classes");
  rows.validate(design.rows, classes);
  const Index others = classes - 1;
  expectSize(parameters, others * p);
  expectSize(gradient, parameters.size);
  expectColumnMajor(information, parameters.size, parameters.size);

  const WeightedGrams grams(design, others * (others + 1) / 2);
  const auto newVisitor = [&]() -> TileVisitor {
    const auto pass = std::make_shared<MultinomialPass>(rows, ConstMatrixView(parameters.data, p, others), grams);
    return [pass](const WorkingTile& tile, VectorView sums, const Context& inner) { pass->add(tile, sums, inner); };
  };
  const Workspace sums = sumOverTiles(design, 1 + parameters.size + grams.size(), newVisitor, context);
  std::copy_n(sums.data + 1, gradient.size, gradient.data);
  for (Index k = 0, pair = 0; k < others; ++k) {
    for (Index l = 0; l <= k; ++l, ++pair)
      grams.write(sums.col(0).from(1 + gradient.size), pair, l == k ? 1 : -1, information.block(k * p, l * p, p, p));
  }
  return sums(0, 0);
}

void multinomialProbabilities(MatrixView values, const Context& context) {
  expect(values.cols > 0, "at least one class");
  context.sizedFor(8 * passWork(values)).parallelRanges(values.rows, kRowsPerTask, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) {
      double largest = values(i, 0);
      for (Index k = 1; k < values.cols; ++k) largest = std::max(largest, values(i, k));
      double sum = 0;
      for (Index k = 0; k < values.cols; ++k)
        sum += values(i, k) = values(i, k) == largest ? 1 : std::exp(values(i, k) - largest);
      for (Index k = 0; k < values.cols; ++k) values(i, k) /= sum;
    }
  });
}

void multinomialResiduals(ClassRows rows, MatrixView values, const Context& context) {
  rows.validate(values.rows, values.cols);
  context.sizedFor(passWork(values)).parallelRanges(values.rows, kRowsPerTask, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) {
      const auto countOf = [&](Index k) -> double {
        return rows.hasCounts() ? rows.y(i, k) : rows.y(i, 0) == static_cast<double>(k);
      };
      double total = 0;
      for (Index k = 0; k < values.cols; ++k) total += countOf(k);
      for (Index k = 0; k < values.cols; ++k) values(i, k) = countOf(k) - total * values(i, k);
    }
  });
}

}  // namespace eigenstat::core
