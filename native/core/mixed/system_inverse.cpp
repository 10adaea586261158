// The members of System that concern its selected inverse.
#include "core/mixed/blocks.h"
#include "core/mixed/system.h"

namespace eigenstat::core::mixed {

void System::invert(const Context& context, bool withFixed) {
  // The inverse of a leading block is what remains of L⁻ᵀ D⁻¹ L⁻¹ without the later pivots.
  Vector diagonal(pattern_.size);
  for (Index j = 0; j < pattern_.size; ++j) {
    if (withFixed || pattern_.groupingAt[j] >= 0) diagonal[j] = 1 / panels_.cells.data[panels_.cellAt(j, j)];
  }
  if (pattern_.size > 0) panels_.invert(diagonal, context.quiet());
  if (levelVariances_.empty()) {
    levelVariances_ = Workspace(levelFactors_.rows, levelFactors_.cols);
    linkInverses_ = Workspace(linkCells_.rows, linkCells_.cols);
  }
  const double* const inverse = panels_.inverse.data;
  forPieces(outer_.levels, pairWork_ + levelWork(0), context, [&](Index first, Index end) {
    std::fill(levelVariances_.at(0, first), levelVariances_.at(0, end), 0.0);
    std::fill(linkInverses_.at(0, pattern_.linkStarts[first]), linkInverses_.at(0, pattern_.linkStarts[end]), 0.0);
    withWidth(outer_.width, [&](auto k) {
      for (Index level = first; level < end; ++level) {
        for (Index j = 0; j < k; ++j) levelVariances_(j * k + j, level) = 1;
        solveBlock(k, k, levelFactors_.at(0, level), levelVariances_.at(0, level));
      }
      Vector sum(k);
      for (Index link = pattern_.linkStarts[first]; link < pattern_.linkStarts[end]; ++link) {
        const Index level = pattern_.levelOfLink[link];
        const ConstIndexView rows(&pattern_.links[link], pattern_.linkStarts[level + 1] - link);
        const double* const factors = linkFactors_.data + link * k;
        double* const cells = linkInverses_.data + link * k;
        std::fill_n(sum.data(), Index{k}, 0.0);
        panels_.forCells(rows[0], rows, [&](Index i, Index cell) {
          if (i > 0) addMultiple(k, inverse[cell], factors + i * k, sum.data());
          addMultiple(k, -inverse[cell], factors, cells + i * k);
        });
        addMultiple(k, -1, sum.data(), cells);
        for (Index j = 0; j < k; ++j) addMultiple(k, -factors[j], cells, levelVariances_.at(j * k, level));
      }
    });
  });
}

void System::inverseBlock(Index grouping, Index level, double* block) const {
  const Index k = effects.groupings[grouping].width;
  if (grouping == 0) {
    for (Index j = 0; j < k * k; ++j) block[j] = levelVariances_(j, level);
    return;
  }
  const Index first = pattern_.positionOf[effects.groupings[grouping].effectOf(level) - outerSize_];
  for (Index j = 0; j < k; ++j) {
    for (Index i = j; i < k; ++i) block[j * k + i] = block[i * k + j] = inverseAt(first + i, first + j);
  }
}

Lambdas System::explained() const {
  Lambdas sums(effects.terms.size());
  for (Index g = 0; g < sparse::sizeOf(effects.groupings); ++g) {
    const Index k = effects.groupings[g].width;
    Vector block(k * k);
    Vector sum(k * k);
    for (Index l = 0; l < effects.groupings[g].levels; ++l) {
      inverseBlock(g, l, block.data());
      for (Index j = 0; j < k; ++j) block[j * k + j] -= 1;
      for (Index j = 0; j < k * k; ++j) sum[j] -= block[j];
    }
    for (std::size_t t = 0; t < sums.size(); ++t) {
      const RandomTerm& term = effects.terms[t];
      for (Index j = term.first; term.grouping == g && j < term.first + term.width; ++j) {
        for (Index i = term.first; i < term.first + term.width; ++i)
          sums[t].push_back((sum[j * k + i] + sum[i * k + j]) / 2);
      }
    }
  }
  return sums;
}

void System::leverages(VectorView values, const Context& context) const {
  expectSize(values, effects.rows);
  const Index width = pattern_.rowWidth;
  if (width == 0 && outer_.width == 1) {
    return forPieces(effects.rows, productWork(effects.rows, 1, 1), context, [&](Index first, Index end) {
      const double lambda = wholeLambdas_[0][0];
      for (Index i = first; i < end; ++i) {
        const double own = lambda * outer_.values.data[i];
        values[i] = own * own * levelVariances_.data[outer_.codes[i]];
      }
    });
  }
  const double work = productWork(effects.rows, outer_.width + width, outer_.width + 8 * width);
  forPieces(effects.rows, work, context, [&](Index first, Index end) {
    withWidth(outer_.width, [&](auto k) {
      Vector own(k), inner(width), scratch;
      Indices links(width), positions(width);
      for (Index i = first; i < end; ++i) {
        for (Index j = 0; j < k; ++j) own[j] = dotOf(k, &wholeLambdas_[0][j * k], outer_.values.data + i * k);
        double sum = 0;
        for (Index j = 0; j < k; ++j) sum += own[j] * dotOf(k, levelVariances_.at(j * k, outer_.codes[i]), own.data());
        Index count = 0;
        for (Index cell = i * width; cell < (i + 1) * width; ++cell) {
          if (pattern_.cellLinks[cell] < 0) continue;
          links[count] = pattern_.cellLinks[cell];
          positions[count] = pattern_.links[links[count]];
          inner[count++] = pattern_.cellValues[cell];
        }
        if (count > 0) scaleInner({positions.data(), count}, 1, inner.data(), scratch);
        for (Index a = 0; a < count; ++a) {
          double half = dotOf(k, linkInverses_.data + links[a] * k, own.data());
          for (Index b = 0; b < a; ++b) half += inverseAt(positions[a], positions[b]) * inner[b];
          sum += inner[a] * (2 * half + inverseAt(positions[a], positions[a]) * inner[a]);
        }
        values[i] = sum;
      }
    });
  });
}

void System::writeVariances(const Lambdas& at, double scale, VectorView variances) const {
  Index count = 0;
  for (const RandomTerm& term : effects.terms)
    count += effects.groupings[term.grouping].levels * term.width * term.width;
  expectSize(variances, count);
  double* next = variances.data;
  for (std::size_t t = 0; t < at.size(); ++t) {
    const RandomTerm& term = effects.terms[t];
    const Grouping& grouping = effects.groupings[term.grouping];
    const Index k = term.width;
    const Vector byRows = transposeOf(k, productOf(k, term.basis, at[t]));
    Vector whole(grouping.width * grouping.width), block(k * k), half(k * k);
    for (Index l = 0; l < grouping.levels; ++l) {
      inverseBlock(term.grouping, l, whole.data());
      for (Index j = 0; j < k; ++j)
        std::copy_n(&whole[(term.first + j) * grouping.width + term.first], k, &block[j * k]);
      multiplyBlocks(k, k, block.data(), byRows.data(), half.data());
      crossBlocks(k, byRows.data(), half.data(), block.data());
      for (Index j = 0; j < k * k; ++j) next[j * grouping.levels + l] = scale * block[j];
    }
    next += grouping.levels * k * k;
  }
}

}  // namespace eigenstat::core::mixed
