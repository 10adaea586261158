#include "binding/arguments.h"

#include <cmath>
#include <limits>

#include "core/dense/copy.h"

namespace eigenstat::binding {

using core::Error;
using core::Index;

/// Refuses unsafe overlaps. Kernels check indices only once, so nothing may overwrite them: an integer array may
/// overlap only one of the same type, and only if both are inputs. Arrays of doubles may overlap, for work in place.
void Arguments::expectNoOverlap(const Extent& array) {
  for (const Extent& other : extents_) {
    const bool mayShare =
        other.type == array.type && (array.type == napi_float64_array || (!other.isWritten && !array.isWritten));
    if (!mayShare && std::max(array.begin, other.begin) < std::min(array.end, other.end)) {
      throw Error(core::kValue,
                  "expected an array of integers to have its memory to itself; another array overlaps it");
    }
  }
  extents_.reserve(info_.Length());
  extents_.push_back(array);
}

bool Arguments::skipAbsent() {
  const bool absent = info_[next_].IsUndefined();
  if (absent) ++next_;
  return absent;
}

bool Arguments::nextHoldsIntegers() const {
  const Napi::Value value = info_[next_];
  return value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == napi_int32_array;
}

bool Arguments::boolean() {
  bool value;
  if (napi_get_value_bool(info_.Env(), info_[next_++], &value) != napi_ok)
    throw Error(core::kType, "expected a boolean");
  return value;
}

double Arguments::number() {
  double value;
  if (napi_get_value_double(info_.Env(), info_[next_++], &value) != napi_ok) {
    throw Error(core::kType, "expected a number");
  }
  return value;
}

Index Arguments::integer() {
  const double value = number();
  if (!(std::abs(value) <= 0x1p53) || value != std::trunc(value)) {
    throw Error(core::kValue, "expected an integer; got ", value);
  }
  return static_cast<Index>(value);
}

std::string Arguments::text() {
  const Napi::Value value = info_[next_++];
  if (!value.IsString()) throw Error(core::kType, "expected a string");
  return value.As<Napi::String>();
}

template <class T>
Arguments::Array<T> Arguments::array(Use use) {
  constexpr bool isDouble = std::is_same_v<T, double>;
  constexpr bool isByte = std::is_same_v<T, std::uint8_t>;
  const Napi::Value value = info_[next_++];
  napi_typedarray_type type;
  std::size_t length;
  void* data;
  napi_value buffer;
  // `data` already includes the byte offset, and a detached array has length 0.
  if (napi_get_typedarray_info(info_.Env(), value, &type, &length, &data, holdings_ ? &buffer : nullptr, nullptr) !=
          napi_ok ||
      type != (isDouble ? napi_float64_array
               : isByte ? napi_uint8_array
                        : napi_int32_array)) {
    throw Error(core::kType, "expected ", isDouble ? "a Float64Array" : isByte ? "a Uint8Array" : "an Int32Array");
  }
  const auto begin = reinterpret_cast<std::uintptr_t>(data);
  expectNoOverlap({begin, begin + length * sizeof(T), type, use == Use::Write});
  // IsArrayBuffer is false for a SharedArrayBuffer, which is not copied. Outputs need no snapshot either: the
  // TypeScript layer passes only outputs that are private to the job or in shared memory.
  const bool needsSnapshot =
      holdings_ && holdings_->copiesInput && use == Use::Read && Napi::Value(info_.Env(), buffer).IsArrayBuffer();
  if (holdings_ && !needsSnapshot) holdings_->arrays.push_back(Napi::Persistent(value.As<Napi::Object>()));
  return {{static_cast<T*>(data), static_cast<Index>(length)}, needsSnapshot};
}

core::MatrixView Arguments::matrixIn(core::VectorView elements) {
  const Index offset = integer();
  const Index rows = integer();
  const Index cols = integer();
  const Index rowStride = integer();
  const Index colStride = integer();
  constexpr Index kMaxRows = std::numeric_limits<std::int32_t>::max();
  core::expect(rows >= 0 && cols >= 0 && rows <= kMaxRows && cols <= kMaxRows, "sizes from 0 to 2³¹ − 1");
  if (rows == 0 || cols == 0) return {elements.data, rows, cols, 1, 0};

  // Check the bounds in doubles, which cannot overflow and are exact for any size that fits an array.
  const double down = static_cast<double>(rows - 1) * static_cast<double>(rowStride);
  const double across = static_cast<double>(cols - 1) * static_cast<double>(colStride);
  const double lowest = static_cast<double>(offset) + std::min(down, 0.0) + std::min(across, 0.0);
  const double highest = static_cast<double>(offset) + std::max(down, 0.0) + std::max(across, 0.0);
  if (lowest < 0 || highest >= static_cast<double>(elements.size) || rows * cols > elements.size) {
    throw Error(core::kShape, "expected a matrix that lies within its data; got ", rows, " × ", cols, " in ",
                elements.size, " elements");
  }
  // The stride of a dimension of size 1 is arbitrary, so normalise it, or it could mislead tests of the layout.
  return {elements.data + offset, rows, cols, rows == 1 ? 1 : rowStride, cols == 1 ? rows : colStride};
}

core::ConstMatrixView Arguments::snapshot(core::ConstMatrixView source) {
  const core::MatrixView copy = holdings_->snapshots.emplace_back(source.rows, source.cols);
  core::copy(source, copy, core::Context(core::pool::threadCount(), nullptr));
  return copy;
}

void Arguments::prepareOutput(double* cells, Index count) {
  const Index bytes = count * static_cast<Index>(sizeof(double));
  if (bytes >= core::memory::kMinClaim) {
    (holdings_ ? holdings_->outputs : outputs_).push_back(core::memory::scopedClaim(cells, bytes));
  }
  core::prepareToFill(cells, bytes);
}

core::ConstMatrixView Arguments::inputMatrix() {
  const auto [elements, needsSnapshot] = array<double>(Use::Read);
  const core::ConstMatrixView view = matrixIn(elements);
  return needsSnapshot ? snapshot(view) : view;
}

core::MatrixView Arguments::outputMatrix() {
  const core::MatrixView view = matrixIn(array<double>(Use::Write).elements);
  const bool isGapless = view.rowStride == 1 && view.colStride == view.rows;
  if (isGapless) prepareOutput(view.data, view.rows * view.cols);
  return view;
}

core::ConstVectorView Arguments::inputVector() {
  const auto [elements, needsSnapshot] = array<double>(Use::Read);
  return needsSnapshot ? snapshot(core::asColumn(elements)).col(0) : core::ConstVectorView(elements);
}

core::VectorView Arguments::outputVector() {
  const core::VectorView elements = array<double>(Use::Write).elements;
  prepareOutput(elements.data, elements.size);
  return elements;
}

core::ConstIndexView Arguments::inputIndices() {
  // Copied even from shared memory: an index must not change once it has been checked.
  const core::IndexView elements = array<std::int32_t>(Use::Read).elements;
  if (!holdings_) return elements;
  return holdings_->indexSnapshots.emplace_back(elements.begin(), elements.end());
}

core::ConstIndexView Arguments::inputCodes() {
  const auto [elements, needsSnapshot] = array<std::int32_t>(Use::Read);
  if (!needsSnapshot) return elements;
  return holdings_->indexSnapshots.emplace_back(elements.begin(), elements.end());
}

core::IndexView Arguments::outputIndices() { return array<std::int32_t>(Use::Write).elements; }

core::Span<const std::uint8_t> Arguments::inputBytes() {
  const auto [elements, needsSnapshot] = array<std::uint8_t>(Use::Read);
  if (!needsSnapshot) return elements;
  return holdings_->byteSnapshots.emplace_back(elements.begin(), elements.end());
}

core::Span<std::uint8_t> Arguments::outputBytes() { return array<std::uint8_t>(Use::Write).elements; }

}  // namespace eigenstat::binding
