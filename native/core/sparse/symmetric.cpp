#include "core/sparse/symmetric.h"

#include <cmath>

#include "core/dense/input.h"
#include "core/sparse/merge.h"
#include "core/sparse/rearrange.h"

namespace eigenstat::core::sparse {
namespace {

/// Whether `a` matches its transpose, in one pass with no copy. Scanning the columns in order visits each column's
/// mirrored entries in order too, so one cursor per column is enough.
template <class Agree>
bool isMirrored(const Compressed& a, const Agree& agree) {
  Indices next = snapshot(ConstIndexView(a.starts));
  for (Index j = 0; j < a.cols; ++j) {
    for (Index k = next[j]; k < a.starts[j + 1]; ++k) {
      const Index i = a.indices[k];
      if (i < j || next[i] == a.starts[i + 1]) return false;
      const Index image = next[i]++;
      if (a.indices[image] != j || !agree(a.values[image], a.values[k])) return false;
    }
  }
  return true;
}

}  // namespace

bool hasSymmetricPattern(const Compressed& a) {
  return isMirrored(a, [](double, double) { return true; });
}

Compressed symmetrise(Compressed a, Halves halves) {
  expectSquare(a);
  if (isMirrored(a, std::equal_to<double>())) return a;
  bool hasLower = false;
  bool hasUpper = false;
  Vector roots(a.cols);
  for (Index j = 0; j < a.cols; ++j) {
    forEntries(a, j, [&](Index i, double value) {
      hasLower |= i > j && value != 0;
      hasUpper |= i < j && value != 0;
      roots[j] = std::max(roots[j], std::abs(value));
    });
    roots[j] = std::sqrt(roots[j]);
  }
  const bool compares = halves == Halves::Both || (hasLower && hasUpper);
  return unite(a, transposed(a), [&](Index i, Index j, double own, double image) {
    if (compares && std::abs(own - image) > kVisibleAsymmetry * roots[i] * roots[j]) {
      throw Error(kNotSymmetric, "expected $a to be symmetric", halves == Halves::Both ? "" : ", or one triangle",
                  "; got ", own, " at row ", i, ", column ", j, " but ", image, " at row ", j, ", column ", i);
    }
    return (i > j) == hasLower ? own : image;
  });
}

}  // namespace eigenstat::core::sparse
