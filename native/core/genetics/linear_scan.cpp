// With Q the covariates' basis and e the residuals, a variant g needs only the cross-product of [Q g e] over its called
// rows. That of [Q e] is known for all rows, so the few missing ones are taken away from it; and its Cholesky factor
// holds the test. Where those subtractions would cancel, the variant is fitted from scratch, as lm would fit it.
#include "core/genetics/linear_scan.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/dense/vectors.h"
#include "core/design/product.h"
#include "core/genetics/downdater.h"
#include "core/genetics/table_product.h"
#include "core/stats/problem.h"
#include "core/stats/triangle_methods.h"

namespace eigenstat::core::genetics {
namespace {

constexpr Index kTestsPerTask = 32;

Test fitFromScratch(Variant variant, ConstMatrixView covariates, ConstVectorView y, const Context& context) {
  const CalledRows called(variant, covariates);
  const Vector response = called.pick(y);
  const Problem problem{Design(called.x), response, std::nullopt};
  const Solution solution = solveFromTriangle(problem.triangle(context), LmMethod::OrderedQr, kRankTolerance, context);
  Vector beta = solution.usersCoefficients();
  Vector residuals(response.size());
  multiplyDesign(problem.x, beta, residuals, context);
  addScaled(-1, response, residuals);
  const auto df = static_cast<double>(called.x.rows - solution.rank());
  Vector se(beta.size());
  solution.report(df > 0 ? norm(residuals) / std::sqrt(df) : kNaN, beta, se, std::nullopt);
  return {beta.back(), se.back(), df};
}

double sumOfSquares(const CallCounts& counts, const CodeValues& values) {
  const auto term = [&](Index count, Code code) { return static_cast<double>(count) * values[code] * values[code]; };
  return term(counts.two, kTwo) + term(counts.one, kOne) + term(counts.none, kNone);
}

/// Whether the chosen samples ascend and are at least half of all, so that masking the rest beats repacking.
bool areMostSamples(ConstIndexView chosen, Index samples) {
  return 2 * chosen.size >= samples &&
         std::adjacent_find(chosen.begin(), chosen.end(), std::greater_equal()) == chosen.end();
}

PackedBlock packAgain(PackedBlock block, ConstIndexView chosen, std::vector<std::uint8_t>& storage,
                      const Context& context) {
  const Index stride = bytesFor(chosen.size);
  storage.resize(block.variants() * stride);
  context.parallelRanges(block.variants(), kTestsPerTask, [&](Index first, Index count) {
    std::vector<std::uint8_t> part;
    block.segment(first, count).select(chosen, part);
    std::copy(part.begin(), part.end(), storage.begin() + first * stride);
  });
  return {storage, chosen.size};
}

}  // namespace

void scanLinear(PackedBlock block, NullModel model, double residualLength, ConstVectorView y, ScanResults results,
                const Context& given) {
  const Index variants = model.validate(block);
  results.validate(variants);
  expectSize(y, model.x.rows);
  expect(model.basis.cols > 0, "the residuals");
  expect(model.basis.transposed().hasContiguousColumns(), "a row-major basis");
  const Context context = given.sizedFor(productWork(block.samples, variants, model.basis.cols));
  std::vector<std::uint8_t> storage;
  if (model.samples && !areMostSamples(*model.samples, block.samples)) {
    block = packAgain(block, *model.samples, storage, context.quiet());
    model.samples.reset();
  }
  const SampleBasis basis(model.basis, residualLength, model.samples, block.samples);

  std::vector<CallCounts> counts(variants);
  std::vector<int> shifts(variants);
  context.part(0, 0.1).parallelRanges(variants, kTestsPerTask, [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      counts[j] = basis.counts(block[j]);
      shifts[j] = shiftOf(counts[j], model.hasIntercept);
    }
  });
  const TableProduct product(block, shifts, basis, context.part(0.1, 0.6));

  context.part(0.6, 1).parallelRanges(variants, kTestsPerTask, [&](Index first, Index count) {
    Downdater downdater(basis);
    const auto testOf = [&](Index j) {
      if (counts[j].isConstant()) return Test::none();
      context.checkpoint();
      product.column(j, downdater.dots());
      const double squares = sumOfSquares(counts[j], shiftedCounts(counts[j], model.hasIntercept));
      if (const auto quick = downdater.test(block[j], counts[j].called(), squares)) return *quick;
      std::vector<std::uint8_t> calls;
      return fitFromScratch(model.callsOfRows(block.segment(j, 1), calls)[0], model.x, y, context.serial());
    };
    for (Index j = first; j < first + count; ++j) results.record(j, counts[j].called(), testOf(j));
  });
}

}  // namespace eigenstat::core::genetics
