// The selected inverse is that of Takahashi, Fagan and Chen (1973), a block of columns at a time.
#include "core/mixed/panels.h"

#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/sparse/ldlt_front.h"
#include "core/sparse/substitution.h"

namespace eigenstat::core::mixed {
namespace {

using sparse::Node;
using sparse::panelOf;

/// Below this, packing for the blocked product costs more than it saves.
constexpr double kSmallProduct = 20000;
constexpr Index kNodesPerCheckpoint = 256;

void invertByColumns(ConstMatrixView l, ConstVectorView diagonal, MatrixView front) {
  for (Index j = l.cols - 1; j >= 0; --j) {
    const Index below = l.rows - j - 1;
    double* const column = front.at(j + 1, j);
    std::fill_n(column, below, 0.0);
    for (Index i = j + 1; i < l.rows; ++i) addMultiple(below, -l(i, j), front.at(j + 1, i), column);
    front(j, j) = diagonal[j];
    for (Index i = j + 1; i < l.rows; ++i) {
      front(j, i) = front(i, j);
      front(j, j) -= l(i, j) * front(i, j);
    }
  }
}

/// Completes the symmetric `front` of the inverse, given its corner for the rows below the panel.
void invertFront(ConstMatrixView l, ConstVectorView diagonal, MatrixView front, const Context& context) {
  if (l.cols <= 2 || productWork(l.rows, l.rows, l.cols) < kSmallProduct) return invertByColumns(l, diagonal, front);
  const Index step = l.cols > 96 ? 96 : 16;
  const Workspace scratch(l.rows, step);
  for (Index first = (l.cols - 1) / step * step; first >= 0; first -= step) {
    const Index width = std::min(step, l.cols - first);
    const Index end = first + width;
    const ConstMatrixView triangle = l.block(first, first, width, width);
    const MatrixView square = front.block(first, first, width, width);
    invertFront(triangle, diagonal.segment(first, width), square, context.serial());
    if (end == l.rows) continue;
    const MatrixView solved = scratch.block(0, 0, l.rows - end, width);
    copyTile(l.block(end, first, solved.rows, width), solved);
    solveTriangular(triangle.transposed(), Triangle::Upper, Diagonal::Unit, solved.transposed(), context);
    const MatrixView side = front.block(end, first, solved.rows, width);
    fill(side, 0);
    updateByProduct(front.corner(end, end), solved, side, Update::Subtract, context);
    updateByProduct(solved.transposed(), side, square, Update::Subtract, context, Triangle::Lower);
    mirrorLower(square, context.serial());
    copyTile(side.transposed(), front.block(first, end, width, solved.rows));
  }
}

Index rowOf(const Node& node, Index i) { return i < node.width ? node.first + i : node.below[i - node.width]; }

bool isSmall(const Node& node, Index count) {
  return node.width <= 4 || productWork(node.height(), node.width, count + 8) < kSmallProduct;
}

void forward(const Node& node, ConstMatrixView l, MatrixView x, const Context& context) {
  if (isSmall(node, x.rows)) {
    for (Index j = 0; j < node.width; ++j) {
      for (Index i = j + 1; i < l.rows; ++i)
        addMultiple(x.rows, -l(i, j), x.at(0, node.first + j), x.at(0, rowOf(node, i)));
    }
  } else {
    const MatrixView own = x.middleCols(node.first, node.width);
    solveTriangular(l.topRows(node.width), Triangle::Lower, Diagonal::Unit, own.transposed(), context);
    const Workspace passed(x.rows, node.below.size);
    multiply(own, l.corner(node.width, 0).transposed(), passed, context);
    for (Index i = 0; i < passed.cols; ++i) addMultiple(x.rows, -1, passed.at(0, i), x.at(0, node.below[i]));
  }
  for (Index j = 0; j < node.width; ++j) {
    const double factor = 1 / l(j, j);
    for (double& cell : x.col(node.first + j)) cell *= factor;
  }
}

void back(const Node& node, ConstMatrixView l, MatrixView x, const Context& context) {
  if (isSmall(node, x.rows)) {
    for (Index j = node.width - 1; j >= 0; --j) {
      for (Index i = j + 1; i < l.rows; ++i)
        addMultiple(x.rows, -l(i, j), x.at(0, rowOf(node, i)), x.at(0, node.first + j));
    }
    return;
  }
  const MatrixView own = x.middleCols(node.first, node.width);
  const Workspace known(x.rows, node.below.size);
  for (Index i = 0; i < known.cols; ++i) std::copy_n(x.at(0, node.below[i]), x.rows, known.at(0, i));
  if (known.cols > 0) updateByProduct(known, l.corner(node.width, 0), own, Update::Subtract, context);
  solveTriangular(l.topRows(node.width).transposed(), Triangle::Upper, Diagonal::Unit, own.transposed(), context);
}

VectorView cellsOf(const Workspace& workspace) { return workspace.col(0); }

}  // namespace

Panels::Panels(const sparse::Supernodes<sparse::Owned>& nodes)
    : cells(nodes.cells, 1), forest_(sparse::borrow(nodes), sparse::sizeOf(nodes.order)), nodeOf_(nodes.order.size()) {
  for (std::int32_t s = 0; s < forest_.count(); ++s) {
    const Node node = forest_[s];
    std::fill_n(&nodeOf_[node.first], node.width, s);
    maxBelow_ = std::max(maxBelow_, node.below.size);
    if (node.below.size > 0) maxHeight_ = std::max(maxHeight_, node.height());
    const Index middle = node.below.size + node.width / 2;
    work_ += productWork(node.width, middle, middle) / 2 + 200;
  }
}

Index Panels::cellAt(Index row, Index column) const {
  const Node node = forest_[nodeOf_[column]];
  return node.offset + (column - node.first) * node.height() + sparse::placeOf(node, row);
}

void Panels::clear(Index column) {
  const Node node = forest_[nodeOf_[column]];
  const Index j = column - node.first;
  std::fill_n(cells.data + node.offset + j * node.height() + j, node.height() - j, 0.0);
}

template <class Visit>
void Panels::forColumnsBelow(const Node& node, Indices& places, const Visit& visit) const {
  for (Index j = 0; j < node.below.size;) {
    const Node target = forest_[nodeOf_[node.below[j]]];
    sparse::locate(target, node.below.from(j), &places[j]);
    for (; j < node.below.size && places[j] < target.width; ++j) visit(j, target.offset + places[j] * target.height());
  }
}

bool Panels::factor(const Context& context) {
  const Workspace scratch(maxBelow_, maxBelow_);
  Indices places(maxBelow_);
  for (Index s = 0; s < forest_.count(); ++s) {
    if (s % kNodesPerCheckpoint == 0) context.checkpoint();
    const Node node = forest_[s];
    const MatrixView update(scratch.data, node.below.size, node.below.size);
    std::fill_n(update.data, update.rows * update.cols, 0.0);
    if (sparse::factorFront(panelOf(node, cellsOf(cells)), update, true, context.quiet())) return false;
    forColumnsBelow(node, places, [&](Index j, Index top) {
      for (Index i = j; i < update.rows; ++i) cells.data[top + places[i]] += update(i, j);
    });
  }
  return true;
}

void Panels::solve(MatrixView x, const Context& context) const {
  const Context quiet = context.quiet();
  for (Index s = 0; s < forest_.count(); ++s) forward(forest_[s], panelOf(forest_[s], cellsOf(cells)), x, quiet);
  quiet.checkpoint();
  for (Index s = forest_.count() - 1; s >= 0; --s) back(forest_[s], panelOf(forest_[s], cellsOf(cells)), x, quiet);
}

void Panels::invert(ConstVectorView diagonal, const Context& context) {
  if (inverse.rows != cells.rows) inverse = Workspace(cells.rows, 1);
  const Workspace scratch(maxHeight_, maxHeight_);
  Indices places(maxBelow_);
  for (Index s = forest_.count() - 1; s >= 0; --s) {
    if (s % kNodesPerCheckpoint == 0) context.checkpoint();
    const Node node = forest_[s];
    const MatrixView own = panelOf(node, cellsOf(inverse));
    const MatrixView front = node.below.size == 0 ? own : MatrixView(scratch.data, own.rows, own.rows);
    const MatrixView known = front.corner(node.width, node.width);
    forColumnsBelow(node, places, [&](Index j, Index top) {
      for (Index i = j; i < known.rows; ++i) known(i, j) = known(j, i) = inverse.data[top + places[i]];
    });
    invertFront(panelOf(node, cellsOf(cells)), diagonal.segment(node.first, node.width), front, context.quiet());
    if (front.data != own.data) std::copy_n(front.data, own.rows * own.cols, own.data);
  }
}

}  // namespace eigenstat::core::mixed
