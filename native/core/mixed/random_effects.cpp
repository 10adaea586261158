#include "core/mixed/random_effects.h"

#include <numeric>

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"
#include "core/sparse/groups.h"

namespace eigenstat::core::mixed {
namespace {

/// Gram and Schmidt's process, twice over. A column depends on earlier ones where they leave it less than `lm` asks.
void orthonormalise(MatrixView columns, std::optional<ConstVectorView> weights, RandomTerm& term,
                    const Context& context) {
  constexpr double kDependent = 1e-7;
  const Index k = term.width;
  const auto meanProduct = [&](ConstVectorView a, ConstVectorView b) {
    double sum = weights ? 0 : dot(a, b);
    for (Index i = 0; weights && i < a.size; ++i) sum += (*weights)[i] * a[i] * b[i];
    return sum / static_cast<double>(a.size);
  };
  term.basis = term.inverseBasis = Vector(k * k);
  const MatrixView basis(term.basis.data(), k, k);
  const MatrixView inverse(term.inverseBasis.data(), k, k);
  for (Index j = 0; j < k; ++j) {
    const VectorView column = columns.col(j);
    const double largest = maxAbs(column);
    if (std::isnan(largest)) throw Error(kNotFinite, "expected the columns of a random term to be finite");
    const double scale = basis(j, j) = normalisingFactor(largest);
    multiplyBy(scale, column);
    const double whole = std::sqrt(meanProduct(column, column));
    for (Index turn = 0; turn < 2 * j; ++turn) {
      context.checkpoint();
      const double share = meanProduct(columns.col(turn % j), column);
      addScaled(-share, columns.col(turn % j), column);
      addScaled(-share, basis.col(turn % j), basis.col(j));
      inverse(turn % j, j) += share / scale;
    }
    const double left = j == 0 ? whole : std::sqrt(meanProduct(column, column));
    const double factor = left > kDependent * whole ? 1 / left : 0;
    multiplyBy(factor, column);
    multiplyBy(factor, basis.col(j));
    inverse(j, j) = factor > 0 ? left / scale : 0;
  }
}

}  // namespace

RandomEffects::RandomEffects(const RandomArrays& arrays, std::optional<ConstVectorView> weights, const Context& context)
    : rows(arrays.columns.rows) {
  expect(rows > 0 && rows <= sparse::kMaxEntries, "at least one row");
  if (weights) expectSize(*weights, rows);
  sortRows(arrays, readShapes(arrays), context);
  Index column = 0;
  for (RandomTerm& term : terms) {
    const Workspace columns = copyOf(arrays.columns.middleCols(column, term.width), context.quiet());
    column += term.width;
    orthonormalise(columns, weights, term, context.quiet());
    const MatrixView values = groupings[term.grouping].values.middleRows(term.first, term.width);
    forPieces(rows, passWork(columns) / 4, context, [&](Index first, Index end) {
      for (Index j = 0; j < term.width; ++j) {
        for (Index i = first; i < end; ++i) values(j, i) = columns(order[i], j);
      }
    });
  }
}

Indices RandomEffects::readShapes(const RandomArrays& arrays) {
  const Indices shapes = sparse::snapshot(arrays.shapes);
  expect(!shapes.empty() && shapes.size() % 3 == 0 && arrays.codes.size % rows == 0, "whole random terms");
  const Index count = arrays.codes.size / rows;
  expect(count <= arrays.shapes.size / 3, "a term for each grouping");
  std::vector<Grouping> given(count);
  Index columns = 0;
  for (std::size_t t = 0; t < shapes.size(); t += 3) {
    const Index source = shapes[t], levels = shapes[t + 1], width = shapes[t + 2];
    expect(source >= 0 && source < count && levels > 0 && levels <= rows, "a grouping with a row for each level");
    expect(width > 0 && width <= arrays.columns.cols, "a random term with a column");
    expect(given[source].width == 0 || given[source].levels == levels, "one number of levels for a grouping");
    terms.push_back({source, given[source].width, width, {}, {}});
    given[source].levels = levels;
    given[source].width += width;
    columns += width;
  }
  expectShape(arrays.columns, rows, columns);
  if (thetaCount() > kMaxParameters) {
    throw Error(kTooLarge, "expected at most ", kMaxParameters, " variances and correlations; got ", thetaCount());
  }

  Indices sources = identityOrder(count);
  const auto effectsOf = [&](Index g) { return given[g].levels * given[g].width; };
  std::stable_sort(sources.begin(), sources.end(), [&](Index a, Index b) { return effectsOf(a) > effectsOf(b); });
  for (const Index source : sources) {
    expect(given[source].width > 0, "a term for each grouping");
    given[source].first = size;
    size += effectsOf(source);
    groupings.push_back(std::move(given[source]));
  }
  sparse::requireRoomFor(size, "the random effects");
  for (RandomTerm& term : terms)
    term.grouping = std::find(sources.begin(), sources.end(), term.grouping) - sources.begin();
  return sources;
}

void RandomEffects::sortRows(const RandomArrays& arrays, const Indices& sources, const Context& context) {
  for (std::size_t g = 0; g < groupings.size(); ++g) {
    context.checkpoint();
    Grouping& grouping = groupings[g];
    Indices given = sparse::snapshot(arrays.codes.segment(sources[g] * rows, rows));
    expectIndices(given, grouping.levels);
    grouping.values = Workspace(grouping.width, rows);
    if (g > 0) {
      grouping.codes = sparse::filled<std::int32_t>(rows);
      for (Index i = 0; i < rows; ++i) grouping.codes[i] = given[order[i]];
      continue;
    }
    sparse::Groups levels(given, grouping.levels);
    order = std::move(levels.members);
    starts = std::move(levels.starts);
    for (std::int32_t l = 0; l < grouping.levels; ++l)
      std::fill(given.begin() + starts[l], given.begin() + starts[l + 1], l);
    grouping.codes = std::move(given);
  }
}

Vector RandomEffects::sorted(ConstVectorView given) const {
  expectSize(given, rows);
  Vector values = sparse::filled<double>(rows);
  for (Index i = 0; i < rows; ++i) values[i] = given[order[i]];
  return values;
}

Vector RandomEffects::lambdaOf(Index grouping, const Lambdas& lambdas) const {
  const Index k = groupings[grouping].width;
  Vector lambda(k * k);
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const RandomTerm& term = terms[t];
    for (Index j = 0; term.grouping == grouping && j < term.width; ++j) {
      std::copy_n(&lambdas[t][j * term.width], term.width, &lambda[(term.first + j) * k + term.first]);
    }
  }
  return lambda;
}

