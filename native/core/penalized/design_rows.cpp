#include "core/penalized/design_rows.h"

#include <limits>
#include <numeric>

namespace eigenstat::core::penalized {
namespace {

constexpr Index kTileRows = 512;

/// One slot of a term, which gives a row a single cell. A factor with sum contrasts is read as its levels.
struct Slot {
  const Term* term;
  Term asIndicators;
  Index number;
  /// The position of the term's columns among the sparse columns.
  Index first;
  bool hasSums;
};

/// Calls visit(column, value) for the columns that a cell of the levels stands for, from part `k` on.
template <class Visit>
void spread(const Term& term, std::size_t k, Index cell, Index column, Index repeat, double value, const Visit& visit) {
  if (k == term.parts.size()) return visit(column, value);
  const Part& part = term.parts[k];
  const Index size = part.coding == Coding::Sum ? part.size : part.width;
  const Index level = cell % size;
  const bool isLast = level == part.width;
  for (Index j = isLast ? 0 : level; j < (isLast ? part.width : level + 1); ++j) {
    spread(term, k + 1, cell / size, column + j * repeat, repeat * part.width, isLast ? -value : value, visit);
  }
}

std::vector<Slot> slotsOf(const std::vector<Term>& terms) {
  std::vector<Slot> slots;
  Index first = 0;
  for (const Term& term : terms) {
    Term read = term;
    read.first = 0;
    for (Part& part : read.parts) {
      if (part.coding != Coding::Sum) continue;
      read.width = read.width / part.width * part.size;
      expect(read.width <= std::numeric_limits<std::int32_t>::max(), "fewer columns");
      part = {Coding::None, part.source, part.size, part.size, {}};
    }
    for (Index slot = 0; slot < term.slots; ++slot)
      slots.push_back({&term, read, slot, first, read.width > term.width});
    first += term.width;
  }
  return slots;
}

/// Calls visit(row, column, value) for every entry. The entries of one row come from one thread.
template <class Visit>
void forAllEntries(const Design& design, const std::vector<Slot>& slots, const Context& context, const Visit& visit) {
  const Context sized = context.quiet().sizedFor(productWork(design.rows, sparse::sizeOf(slots), 8));
  sized.parallelRanges(design.rows, 16 * kTileRows, [&](Index start, Index total) {
    std::int32_t cells[kTileRows];
    double values[kTileRows];
    for (Index first = start; first < start + total; first += kTileRows) {
      const Index count = std::min(kTileRows, start + total - first);
      for (const Slot& slot : slots) {
        design.readSlot(slot.asIndicators, slot.number, first, {cells, count}, {values, count});
        for (Index i = 0; i < count; ++i) {
          if (cells[i] < 0) continue;
          const auto inRow = [&](Index column, double value) { visit(first + i, column, value); };
          slot.hasSums ? spread(*slot.term, 0, cells[i], slot.first, 1, values[i], inRow)
                       : inRow(slot.first + cells[i], values[i]);
        }
      }
    }
  });
}

}  // namespace

bool isMostlyZero(const Term& term) {
  constexpr Index kMinColumnsPerSlot = 3;
  const auto suits = [](const Part& part) { return part.coding != Coding::Helmert && part.coding != Coding::Table; };
  return term.width / term.slots >= kMinColumnsPerSlot && std::all_of(term.parts.begin(), term.parts.end(), suits);
}

sparse::Compressed sparseRows(const Design& design, const std::vector<Term>& terms, const Context& context) {
  const std::vector<Slot> slots = slotsOf(terms);
  sparse::Compressed rows;
  rows.rows = slots.back().first + terms.back().width;
  rows.cols = design.rows;
  rows.starts = sparse::filled<sparse::Int>(design.rows + 1);
  forAllEntries(design, slots, context, [&](Index i, Index, double) { ++rows.starts[i + 1]; });
  const Index entries = std::accumulate(rows.starts.begin(), rows.starts.end(), Index{0});
  sparse::requireRoomFor(entries, "the factors' columns");
  std::partial_sum(rows.starts.begin(), rows.starts.end(), rows.starts.begin());
  rows.indices = sparse::filled<sparse::Int>(entries);
  rows.values = sparse::filled<double>(entries);
  Indices next = rows.starts;
  forAllEntries(design, slots, context, [&](Index i, Index column, double value) {
    // Another thread may have changed shared codes since they were counted.
    if (next[i] == rows.starts[i + 1]) return;
    rows.indices[next[i]] = static_cast<sparse::Int>(column);
    rows.values[next[i]++] = value;
  });
  return rows;
}

}  // namespace eigenstat::core::penalized
