#include "core/sparse/substitution.h"

#include "core/sparse/ldlt_front.h"

namespace eigenstat::core::sparse {

Substitution::Substitution(const Forest& forest, ConstVectorView cells) : forest_(forest), cells_(cells) {
  constexpr Index kMinSharedCells = 1 << 18;
  for (Index s = 0; s < forest.count(); ++s) tallest_ = std::max(tallest_, forest[s].height());
  if (cells.size < kMinSharedCells) return;

  Groups parts = forest.divide(forest.findParents());
  for (const Index s : parts[0]) {
    for (Index j = 0; j < forest[s].width; ++j) topColumns_.push_back(static_cast<Int>(forest[s].first + j));
  }
  // Stay serial if the top of the tree has too many columns, since every part needs its own sum for each of them.
  if (4 * parts.count() * sizeOf(topColumns_) > cells.size) return;
  parts_ = std::move(parts);
  placeInTop_ = filled<Int>(sizeOf(forest.columns.order), -1);
  for (Int place = 0; place < sizeOf(topColumns_); ++place) placeInTop_[topColumns_[place]] = place;
}

template <class Add>
void Substitution::forward(Index s, Vector& y, double* front, const Add& add) const {
  const Node node = forest_[s];
  for (Index i = 0; i < node.height(); ++i) front[i] = i < node.width ? y[node.first + i] : 0;
  forwardThroughPanel(panelOf(node, cells_), front);
  for (Index j = 0; j < node.width; ++j) y[node.first + j] = front[j];
  for (Index i = 0; i < node.below.size; ++i) add(node.below[i], front[node.width + i]);
}

void Substitution::back(Index s, Vector& y, double* front) const {
  const Node node = forest_[s];
  for (Index j = 0; j < node.width; ++j) front[j] = y[node.first + j];
  for (Index i = 0; i < node.below.size; ++i) front[node.width + i] = y[node.below[i]];
  backThroughPanel(panelOf(node, cells_), front);
  for (Index j = 0; j < node.width; ++j) y[node.first + j] = front[j];
}

void Substitution::solveInParts(Vector& y, double* front, const Context& context) const {
  const Groups& parts = *parts_;
  // The parts overlap only in the rows at the top of the tree, so each accumulates those separately.
  const Workspace shares(sizeOf(topColumns_), parts.count() - 1);
  context.parallelFor(shares.cols, [&](Index k) {
    const Workspace ownFront(tallest_, 1);
    double* const share = shares.at(0, k);
    std::fill_n(share, shares.rows, 0.0);
    const auto add = [&](Index row, double amount) {
      (placeInTop_[row] < 0 ? y[row] : share[placeInTop_[row]]) += amount;
    };
    for (const Index s : parts[k + 1]) forward(s, y, ownFront.data, add);
  });
  for (Index k = 0; k < shares.cols; ++k) {
    for (Index place = 0; place < shares.rows; ++place) y[topColumns_[place]] += shares(place, k);
  }

  const ConstIndexView top = parts[0];
  for (const Index s : top) forward(s, y, front, [&](Index row, double amount) { y[row] += amount; });
  for (Index i = top.size - 1; i >= 0; --i) back(top[i], y, front);

  context.parallelFor(shares.cols, [&](Index k) {
    const Workspace ownFront(tallest_, 1);
    const ConstIndexView nodes = parts[k + 1];
    for (Index i = nodes.size - 1; i >= 0; --i) back(nodes[i], y, ownFront.data);
  });
}

void Substitution::solve(VectorView x, const Context& context) const {
  const Indices& order = forest_.columns.order;
  Vector y = filled<double>(x.size);
  for (Index k = 0; k < x.size; ++k) y[k] = x[order[k]];
  // A contiguous copy of one node's elements of y.
  const Workspace front(tallest_, 1);
  if (parts_) {
    solveInParts(y, front.data, context.quiet());
  } else {
    const auto add = [&](Index row, double amount) { y[row] += amount; };
    for (Index s = 0; s < forest_.count(); ++s) forward(s, y, front.data, add);
    for (Index s = forest_.count() - 1; s >= 0; --s) back(s, y, front.data);
  }
  for (Index k = 0; k < x.size; ++k) x[order[k]] = y[k];
}

}  // namespace eigenstat::core::sparse
