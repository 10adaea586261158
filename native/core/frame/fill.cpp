#include "core/frame/fill.h"

#include <array>
#include <cmath>
#include <limits>
#include <mutex>

#include "core/frame/missing.h"

namespace eigenstat::core {
namespace {

constexpr Index kRowsPerTask = 1 << 15;
/// A run of one column stays in the first-level cache while it is checked.
constexpr Index kRowsPerRun = 1024;

void expectLayout(Index dataRows, Index width, std::optional<ConstIndexView> rows, Index repeat, MatrixView block) {
  expectColumnMajor(block, rows ? rows->size : dataRows, block.cols);
  expect(width > 0 && repeat > 0, "a variable with columns");
}

/// The data's rows for one run, copied so that they stay as they were checked.
class RunRows {
 public:
  RunRows(ConstIndexView rows, Index dataRows) {
    std::uint32_t largest = 0;
    for (Index i = 0; i < rows.size; ++i) {
      rows_[i] = rows[i];
      largest = std::max(largest, static_cast<std::uint32_t>(rows_[i]));
    }
    expect(largest < dataRows && largest <= std::numeric_limits<std::int32_t>::max(), "rows of the data");
  }

  Index operator[](Index i) const { return rows_[i]; }

 private:
  std::array<std::int32_t, kRowsPerRun> rows_;
};

template <class Cell>
void writeColumn(VectorView column, Write write, const Cell& cell) {
  if (write == Write::Set) {
    for (Index i = 0; i < column.size; ++i) column[i] = cell(i);
  } else {
    for (Index i = 0; i < column.size; ++i) column[i] *= cell(i);
  }
}

Index firstNonFiniteRow(ConstMatrixView run) {
  Index first = run.rows;
  for (Index j = 0; j < run.cols; ++j) {
    if (surelyFinite(run.col(j))) continue;
    for (Index i = 0; i < first; ++i) {
      if (!std::isfinite(run(i, j))) first = i;
    }
  }
  return first;
}

/// Calls fillRun(first row, those rows of `block`), and gives the first row that is not finite, or −1.
template <class FillRun>
Index fillByRuns(MatrixView block, const Context& context, const FillRun& fillRun) {
  std::mutex mutex;
  Index firstFault = block.rows;
  context.sizedFor(passWork(block)).parallelRanges(block.rows, kRowsPerTask, [&](Index first, Index count) {
    for (Index start = first; start < first + count; start += kRowsPerRun) {
      const MatrixView run = block.middleRows(start, std::min(kRowsPerRun, first + count - start));
      fillRun(start, run);
      const Index fault = firstNonFiniteRow(run);
      if (fault == run.rows) continue;
      const std::lock_guard lock(mutex);
      firstFault = std::min(firstFault, start + fault);
    }
  });
  return firstFault == block.rows ? -1 : firstFault;
}

/// Column j of the contrasts, for levels at these places.
void writeContrast(const std::int32_t* places, std::int32_t j, std::int32_t lastPlace, Contrasts contrasts,
                   ConstMatrixView polynomials, Write write, VectorView column) {
  switch (contrasts) {
    case Contrasts::None:
      return writeColumn(column, write, [=](Index i) -> double { return places[i] == j; });
    case Contrasts::Treatment:
      return writeColumn(column, write, [=](Index i) -> double { return places[i] == j + 1; });
    case Contrasts::Sum:
      return writeColumn(column, write, [=](Index i) -> double { return (places[i] == j) - (places[i] == lastPlace); });
    case Contrasts::Helmert:
      return writeColumn(column, write,
                         [=](Index i) -> double { return (places[i] == j + 1) * (j + 1) - (places[i] <= j); });
    case Contrasts::Poly:
      return writeColumn(column, write, [=](Index i) { return polynomials(std::max(places[i], 0), j); });
  }
}

}  // namespace

void startDesign(MatrixView x, bool hasIntercept, const Context& context) {
  expectColumnMajor(x, x.rows, x.cols);
  if (x.empty() || !hasIntercept) return;
  context.sizedFor(passWork(x.leftCols(1))).parallelRanges(x.rows, kRowsPerTask, [&](Index first, Index count) {
    std::fill_n(x.at(first, 0), count, 1.0);
  });
}

Index fillNumbers(ConstMatrixView values, std::optional<ConstIndexView> rows, Index repeat, Write write,
                  MatrixView block, const Context& context) {
  expectColumnMajor(values, values.rows, values.cols);
  expectLayout(values.rows, values.cols, rows, repeat, block);
  return fillByRuns(block, context, [&](Index start, MatrixView run) {
    std::optional<RunRows> picked;
    if (rows) picked.emplace(rows->segment(start, run.rows), values.rows);
    for (Index c = 0; c < run.cols; ++c) {
      const double* source = values.at(0, c / repeat % values.cols);
      if (picked) {
        writeColumn(run.col(c), write, [&](Index i) { return source[(*picked)[i]]; });
      } else {
        writeColumn(run.col(c), write, [&](Index i) { return source[start + i]; });
      }
    }
  });
}

Index fillLevels(ConstIndexView codes, ConstIndexView positions, Index levels, Contrasts contrasts,
                 std::optional<ConstMatrixView> polynomials, std::optional<ConstIndexView> rows, Index repeat,
                 Write write, MatrixView block, const Context& context) {
  const Index width = contrasts == Contrasts::None ? levels : levels - 1;
  expectLayout(codes.size, width, rows, repeat, block);
  expect(levels <= std::numeric_limits<std::int32_t>::max(), "fewer levels");
  const ConstMatrixView table = polynomials.value_or(ConstMatrixView());
  if (contrasts == Contrasts::Poly) expectShape(table, levels, width);
  return fillByRuns(block, context, [&](Index start, MatrixView run) {
    std::optional<RunRows> picked;
    if (rows) picked.emplace(rows->segment(start, run.rows), codes.size);
    std::array<std::int32_t, kRowsPerRun> places;
    bool hasMissing = false;
    for (Index i = 0; i < run.rows; ++i) {
      const Index code = codes[picked ? (*picked)[i] : start + i];
      const std::int32_t place = code >= 0 && code < positions.size ? positions[code] : -1;
      places[i] = place < levels ? place : -1;
      hasMissing |= places[i] < 0;
    }
    for (Index c = 0; c < run.cols; ++c) {
      writeContrast(places.data(), static_cast<std::int32_t>(c / repeat % width), static_cast<std::int32_t>(levels - 1),
                    contrasts, table, write, run.col(c));
      if (!hasMissing) continue;
      for (Index i = 0; i < run.rows; ++i) {
        if (places[i] < 0) run(i, c) = std::numeric_limits<double>::quiet_NaN();
      }
    }
  });
}

}  // namespace eigenstat::core
