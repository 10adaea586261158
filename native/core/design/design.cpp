#include "core/design/design.h"

#include <limits>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"

namespace eigenstat::core {
namespace {

/// Fewer indicator columns than this are faster as dense ones. Keep it equal to the constant in
/// lib/models/least-squares/reduced-rows.ts.
constexpr Index kMinSparseColumns = 16;
constexpr Index kMaxColumns = std::numeric_limits<std::int32_t>::max();

/// Reads the parts of the terms in turn, and refuses one that does not lie within the arrays.
class TermReader {
 public:
  explicit TermReader(const DesignArrays& arrays) : arrays_(arrays) {}

  bool isDone() const { return next_ == arrays_.terms.size; }

  Term term() {
    Term term;
    for (Index count = number(); count > 0; --count) {
      const Part& added = term.parts.emplace_back(part());
      expect(added.width <= kMaxColumns / term.width, "fewer columns");
      term.width *= added.width;
      if (added.coding == Coding::Numbers) term.slots *= added.width;
    }
    return term;
  }

 private:
  Index number() {
    expect(!isDone() && arrays_.terms[next_] >= 0, "whole terms");
    return arrays_.terms[next_++];
  }

  Part part() {
    const Index kind = number();
    expect(kind <= static_cast<Index>(Coding::Table), "a known coding");
    Part part{static_cast<Coding>(kind), number(), number(), number(), {}};
    const bool hasEveryColumn = part.coding == Coding::Numbers || part.coding == Coding::None;
    expect(
        part.width > 0 && part.size > 0 && (part.coding == Coding::Table || part.width == part.size - !hasEveryColumn),
        "a width that suits the coding");
    if (part.coding == Coding::Numbers) {
      expect(part.source + part.size <= arrays_.numbers.cols, "columns of the numbers");
      return part;
    }
    requireCodes(part);
    if (part.coding != Coding::Table) return part;
    expect(part.size * part.width <= arrays_.tables.size - tableStart_, "a table for each part that needs one");
    part.table = {arrays_.tables.data + tableStart_, part.size, part.width};
    tableStart_ += part.size * part.width;
    return part;
  }

  void requireCodes(const Part& part) {
    const Index rows = arrays_.numbers.rows;
    if (rows == 0) return;
    expect(part.source < arrays_.codes.size / rows, "codes for each factor");
    if (part.source >= static_cast<Index>(largestCodes_.size())) largestCodes_.resize(part.source + 1, kUnknown);
    std::int32_t& known = largestCodes_[part.source];
    if (known == kUnknown) {
      std::int32_t largest = -1;
      for (const std::int32_t code : arrays_.codes.segment(part.source * rows, rows)) largest = std::max(largest, code);
      known = largest;
    }
    expect(known < part.size, "codes that are levels");
  }

  static constexpr std::int32_t kUnknown = -2;

