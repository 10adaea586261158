#include "core/mixed/system.h"

#include "core/dense/copy.h"
#include "core/dense/vectors.h"
#include "core/mixed/blocks.h"

namespace eigenstat::core::mixed {

using sparse::sizeOf;

System::System(const RandomEffects& random, const SparseColumns& fixed, const Context& context)
    : effects(random),
      size(random.size + fixed.count),
      outer_(random.groupings[0]),
      outerSize_(outer_.levels * outer_.width),
      pattern_(random, fixed, context.quiet()),
      panels_(pattern_.nodes),
      levelProducts_(outer_.width * outer_.width, outer_.levels),
      levelFactors_(outer_.width * outer_.width, outer_.levels),
      linkProducts_(outer_.width, sizeOf(pattern_.links)),
      linkCells_(outer_.width, sizeOf(pattern_.links)),
      linkFactors_(outer_.width, sizeOf(pattern_.links)),
      innerProducts_(pattern_.neighbours.size()) {
  for (Index l = 0; l < outer_.levels; ++l) {
    pairWork_ += productWork(pattern_.linksOf(l).size, pattern_.linksOf(l).size + 10, outer_.width);
  }
}

double System::levelWork(Index count) const {
  return productWork(linkCells_.cols + outerSize_, outer_.width, count + 20);
}

void System::setWeights(ConstVectorView rowWeights, const Context& context) {
  expectSize(rowWeights, effects.rows);
  weights.assign(rowWeights.begin(), rowWeights.end());
  const Index width = pattern_.rowWidth;
  if (width == 0 && effects.hasLongScalarRuns()) return setScalarWeights(context);
  forPieces(outer_.levels, productWork(effects.rows, outer_.width, outer_.width + width), context,
            [&](Index first, Index end) {
              withWidth(outer_.width, [&](auto k) {
                std::fill(levelProducts_.at(0, first), levelProducts_.at(0, end), 0.0);
                std::fill(linkProducts_.at(0, pattern_.linkStarts[first]),
                          linkProducts_.at(0, pattern_.linkStarts[end]), 0.0);
                for (Index i = effects.starts[first]; i < effects.starts[end]; ++i) {
                  const double* const z = outer_.values.data + i * k;
                  double* const square = levelProducts_.data + outer_.codes[i] * k * k;
                  for (Index j = 0; j < k; ++j) addMultiple(k, weights[i] * z[j], z, square + j * k);
                  for (Index cell = i * width; cell < (i + 1) * width; ++cell) {
                    const Index link = pattern_.cellLinks[cell];
                    if (link >= 0)
                      addMultiple(k, weights[i] * pattern_.cellValues[cell], z, linkProducts_.data + link * k);
                  }
                }
              });
            });
  setInnerWeights(context);
}

void System::setScalarWeights(const Context& context) {
  forPieces(outer_.levels, productWork(effects.rows, 1, 1), context, [&](Index first, Index end) {
    const Index from = effects.starts[first];
    Vector weighted(effects.starts[end] - from);
    for (Index i = 0; i < sizeOf(weighted); ++i) weighted[i] = weights[from + i] * outer_.values.data[from + i];
    for (Index l = first; l < end; ++l) {
      const ConstVectorView z = effects.runOf({outer_.values.data, effects.rows}, l);
      levelProducts_(0, l) = dot(z, {weighted.data() + (effects.starts[l] - from), z.size});
    }
  });
}

void System::setInnerWeights(const Context& context) {
  const Index width = pattern_.rowWidth;
  forPieces(pattern_.size, productWork(effects.rows, width, 4 * width), context, [&](Index first, Index end) {
    for (Index j = first; j < end; ++j) {
      const ConstIndexView rows = pattern_.neighboursOf(j);
      double* const sums = innerProducts_.data() + pattern_.neighbourStarts[j];
      std::fill_n(sums, rows.size, 0.0);
      for (const std::int32_t own : pattern_.cellsAt[j]) {
        const Index row = own / static_cast<std::int32_t>(width);
        const double weighted = weights[row] * pattern_.cellValues[own];
        for (Index cell = row * width; cell < (row + 1) * width; ++cell) {
          if (pattern_.cellLinks[cell] < 0) continue;
          const Index i = cell == own ? j : pattern_.links[pattern_.cellLinks[cell]];
          if (i < rows[0]) continue;
          sums[std::lower_bound(rows.begin(), rows.end(), i) - rows.begin()] += weighted * pattern_.cellValues[cell];
        }
      }
    }
  });
}

void System::scaleInner(ConstIndexView positions, Index width, double* values, Vector& scratch) const {
  for (Index i = 0; i < positions.size;) {
    const Index g = pattern_.groupingAt[positions[i]];
    const Index k = g < 0 ? 1 : effects.groupings[g].width;
    double* const block = values + i * width;
    i += k;
    if (k > 1) {
      scratch.assign(block, block + k * width);
      multiplyBlocks(width, k, scratch.data(), wholeLambdas_[g].data(), block);
    } else if (g >= 0) {
      for (Index j = 0; j < width; ++j) block[j] *= wholeLambdas_[g][0];
    }
  }
}

bool System::factorLevels(const Context& context) {
  const Workspace logarithms(outer_.levels, 1);
  const double* const lambda = wholeLambdas_[0].data();
  forPieces(outer_.levels, levelWork(outer_.width), context, [&](Index first, Index end) {
    withWidth(outer_.width, [&](auto k) {
      Vector half(k * k);
      Vector scratch;
      for (Index l = first; l < end; ++l) {
        double* const block = levelFactors_.at(0, l);
        multiplyBlocks(k, k, levelProducts_.at(0, l), lambda, half.data());
        crossBlocks(k, lambda, half.data(), block);
        for (Index j = 0; j < k; ++j) block[j * k + j] += 1;
        logarithms(l, 0) = factorBlock(k, block);

        const Index from = pattern_.linkStarts[l];
        const Index to = pattern_.linkStarts[l + 1];
        if (from == to) continue;
        for (Index link = from; link < to; ++link) {
          for (Index j = 0; j < k; ++j)
            linkCells_.data[link * k + j] = dotOf(k, lambda + j * k, linkProducts_.data + link * k);
        }
        scaleInner(pattern_.linksOf(l), k, linkCells_.at(0, from), scratch);
        std::copy(linkCells_.at(0, from), linkCells_.at(0, to), linkFactors_.at(0, from));
        for (Index link = from; link < to; ++link) solveBlock(Index{1}, k, block, linkFactors_.data + link * k);
      }
    });
  });
  CompensatedSum sum;
  for (const double logarithm : logarithms.col(0)) sum.add(logarithm);
  logDeterminant_ = sum.value();
  return std::isfinite(logDeterminant_);
}

void System::assembleColumn(Index position, Vector& column, Vector& scratch) {
  double* const cells = panels_.cells.data;
  const Index g = pattern_.groupingAt[position];
  const Index block = pattern_.blockAt[position];
  const Index width = g < 0 ? 1 : effects.groupings[g].width;
  const Index own = position - block;
  panels_.clear(position);
  if (const ConstIndexView rows = pattern_.neighboursOf(position); rows.size > 0) {
    column.assign(rows.size, 0.0);
    for (Index j = 0; j < width; ++j) {
      const double factor = g < 0 ? 1 : wholeLambdas_[g][own * width + j];
      addMultiple(rows.size, factor, &innerProducts_[pattern_.neighbourStarts[block + j]], column.data());
    }
    scaleInner(rows, 1, column.data(), scratch);
    panels_.forCells(position, rows.from(own), [&](Index i, Index cell) { cells[cell] = column[own + i]; });
  }
  withWidth(outer_.width, [&](auto k) {
    const auto fetch = [&](Index link) {
      platform::prefetch(&pattern_.links[link]);
      platform::prefetch(&pattern_.linkStarts[pattern_.levelOfLink[link] + 1]);
      platform::prefetch(linkFactors_.data + link * k);
      platform::prefetch(linkCells_.data + link * k);
    };
    pattern_.forLinksAt(position, fetch, [&](Index link) {
      const ConstIndexView rows(&pattern_.links[link], pattern_.linkStarts[pattern_.levelOfLink[link] + 1] - link);
      const double* const factor = linkFactors_.data + link * k;
      const double* const others = linkCells_.data + link * k;
      panels_.forCells(position, rows, [&](Index i, Index cell) { cells[cell] -= dotOf(k, factor, others + i * k); });
    });
  });
  if (g >= 0) cells[panels_.cellAt(position, position)] += 1;
}

bool System::factor(const Lambdas& at, const Context& context) {
  lambdas = at;
  wholeLambdas_.clear();
  for (Index g = 0; g < sizeOf(effects.groupings); ++g) wholeLambdas_.push_back(effects.lambdaOf(g, lambdas));
  if (!factorLevels(context)) return false;
  if (pattern_.size == 0) return true;
  forPieces(pattern_.size, pairWork_ + static_cast<double>(panels_.cells.rows), context, [&](Index first, Index end) {
    Vector column;
    Vector scratch;
    for (Index j = first; j < end; ++j) assembleColumn(j, column, scratch);
  });
  if (!panels_.factor(context.quiet())) return false;
  CompensatedSum random, fixed;
  for (Index j = 0; j < pattern_.size; ++j) {
    (pattern_.groupingAt[j] < 0 ? fixed : random).add(std::log(panels_.cells.data[panels_.cellAt(j, j)]));
  }
  logDeterminant_ += random.value();
  fixedLogDeterminant_ = fixed.value();
  return true;
}

Workspace System::fixedFactor() const {
  const Index count = size - effects.size;
  const ConstIndexView positions = ConstIndexView(pattern_.positionOf).from(pattern_.size - count);
  Workspace l(count, count);
  fill(l, 0);
  for (Index j = 0; j < count; ++j) {
    const VectorView column = l.col(j).from(j);
    panels_.forCells(positions[j], positions.from(j),
                     [&](Index i, Index cell) { column[i] = panels_.cells.data[cell]; });
    multiplyBy(std::sqrt(std::exchange(column[0], 1)), column);
  }
  return l;
}

}  // namespace eigenstat::core::mixed
