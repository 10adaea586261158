#include "core/tensor/reduce_axes.h"

#include "core/array/fold_lines.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/tensor/strided_copy.h"

namespace eigenstat::core {

using namespace folds;

namespace {

/// Reduces each column of a matrix.
using ColumnReducer = std::function<void(ConstMatrixView, VectorView, const Context&)>;

constexpr Index kPanelCells = 1 << 15;
constexpr Index kMinPanelsToShare = 8;

/// `count` lines that start `stride` apart, as the columns of a matrix: in place, or in `spare` where a line has
/// several axes.
ConstMatrixView asColumns(const double* first, const Axes& line, Index count, Index stride, Workspace& spare,
                          const Context& context) {
  const Index length = line.count();
  if (line.rank() <= 1) return {first, length, count, length == 1 ? 1 : line[0].from, stride};
  if (spare.cols < count) spare = Workspace(length, count);
  // The copy keeps whichever direction is contiguous.
  const bool byRows = stride == 1;
  Axes axes;
  if (byRows) axes.append({count, 1, 1});
  for (const Axis& axis : line) axes.append({axis.size, axis.from, axis.to * (byRows ? count : 1)});
  if (!byRows) axes.append({count, stride, length});
  copyAlong(axes, first, spare.data, context);
  return {spare.data, length, count, byRows ? count : 1, byRows ? 1 : length};
}

/// Hands the lines to `reduce` in panels that run along one of the axes that are kept.
void reduceLines(const ConstTensorView& a, Index reducedAxes, VectorView results, const ColumnReducer& reduce,
                 const Context& context) {
  expect(reducedAxes >= 0 && reducedAxes <= a.rank, "no more reduced axes than axes");
  const Axes line = axesOf(a, 0, static_cast<int>(reducedAxes));
  Axes others = axesOf(a, static_cast<int>(reducedAxes), a.rank);
  expectSize(results, others.count());

  const Index length = line.count();
  const bool isFirstLong = others[0].size >= (others[0].from == 1 ? kLanes : kTileCols);
  const Axis across = others.take(isFirstLong ? 0 : others.longest());
  const Index minWidth = across.from != 1 ? kLanes : line.rank() > 1 ? 8 * kLanes : kTileCols;
  const Index width = std::min(across.size, roundUp(std::max(kPanelCells / length, minWidth), kLanes));
  const Index pieces = ceilDiv(across.size, width);
  const Index repeats = others.count();
  const Index panels = pieces * repeats;
  // Visit the panels in memory order.
  const bool piecesFirst = across.to == 1;

  const bool sharesPanels = panels >= kMinPanelsToShare;
  const Context outer = sharesPanels ? context.sizedFor(passWork({a.data, a.count(), 1}) / 2) : context.serial();
  const Context inner = sharesPanels ? context.serial() : context.quiet();
  const Index perTask = sharesPanels ? std::min(ceilDiv(kCellsPerTask, length * width), panels / 4) : panels;
  outer.parallelRanges(panels, perTask, [&](Index first, Index count) {
    Workspace spare;
    Vector apart(across.to > 1 ? width : 0);
    for (Index panel = first; panel < first + count; ++panel) {
      const Index col = (piecesFirst ? panel % pieces : panel / repeats) * width;
      const Index cols = std::min(width, across.size - col);
      const Offsets at = others.after(piecesFirst ? panel / pieces : panel % repeats);
      double* const out = results.data + at.to + col * across.to;
      reduce(asColumns(a.data + at.from + col * across.from, line, cols, across.from, spare, inner),
             {apart.empty() ? out : apart.data(), cols}, inner);
      if (apart.empty()) continue;
      for (Index j = 0; j < cols; ++j) out[j * across.to] = apart[j];
    }
  });
}

/// Sums the columns of a panel whose rows are contiguous, reading it once in the order of memory and with nothing to
/// merge. False where the panel is not of that kind, or a sum is not finite and so may need scaling.
bool sumAcross(ConstMatrixView a, VectorView out) {
  constexpr Index kRowsAtOnce = 4;
  // The prefetch distance. The hardware does not predict reads that jump between short rows.
  const Index ahead = 2 * kRowsAtOnce * a.rowStride;
  if (a.colStride != 1 || a.cols < kLanes || a.cols > kTileCols || a.rows > kTileRows) return false;
  const Index packets = ceilDiv(a.cols, kLanes);
  // The last packet moves back to overlap the one before, and so repeats some columns.
  const auto colOf = [&](Index p) { return std::min(p * kLanes, a.cols - kLanes); };
  DoubleDouble sums[kTileCols / kLanes];
  for (Index p = 0; p < packets; ++p) sums[p].high = load(a.at(0, colOf(p)));
  const auto addRows = [&](Index first, auto count) {
    for (Index p = 0; p < packets; ++p) {
      DoubleDouble sum = sums[p];
      for (Index i = 0; i < count; ++i) {
        const double* const cells = a.at(first + i, colOf(p));
        platform::prefetch(cells + ahead);
        const DoubleDouble step = DoubleDouble::sum(sum.high, load(cells));
        sum = {step.high, sum.low + step.low};
      }
      sums[p] = sum;
    }
  };
  Index row = 1;
  for (; row + kRowsAtOnce <= a.rows; row += kRowsAtOnce) addRows(row, std::integral_constant<Index, kRowsAtOnce>());
  addRows(row, a.rows - row);
  for (Index p = 0; p < packets; ++p) {
    const auto& [high, low] = sums[p];
    store(out.data + colOf(p), pselect(isZero(low), high, high + low));
  }
  return std::all_of(out.begin(), out.end(), [](double sum) { return std::isfinite(sum); });
}

/// FirstLeast, and the first row that is NaN.
struct FirstLeastOrMissing {
  struct Result {
    FirstLeast::Result least;
    double missingRow;
  };

  static FirstLeastOrMissing start() { return {FirstLeast::start(), broadcast(kInfinite)}; }

  void add(Packet x, Packet rows, const Parameters& given) {
    merge({{x * given.scale, rows}, pselect(isPresent(x), broadcast(kInfinite), rows)});
  }

  void merge(const FirstLeastOrMissing& other) {
    least.merge(other.least);
    missingRow = simd::pmin(missingRow, other.missingRow);
  }

  FirstLeast least;
  Packet missingRow;
};

}  // namespace

void reduceAxes(Reduction reduction, ConstTensorView a, Index reducedAxes, VectorView results, const Context& context) {
  const auto reduce = [reduction](ConstMatrixView columns, VectorView out, const Context& step) {
    if (reduction != Reduction::Sum || !sumAcross(columns, out)) reduceColumns(reduction, columns, false, out, step);
  };
  reduceLines(a, reducedAxes, results, reduce, context);
}

void findAxisExtremes(Extreme extreme, ConstTensorView a, VectorView positions, const Context& context) {
  const double sign = extreme == Extreme::Min ? 1 : -1;
  const auto find = [sign](ConstMatrixView columns, VectorView out, const Context& step) {
    for (const auto& found : foldLines<FirstLeastOrMissing>(Lines::columnsOf(columns), sign, 0.0, step))
      *out.data++ = std::isinf(found.missingRow) ? found.least.row : found.missingRow;
  };
  reduceLines(a, 1, positions, find, context);
}

}  // namespace eigenstat::core
