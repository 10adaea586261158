#include "core/genetics/missing_product.h"

#include <utility>

#include "core/dense/copy.h"
#include "core/runtime/platform/intrinsics.h"
#include "core/runtime/schedule.h"
#include "core/runtime/simd.h"

namespace eigenstat::core::genetics {
namespace {

using namespace simd;

constexpr Index kWordsAtOnce = 256;
constexpr Index kBlockPackets = kFusesMultiplyAdd ? 3 : 2;

/// Adds to the block of `product` at (row, col), which has as many of kPackets packets as fit.
template <Index kPackets>
void addBlock(ConstMatrixView tile, Index row, Index col, MatrixView product) {
  if constexpr (kPackets > 1) {
    if (row + kPackets * kLanes > product.rows) return addBlock<kPackets - 1>(tile, row, col, product);
  }
  Packet sums[kProductCols][kPackets];
  for (Index c = 0; c < kProductCols; ++c) {
    for (Index p = 0; p < kPackets; ++p) sums[c][p] = broadcast(0);
  }
  for (Index k = 0; k < tile.cols; ++k) {
    const double* const cells = tile.data + k * tile.colStride;
    Packet column[kPackets];
    for (Index p = 0; p < kPackets; ++p) column[p] = load(cells + row + p * kLanes);
    for (Index c = 0; c < kProductCols; ++c) {
      const Packet factor = broadcast(cells[col + c]);
      for (Index p = 0; p < kPackets; ++p) {
        sums[c][p] = pmadd(column[p], factor, sums[c][p]);
        finish(sums[c][p]);
      }
    }
  }
#pragma GCC unroll 4
  for (Index c = 0; c < kProductCols; ++c) {
    double* const to = product.at(row, col + c);
    for (Index p = 0; p < kPackets; ++p) store(to + p * kLanes, load(to + p * kLanes) + sums[c][p]);
  }
}

}  // namespace

void addProductColumns(ConstMatrixView a, Index size, Index col, MatrixView sum) {
  for (Index row = wholePackets(col); row < size; row += kBlockPackets * kLanes)
    addBlock<kBlockPackets>(a, row, col, sum);
}

MissingProduct::MissingProduct(const SampleBasis& basis)
    : basis_(basis),
      tile_(roundUp(basis.cols(), std::max(kLanes, kProductCols)), kTileRows),
      product_(tile_.rows, tile_.rows) {
  if (tile_.rows > basis.cols()) fill(tile_, 0);
}

MatrixView MissingProduct::of(Variant variant) {
  std::fill_n(product_.data, product_.rows * product_.cols, 0.0);
  const Index words = wordsFor(variant.samples);
  for (Index first = 0; first < words; first += kWordsAtOnce)
    addWords(variant, first, std::min(first + kWordsAtOnce, words));
  addTile();
  return product_;
}

// Each round takes one sample from every word that has some left, since a branch on each word would be mispredicted.
void MissingProduct::addWords(Variant variant, Index first, Index end) {
  Word bits[kWordsAtOnce];
  std::int32_t places[kWordsAtOnce];
  Index count = 0;
  const auto keep = [&](Index place, Word missing) {
    bits[count] = missing;
    places[count] = static_cast<std::int32_t>(place);
    count += missing != 0;
  };
  variant.forEachWord(first, end, [&](Index k, Word word) {
    const Word codes = basis_.masked(k, word);
    keep(k, codes & ~(codes >> 1) & kLowBits);
  });
  while (count > 0) {
    const Index words = std::exchange(count, 0);
    for (Index k = 0; k < words; ++k) {
      const Word missing = bits[k];
      samples_[waiting_] =
          static_cast<std::int32_t>(places[k] * kSamplesPerWord + platform::trailingZeros(missing) / 2);
      if (++waiting_ == kTileRows) addTile();
      keep(places[k], missing & (missing - 1));
    }
  }
}

void MissingProduct::addTile() {
  const MatrixView tile = tile_.leftCols(std::exchange(waiting_, 0));
  basis_.gather({samples_, tile.cols}, 0, tile.topRows(basis_.cols()));
  for (Index col = 0; col < basis_.cols(); col += kProductCols) addProductColumns(tile, basis_.cols(), col, product_);
}

}  // namespace eigenstat::core::genetics