  const DesignArrays& arrays_;
  Index next_ = 0;
  Index tableStart_ = 0;
  Indices largestCodes_;
};

template <class Cell>
void writeColumn(VectorView column, bool multiplies, const Cell& cell) {
  if (multiplies) {
    for (Index i = 0; i < column.size; ++i) column[i] *= cell(i);
  } else {
    for (Index i = 0; i < column.size; ++i) column[i] = cell(i);
  }
}

void writeContrast(const Part& part, const std::int32_t* codes, Index j, bool multiplies, VectorView column) {
  if (part.isIndicator()) {
    const auto level = static_cast<std::int32_t>(j + (part.coding == Coding::Treatment));
    return writeColumn(column, multiplies, [=](Index i) -> double { return codes[i] == level; });
  }
  writeColumn(column, multiplies, [&](Index i) { return part.contrast(std::max(codes[i], 0), j); });
}

void markMissing(const std::int32_t* codes, MatrixView block) {
  std::int32_t signs = 0;
  for (Index i = 0; i < block.rows; ++i) signs |= codes[i];
  for (Index i = 0; signs < 0 && i < block.rows; ++i) {
    if (codes[i] < 0) fill(block.middleRows(i, 1), kNaN);
  }
}

}  // namespace

double Part::contrast(Index level, Index column) const {
  switch (coding) {
    case Coding::Treatment:
      return level == column + 1;
    case Coding::Sum:
      return (level == column) - (level == size - 1);
    case Coding::Helmert:
      return level == column + 1 ? static_cast<double>(level) : 0 - static_cast<double>(level <= column);
    case Coding::Table:
      return table(level, column);
    default:
      return level == column;
  }
}

bool Term::isSparse() const {
  const auto suits = [](const Part& part) { return part.coding == Coding::Numbers || part.isIndicator(); };
  return width / slots >= kMinSparseColumns && std::all_of(parts.begin(), parts.end(), suits);
}

bool Term::hasNumbers() const {
  return std::any_of(parts.begin(), parts.end(), [](const Part& part) { return part.coding == Coding::Numbers; });
}

Design::Design(const DesignArrays& arrays) : rows(arrays.numbers.rows), numbers(arrays.numbers), codes_(arrays.codes) {
  for (TermReader reader(arrays); !reader.isDone();) add(reader.term());
}

Design::Design(ConstMatrixView x) : rows(x.rows), numbers(x) {
  if (x.cols > 0) add({{{Coding::Numbers, 0, x.cols, x.cols, {}}}, 0, x.cols, x.cols});
}

void Design::add(Term term) {
  expect(term.width <= kMaxColumns - cols, "fewer columns");
  term.first = cols;
  cols += term.width;
  Term* const last = terms.empty() ? nullptr : &terms.back();
  if (last && last->isPlainNumbers() && term.isPlainNumbers() &&
      last->parts[0].source + last->width == term.parts[0].source) {
    last->parts[0].size = last->parts[0].width = last->slots = last->width += term.width;
  } else {
    terms.push_back(std::move(term));
  }
}

void Design::read(Index first, MatrixView tile) const {
  for (const Term& term : terms) read(term, first, tile.middleCols(term.first, term.width));
}

void Design::read(const Term& term, Index first, MatrixView block) const {
  if (term.parts.empty()) return fill(block, 1);
  if (term.isPlainNumbers()) return copyTile(numbers.block(first, term.parts[0].source, block.rows, term.width), block);
  Index repeat = 1;
  for (const Part& part : term.parts) {
    const bool multiplies = &part != term.parts.data();
    for (Index c = 0; c < term.width; ++c) {
      const Index j = c / repeat % part.width;
      if (part.coding == Coding::Numbers) {
        writeColumn(block.col(c), multiplies, [&](Index i) { return numbers(first + i, part.source + j); });
      } else {
        writeContrast(part, codesOf(part, first), j, multiplies, block.col(c));
      }
    }
    if (part.coding != Coding::Numbers) markMissing(codesOf(part, first), block);
    repeat *= part.width;
  }
}

void Design::readSlot(const Term& term, Index slot, Index first, IndexView columns, VectorView values) const {
  std::fill(columns.begin(), columns.end(), static_cast<std::int32_t>(term.first));
  std::fill(values.begin(), values.end(), 1.0);
  std::int32_t repeat = 1;
  for (const Part& part : term.parts) {
    const auto width = static_cast<std::int32_t>(part.width);
    if (part.coding == Coding::Numbers) {
      const auto j = static_cast<std::int32_t>(slot % width);
      slot /= width;
      writeColumn(values, true, [&](Index i) { return numbers(first + i, part.source + j); });
      for (std::int32_t& column : columns) column = column < 0 ? -1 : column + j * repeat;
    } else {
      const std::int32_t* const codes = codesOf(part, first);
      const std::int32_t skipped = part.coding == Coding::Treatment;
      for (Index i = 0; i < columns.size; ++i) {
        const std::int32_t j = std::max(codes[i], -1) - skipped;
        columns[i] = columns[i] < 0 || j < 0 || j >= width ? -1 : columns[i] + j * repeat;
      }
      markMissing(codes, asColumn(values));
    }
    repeat *= width;
  }
}

}  // namespace eigenstat::core
