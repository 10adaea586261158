#include "core/penalized/active_factor.h"

#include <cstring>

#include "core/dense/cholesky.h"
#include "core/dense/copy.h"
#include "core/dense/product.h"
#include "core/dense/triangular.h"
#include "core/dense/vectors.h"

namespace eigenstat::core::penalized {

void ActiveFactor::clear() {
  members.clear();
  ridges_.clear();
}

bool ActiveFactor::isExactFor(const Penalty& penalty) const {
  for (Index k = 0; k < sizeOf(members); ++k) {
    if (ridges_[k] != penalty.l2[members[k]]) return false;
  }
  return !isStale_ && !isEmpty();
}

void ActiveFactor::follow(const Quadratic& quadratic, const Penalty& penalty, ConstIndexView active) {
  std::vector<bool> isKnown(active.size);
  Indices leaving;
  for (Index k = sizeOf(members) - 1; k >= 0; --k) {
    const std::int32_t* const found = std::lower_bound(active.begin(), active.end(), members[k]);
    if (found != active.end() && *found == members[k]) {
      isKnown[found - active.begin()] = true;
    } else {
      leaving.push_back(static_cast<std::int32_t>(k));
    }
  }
  if (!isEmpty() && sizeOf(leaving) <= 4 + sizeOf(members) / 8) {
    for (const Index position : leaving) remove(position);
    Indices added;
    for (Index k = 0; k < active.size; ++k) {
      if (!isKnown[k]) added.push_back(active[k]);
    }
    if (append(quadratic, penalty, added, kDamping)) return;
  }
  for (double damping = kDamping; damping < 1; damping *= 1e3) {
    clear();
    isStale_ = damping > kDamping;
    if (append(quadratic, penalty, active, damping)) return;
  }
  clear();
}

bool ActiveFactor::append(const Quadratic& quadratic, const Penalty& penalty, ConstIndexView added, double damping) {
  if (added.size == 0) return true;
  const Index known = sizeOf(members);
  const Index size = known + added.size;
  if (size > lower_.cols) {
    const Index room = roundUp(size + size / 2, 16) + 8;
    Workspace larger(room, room);
    copyTile(lower_.block(0, 0, known, known), larger.block(0, 0, known, known));
    lower_ = std::move(larger);
  }
  for (const std::int32_t j : added) {
    members.push_back(j);
    ridges_.push_back(penalty.l2[j]);
  }
  const MatrixView corner = lower_.block(known, known, added.size, added.size);
  if (known == 0) {
    quadratic.block(members, added, corner);
  } else {
    const Workspace products(size, added.size);
    quadratic.block(members, added, products);
    const MatrixView top = products.topRows(known);
    solveTriangular(lower_.block(0, 0, known, known), Triangle::Lower, Diagonal::Stored, top, context_);
    copyTile(top.transposed(), lower_.block(known, 0, added.size, known));
    copyTile(products.corner(known, 0), corner);
    updateByProduct(top.transposed(), top, corner, Update::Subtract, context_, Triangle::Lower);
  }
  for (Index k = 0; k < added.size; ++k) corner(k, k) += penalty.l2[added[k]] + damping * quadratic.curvature(added[k]);
  return !factorCholesky(corner, context_);
}

void ActiveFactor::remove(Index position) {
  context_.checkpoint();
  const Index size = sizeOf(members) - 1;
  members.erase(members.begin() + position);
  ridges_.erase(ridges_.begin() + position);
  const auto closeGap = [&](Index j) {
    const Index first = std::max(position, j - 1);
    std::memmove(lower_.at(first, j), lower_.at(first + 1, j), (size - first) * sizeof(double));
  };
  for (Index j = 0; j <= position; ++j) closeGap(j);
  // Each later column now starts one row above the diagonal.
  for (Index j = position; j < size; ++j) {
    closeGap(j + 1);
    Rotation(lower_(j, j), lower_(j, j + 1)).apply({lower_.at(j, j), size - j}, {lower_.at(j, j + 1), size - j});
  }
}

void ActiveFactor::solve(VectorView x) const {
  const ConstMatrixView lower = lower_.block(0, 0, x.size, x.size);
  solveTriangular(lower, Triangle::Lower, Diagonal::Stored, asColumn(x), context_);
  solveTriangular(lower.transposed(), Triangle::Upper, Diagonal::Stored, asColumn(x), context_);
}

}  // namespace eigenstat::core::penalized
