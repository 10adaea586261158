// After Matstoms, "Sparse QR factorization in MATLAB" (1994), with the rule for dependent columns of Heath, "Some
// extensions of an algorithm for sparse linear least squares problems" (1982).
#include "core/sparse/qr_fronts.h"

#include <numeric>

#include "core/dense/copy.h"
#include "core/dense/householder.h"
#include "core/dense/matrix_vector.h"
#include "core/dense/vectors.h"
#include "core/sparse/groups.h"
#include "core/sparse/rearrange.h"

namespace eigenstat::core::sparse {
namespace {

/// A sparse row, with at least one entry.
struct Row {
  ConstIndexView cols;
  const double* values;
};

/// Rows of a front, each dense from its leading column on.
struct Trapezoid {
  /// The rows from `first` up to `end` of a reduced front.
  static Trapezoid of(ConstMatrixView front, const Indices& cols, const Indices& leads, Index first, Index end) {
    if (first == end) return {};
    Trapezoid part{cols, Indices(leads.begin() + first, leads.begin() + end), {}};
    const Index skipped = std::accumulate(part.leads.begin(), part.leads.end(), Index{0});
    part.values = filled<double>((end - first) * front.cols - skipped);
    // A cache line's worth of rows at a time, since the front lies by columns.
    constexpr Index kRows = 8;
    for (Index top = first, next = 0; top < end; top += kRows) {
      const Index count = std::min(kRows, end - top);
      Index origins[kRows];
      for (Index k = 0; k < count; ++k) {
        origins[k] = next - leads[top + k];
        next += front.cols - leads[top + k];
      }
      for (Index j = leads[top]; j < front.cols; ++j) {
        for (Index k = 0; k < count && leads[top + k] <= j; ++k) part.values[origins[k] + j] = front(top + k, j);
      }
    }
    return part;
  }

  void appendTo(std::vector<Row>& rows) const {
    const double* next = values.data();
    for (const Index lead : leads) {
      rows.push_back({ConstIndexView(cols).from(lead), next});
      next += sizeOf(cols) - lead;
    }
  }

  Indices cols;
  Indices leads;
  Vector values;
};

/// Rows side by side, in the order of their leading columns, so that each reflector reaches only the rows begun so far.
struct Front {
  Front(const Node& node, Span<const Row> rows) : cells(rows.size, node.height()), begun(node.height()) {
    std::fill_n(cells.data, cells.rows * cells.cols, 0.0);
    Indices places(node.height());
    for (Index i = 0; i < rows.size; ++i) {
      expect(rows[i].cols.size <= node.height(), "the pattern that was analysed");
      locate(node, rows[i].cols, places.data());
      for (Index k = 0; k < rows[i].cols.size; ++k) cells(i, places[k]) = rows[i].values[k];
      ++begun[places[0]];
    }
    std::partial_sum(begun.begin(), begun.end(), begun.begin());
  }

  /// Reduces the front to echelon form by Householder reflections, skipping each column j for which skips(j, its rest).
  template <class Skips>
  void reduce(const Skips& skips, const Context& context) {
    for (Index first = 0; first < cells.cols && sizeOf(leads) < cells.rows; first += kPanelWidth) {
      context.checkpoint();
      const Index end = std::min(first + kPanelWidth, cells.cols);
      const Index top = sizeOf(leads);
      Vector taus;
      for (Index j = first; j < end; ++j) {
        const Index row = sizeOf(leads);
        const VectorView rest = cells.col(j).segment(row, begun[j] - row);
        if (rest.size == 0 || skips(j, rest)) continue;
        taus.push_back(makeReflector(rest[0], rest.from(1)));
        reflectColumns(taus.back(), rest.from(1), cells.block(row, j + 1, 1, end - j - 1),
                       cells.block(row + 1, j + 1, rest.size - 1, end - j - 1));
        leads.push_back(static_cast<Int>(j));
      }
      if (end == cells.cols || taus.empty()) continue;
      const MatrixView reached = cells.middleRows(top, begun[end - 1] - top);
      const Workspace vectors(reached.rows, sizeOf(taus));
      gatherColumns(reached, ConstIndexView(leads).from(top), vectors, context);
      Reflectors{vectors, taus}.applyTransposed(reached.corner(0, end), context);
    }
  }

