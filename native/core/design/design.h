#pragma once

#include <vector>

#include "core/runtime/context.h"

namespace eigenstat::core {

/// A design as JavaScript holds it. lib/design/design.ts writes `terms`.
struct DesignArrays {
  /// The numeric variables, side by side. It has the design's rows even where it has no columns.
  ConstMatrixView numbers;
  /// One factor after another: each row's level, or −1 where that is missing.
  ConstIndexView codes;
  /// For each term, its number of parts, and for each part a Coding, its `source`, its `size` and its `width`.
  ConstIndexView terms;
  /// The column-major contrasts of the parts that have Coding::Table, in their order.
  ConstVectorView tables;
};

/// How a variable is coded as columns. All except Numbers are for factors; None means one indicator for each level.
enum class Coding { Numbers, None, Treatment, Sas, Sum, Helmert, Table };

/// One variable within a term.
struct Part {
  /// Whether each row has a 1 in one column at most, and 0 in the others.
  bool isIndicator() const { return coding == Coding::None || coding == Coding::Treatment || coding == Coding::Sas; }
  /// A factor's value in one of its columns.
  double contrast(Index level, Index column) const;

  Coding coding;
  /// A numeric variable's first column in `numbers`, or a factor's index in `codes`.
  Index source;
  /// The number of levels, or of numeric columns.
  Index size;
  /// The number of columns that it gives.
  Index width;
  ConstMatrixView table;
};

/// The products of one column from each part, the first part's varying fastest. Without parts it is the intercept.
struct Term {
  /// Whether the term is worth reading as sparse: each slot has many columns, and at most one non-zero in a row.
  bool isSparse() const;
  bool hasNumbers() const;
  bool isPlainNumbers() const { return parts.size() == 1 && parts[0].coding == Coding::Numbers; }

  std::vector<Part> parts;
  /// Its first column in the design.
  Index first = 0;
  Index width = 1;
  /// The number of products of its numeric parts alone. A slot is the set of columns that share one such product.
  Index slots = 1;
};

/// A model matrix that is never stored. It is a view: the arrays must outlive it.
class Design {
 public:
  /// Checks the arrays against each other.
  explicit Design(const DesignArrays& arrays);
  /// The columns of `x`, in any layout.
  explicit Design(ConstMatrixView x);

  /// Fills the column-major `tile` with the rows from `first` on. A missing level gives NaN.
  void read(Index first, MatrixView tile) const;
  /// The same for the columns of one term.
  void read(const Term& term, Index first, MatrixView block) const;
  /// For a term whose factors are all indicators: writes each row's non-zero column in `slot` (or −1) and its value.
  void readSlot(const Term& term, Index slot, Index first, IndexView columns, VectorView values) const;

  Index rows = 0;
  Index cols = 0;
  /// Neighbouring numeric variables are joined into one term.
  std::vector<Term> terms;
  ConstMatrixView numbers;

 private:
  void add(Term term);
  const std::int32_t* codesOf(const Part& part, Index first) const { return codes_.data + part.source * rows + first; }

  ConstIndexView codes_;
};

}  // namespace eigenstat::core