void RandomEffects::scale(const Lambdas& lambdas, bool transposed, VectorView effects) const {
  scale(lambdas, transposed, MatrixView(effects.data, 1, effects.size), Context());
}

void RandomEffects::scale(const Lambdas& lambdas, bool transposed, MatrixView effects, const Context& context) const {
  const Index count = effects.rows;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const RandomTerm& term = terms[t];
    const Grouping& grouping = groupings[term.grouping];
    const Index k = term.width;
    if (grouping.width == 1) {
      multiplyBy(lambdas[t][0], {effects.at(0, grouping.first), count * grouping.levels});
      continue;
    }
    const Vector right = transposed ? lambdas[t] : transposeOf(k, lambdas[t]);
    forPieces(grouping.levels, productWork(grouping.levels * count, k, k), context, [&](Index first, Index end) {
      Vector before(count * k);
      for (Index l = first; l < end; ++l) {
        double* const block = effects.at(0, grouping.effectOf(l) + term.first);
        std::copy_n(block, count * k, before.data());
        multiplyBlocks(count, k, before.data(), right.data(), block);
      }
    });
  }
}

void RandomEffects::addProduct(ConstVectorView effects, VectorView sums, const Context& context) const {
  for (const Grouping& grouping : groupings) {
    forPieces(rows, passWork(grouping.values) / 8, context, [&](Index first, Index end) {
      withWidth(grouping.width, [&](auto k) {
        const double* const own = &effects[grouping.first];
        for (Index i = first; i < end; ++i)
          sums[i] += dotOf(k, grouping.values.data + i * k, own + grouping.codes[i] * k);
      });
    });
  }
}