  const Workspace cells;
  /// How many rows start at or before each column.
  Indices begun;
  Indices leads;
};

Indices leadingColumns(const Compressed& rows) {
  Indices leads(rows.cols);
  for (Index i = 0; i < rows.cols; ++i)
    leads[i] = rows.starts[i] < rows.starts[i + 1] ? rows.indices[rows.starts[i]] : -1;
  return leads;
}

class Factorisation {
 public:
  Factorisation(const Compressed& a, const Forest& forest, const Context& context)
      : forest_(forest),
        rows_(transposed(permute(a, std::nullopt, forest.columns.order, context))),
        rowsByLead_(leadingColumns(rows_), a.cols),
        finished_(forest.count()),
        passedOn_(forest.count()) {}

  template <class IsDependent>
  void eliminate(Index s, ConstIndexView children, const IsDependent& isDependent, const Context& context) {
    const Node node = forest_[s];
    Indices cols(node.width);
    std::iota(cols.begin(), cols.end(), static_cast<Int>(node.first));
    cols.insert(cols.end(), node.below.begin(), node.below.end());
    std::vector<Row> rows = rowsOf(node, children);

    // Many rows are folded in a batch at a time, so that a tall matrix never becomes a dense one.
    const Index batch = 3 * node.height() + 128;
    requireMemory(16.0 * static_cast<double>(std::min(batch, sizeOf(rows)) * node.height()), "the factorisation of $a");
    Trapezoid folded;
    while (sizeOf(rows) > batch) {
      Front front(node, Span<const Row>(rows).from(sizeOf(rows) - batch));
      front.reduce([](Index, ConstVectorView) { return false; }, context.quiet());
      rows.resize(rows.size() - batch);
      folded = Trapezoid::of(front.cells, cols, front.leads, 0, sizeOf(front.leads));
      folded.appendTo(rows);
    }
    Front front(node, rows);
    for (const Index child : children) passedOn_[child] = {};
    front.reduce([&](Index j, ConstVectorView rest) { return j < node.width && isDependent(node.first + j, rest); },
                 context.quiet());
    const Index pivots = std::lower_bound(front.leads.begin(), front.leads.end(), node.width) - front.leads.begin();
    finished_[s] = Trapezoid::of(front.cells, cols, front.leads, 0, pivots);
    passedOn_[s] = Trapezoid::of(front.cells, cols, front.leads, pivots, sizeOf(front.leads));
  }

  QrTriangle<Owned> triangle() const {
    std::vector<Row> rows;
    for (const Trapezoid& part : finished_) part.appendTo(rows);
    QrTriangle<Owned> r;
    Indices placeOf = filled<Int>(rows_.rows, -1);
    Index entries = 0;
    for (const Row& row : rows) {
      placeOf[row.cols[0]] = static_cast<Int>(r.columns.size());
      r.columns.push_back(forest_.columns.order[row.cols[0]]);
      r.pivots.push_back(row.values[0]);
      entries += row.cols.size - 1;
    }
    Builder built(sizeOf(rows), sizeOf(rows), entries);
    for (const Row& row : rows) {
      for (Index k = 1; k < row.cols.size; ++k) {
        if (placeOf[row.cols[k]] >= 0 && row.values[k] != 0) built.add(placeOf[row.cols[k]], row.values[k]);
      }
      built.endColumn();
    }
    r.transposed = built.finish();
    return r;
  }

 private:
  std::vector<Row> rowsOf(const Node& node, ConstIndexView children) const {
    std::vector<Row> rows;
    for (Index j = node.first; j < node.first + node.width; ++j) {
      for (const Index i : rowsByLead_[j]) {
        const Index first = rows_.starts[i];
        rows.push_back({{&rows_.indices[first], rows_.starts[i + 1] - first}, &rows_.values[first]});
      }
    }
    for (const Index child : children) passedOn_[child].appendTo(rows);
    std::stable_sort(rows.begin(), rows.end(), [](const Row& x, const Row& y) { return x.cols[0] < y.cols[0]; });
    return rows;
  }

  const Forest& forest_;
  /// A column for each row of the ordered matrix.
  const Compressed rows_;
  const Groups rowsByLead_;
  /// For each node, its rows of R, and the rows that it leaves for its parent.
  std::vector<Trapezoid> finished_;
  std::vector<Trapezoid> passedOn_;
};

}  // namespace

QrTriangle<Owned> triangularise(const Compressed& a, const Forest& forest, double tolerance,
                                const std::vector<bool>& excluded, const Context& context) {
  const auto isDependent = [&](Index position, ConstVectorView rest) {
    return excluded[forest.columns.order[position]] || norm(rest) <= tolerance;
  };
  Factorisation factorisation(a, forest, context);
  forest.climb([&](Index s, ConstIndexView children,
                   const Context& own) { factorisation.eliminate(s, children, isDependent, own); },
               context);
  return factorisation.triangle();
}

}  // namespace eigenstat::core::sparse
