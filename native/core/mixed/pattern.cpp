#include "core/mixed/pattern.h"

#include "core/dense/copy.h"
#include "core/runtime/memory.h"
#include "core/sparse/ordering.h"

namespace eigenstat::core::mixed {
namespace {

using sparse::Int;
using sparse::sizeOf;

constexpr Index kStepsPerCheckpoint = 256;
/// Up to this size, or past this share of its cells, the inner matrix is held as a dense one.
constexpr Index kMaxSmallSize = 32;
constexpr double kMaxDensity = 0.15;

[[noreturn]] void reportTooLarge() {
  throw Error(kTooLarge, "expected the Cholesky factor of the random effects to have at most ", sparse::kMaxEntries,
              " cells, and to fit in half of the memory; the grouping factors have too many levels for how thoroughly "
              "they are crossed");
}

/// For the factor and its inverse.
void requireRoomForFactor(Index cells) {
  if (cells > sparse::kMaxEntries || 16 * static_cast<double>(cells) > memory::limit() / 2) reportTooLarge();
}

sparse::Supernodes<sparse::Owned> supernodesOf(const sparse::Compressed& meetings, const Indices& order) {
  try {
    return sparse::findSupernodes(meetings, order);
  } catch (const Error&) {
    reportTooLarge();
  }
}

/// The grouping of an inner effect, or −1, and the first inner effect of its level.
std::pair<Index, Index> blockOf(const RandomEffects& effects, Index inner) {
  const Index effect = inner + effects.groupings[0].effectOf(effects.groupings[0].levels);
  for (Index g = 1; g < sizeOf(effects.groupings); ++g) {
    const Grouping& grouping = effects.groupings[g];
    if (effect < grouping.effectOf(grouping.levels)) return {g, inner - (effect - grouping.first) % grouping.width};
  }
  return {-1, inner};
}

}  // namespace

Pattern::Pattern(const RandomEffects& effects, const SparseColumns& fixed, const Context& context) {
  const Grouping& outer = effects.groupings[0];
  const Index skipped = outer.effectOf(outer.levels);
  size = effects.size - skipped + fixed.count;
  linkStarts.assign(outer.levels + 1, 0);
  nodes.firstColumns = nodes.rowStarts = {0};
  if (size == 0) return;

  rowWidth = fixed.slots - outer.width;
  for (const Grouping& grouping : effects.groupings) rowWidth += grouping.width;
  sparse::requireRoomFor(rowWidth * effects.rows, "the random effects");
  // Each cell's inner effect at first, and its position once that is known.
  Indices cells = sparse::filled<Int>(rowWidth * effects.rows);
  cellValues = sparse::filled<double>(sizeOf(cells));
  for (Index i = 0, cell = 0; i < effects.rows; ++i) {
    for (Index g = 1; g < sizeOf(effects.groupings); ++g) {
      const Grouping& grouping = effects.groupings[g];
      for (Index j = 0; j < grouping.width; ++j, ++cell) {
        cells[cell] = static_cast<Int>(grouping.effectOf(grouping.codes[i]) + j - skipped);
        cellValues[cell] = grouping.values(j, i);
      }
    }
    for (Index slot = i * fixed.slots; slot < (i + 1) * fixed.slots; ++slot, ++cell) {
      cells[cell] = fixed.columns[slot] < 0 ? -1 : static_cast<Int>(size - fixed.count + fixed.columns[slot]);
      cellValues[cell] = fixed.values[slot];
    }
  }
  findLinks(effects, cells, context);
  chooseOrder(effects, fixed.count, context);
  if (!std::is_sorted(positionOf.begin(), positionOf.end())) {
    for (Int& cell : cells) cell = cell < 0 ? -1 : positionOf[cell];
    findLinks(effects, cells, context);
  }
  findNeighbours(cells, context);
}

void Pattern::findLinks(const RandomEffects& effects, const Indices& cells, const Context& context) {
  links.clear();
  levelOfLink.clear();
  cellLinks = sparse::filled<Int>(sizeOf(cells));
  Indices latestLink(size, -1);
  for (Int level = 0; level < effects.groupings[0].levels; ++level) {
    if (level % kStepsPerCheckpoint == 0) context.checkpoint();
    const Int first = linkStarts[level];
    const Index from = effects.starts[level] * rowWidth;
    const Index to = effects.starts[level + 1] * rowWidth;
    for (Index cell = from; cell < to; ++cell) {
      if (cells[cell] < 0 || latestLink[cells[cell]] >= first) continue;
      latestLink[cells[cell]] = first;
      links.push_back(cells[cell]);
    }
    std::sort(links.begin() + first, links.end());
    linkStarts[level + 1] = static_cast<Int>(links.size());
    levelOfLink.resize(links.size(), level);
    for (Int link = first; link < sizeOf(links); ++link) latestLink[links[link]] = link;
    for (Index cell = from; cell < to; ++cell) cellLinks[cell] = cells[cell] < 0 ? -1 : latestLink[cells[cell]];
  }
  linksAt = {links, size};
}

std::optional<sparse::Compressed> Pattern::graph(Index fixedCount, const Context& context) const {
  if (size <= kMaxSmallSize) return std::nullopt;
  const double maxEntries = kMaxDensity * static_cast<double>(size) * static_cast<double>(size);
  for (std::size_t level = 1; level < linkStarts.size(); ++level) {
    const Index count = linkStarts[level] - linkStarts[level - 1];
    if (static_cast<double>(count * count) > maxEntries) return std::nullopt;
    if (count > kMaxSmallSize) requireRoomForFactor(count * count / 2);
  }
  sparse::Compressed meetings{size, size, {0}, {}, {}};
  Indices& rows = meetings.indices;
  Indices latestColumn(size, -1);
  for (Int j = 0; j < size; ++j) {
    context.checkpoint();
    const auto meet = [&](Int i) {
      if (std::exchange(latestColumn[i], j) != j) rows.push_back(i);
    };
    meet(j);
    for (const Index link : linksAt[j]) {
      for (const Int i : linksOf(levelOfLink[link])) meet(i);
    }
    // The coefficients' covariance is dense, and is read from the factor.
    for (Index i = size - fixedCount; j >= size - fixedCount && i < size; ++i) meet(static_cast<Int>(i));
    if (static_cast<double>(rows.size()) > maxEntries) return std::nullopt;
    if (j % kStepsPerCheckpoint == 0) requireRoomForFactor(sizeOf(rows));
    meetings.starts.push_back(static_cast<Int>(rows.size()));
  }
  for (Index j = 0; j < size; ++j) std::sort(rows.begin() + meetings.starts[j], rows.begin() + meetings.starts[j + 1]);
  meetings.values.resize(rows.size());
  return meetings;
}

void Pattern::chooseOrder(const RandomEffects& effects, Index fixedCount, const Context& context) {
  if (const auto meetings = graph(fixedCount, context)) {
    Indices order;
    std::vector<bool> isPlaced(size);
    for (const Index inner : sparse::symmetricOrder(*meetings, context.quiet())) {
      const auto [g, first] = blockOf(effects, inner);
      if (g < 0 || isPlaced[first]) continue;
      isPlaced[first] = true;
      for (Index j = 0; j < effects.groupings[g].width; ++j) order.push_back(static_cast<Int>(first + j));
    }
    for (Index j = size - fixedCount; j < size; ++j) order.push_back(static_cast<Int>(j));
    nodes = supernodesOf(*meetings, order);
  } else {
    nodes = {size * size, identityOrder(size), {0, static_cast<Int>(size)}, {0, 0}, {}};
  }
  requireRoomForFactor(nodes.cells);
  positionOf = sparse::Permutation(nodes.order, size).position;
  for (const Index inner : nodes.order) {
    const auto [g, first] = blockOf(effects, inner);
    expect(positionOf[inner] == positionOf[first] + inner - first, "a row in every level");
    groupingAt.push_back(static_cast<Int>(g));
    blockAt.push_back(positionOf[first]);
  }
}

void Pattern::findNeighbours(const Indices& cells, const Context& context) {
  cellsAt = {cells, size};
  neighbourStarts = {0};
  Indices latestColumn(size, -1);
  for (Int j = 0; j < size; ++j) {
    if (j % kStepsPerCheckpoint == 0) context.checkpoint();
    const ConstIndexView own = cellsAt[j];
    // A row of one cell has nothing more to tell than the first does.
    for (const Index cell : rowWidth == 1 ? own.head(std::min<Index>(own.size, 1)) : own) {
      for (const Int i : ConstIndexView(&cells[cell - cell % rowWidth], rowWidth)) {
        if (i >= blockAt[j] && std::exchange(latestColumn[i], j) != j) neighbours.push_back(i);
      }
    }
    expect(sizeOf(neighbours) <= sparse::kMaxEntries, "fewer pairs of levels");
    std::sort(neighbours.begin() + neighbourStarts.back(), neighbours.end());
    neighbourStarts.push_back(static_cast<Int>(neighbours.size()));
  }
}

}  // namespace eigenstat::core::mixed