void RandomEffects::multiplyTransposed(ConstVectorView values, VectorView effects, const Context& context) const {
  std::fill_n(effects.data, size, 0.0);
  const Index inRuns = hasLongScalarRuns();
  if (inRuns) {
    forPieces(groupings[0].levels, productWork(rows, 1, 1), context, [&](Index first, Index end) {
      for (Index l = first; l < end; ++l)
        effects[l] = dot(runOf(values, l), runOf({groupings[0].values.data, rows}, l));
    });
  }
  context.quiet().sizedFor(8 * static_cast<double>(rows)).parallelFor(sparse::sizeOf(groupings) - inRuns, [&](Index g) {
    const Grouping& grouping = groupings[g + inRuns];
    withWidth(grouping.width, [&](auto k) {
      double* const own = &effects[grouping.first];
      for (Index i = 0; i < rows; ++i)
        addMultiple(k, values[i], grouping.values.data + i * k, own + grouping.codes[i] * k);
    });
  });
}

Index RandomEffects::thetaCount() const {
  Index count = 0;
  for (const RandomTerm& term : terms) count += term.width * (term.width + 1) / 2;
  return count;
}

void RandomEffects::writeTheta(const Lambdas& lambdas, VectorView theta) const {
  expectSize(theta, thetaCount());
  double* next = theta.data;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const Index k = terms[t].width;
    Vector cells = productOf(k, terms[t].basis, lambdas[t]);
    const MatrixView factor(cells.data(), k, k);
    for (Index i = 0; i < k; ++i) {
      // A column of zeros is never rotated, so that it stays exact.
      for (Index j = i + 1; j < k; ++j) {
        if (factor(i, j) != 0) Rotation(factor(i, i), factor(i, j)).apply(factor.col(i), factor.col(j));
      }
      const double sign = factor(i, i) < 0 ? -1 : 1;
      for (Index row = i; row < k; ++row) *next++ = sign * factor(row, i) + 0.0;
    }
  }
}

Lambdas RandomEffects::lambdasOf(ConstVectorView theta) const {
  expectSize(theta, thetaCount());
  if (std::isnan(maxAbs(theta))) throw Error(kNotFinite, "expected theta to be finite");
  const double* next = theta.data;
  Lambdas lambdas;
  for (const RandomTerm& term : terms) {
    const Index k = term.width;
    Vector factor(k * k);
    for (Index j = 0; j < k; ++j) {
      for (Index i = j; i < k; ++i) factor[j * k + i] = *next++;
    }
    lambdas.push_back(productOf(k, term.inverseBasis, factor));
  }
  return lambdas;
}

void RandomEffects::writeModes(const Lambdas& lambdas, ConstVectorView u, VectorView modes) const {
  expectSize(modes, size);
  double* next = modes.data;
  for (std::size_t t = 0; t < terms.size(); ++t) {
    const RandomTerm& term = terms[t];
    const Grouping& grouping = groupings[term.grouping];
    const Index k = term.width;
    const Vector byRows = transposeOf(k, productOf(k, term.basis, lambdas[t]));
    for (Index j = 0; j < k; ++j) {
      for (Index l = 0; l < grouping.levels; ++l)
        *next++ = dotOf(k, &byRows[j * k], &u[grouping.effectOf(l) + term.first]) + 0.0;
    }
  }
}

}  // namespace eigenstat::core::mixed
