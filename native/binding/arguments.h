#pragma once

#include <napi.h>

#include <string>
#include <vector>

#include "core/runtime/context.h"
#include "core/runtime/memory.h"
#include "core/runtime/workspace.h"

namespace eigenstat::binding {

/// What keeps an async job's arguments valid until it ends. Destroy it on the JavaScript thread.
struct Holdings {
  /// False where no one else can reach the input, which then needs no snapshot.
  bool copiesInput = true;
  std::vector<Napi::ObjectReference> arrays;
  std::vector<core::memory::Claim> outputs;
  std::vector<core::Workspace> snapshots;
  std::vector<std::vector<std::int32_t>> indexSnapshots;
  std::vector<std::vector<std::uint8_t>> byteSnapshots;
};

/// Reads a call's arguments in order, checking each. They are primitives and typed arrays only, so no getter can run
/// between taking a pointer and using it. A matrix is six of them: data, offset, rows, cols, rowStride, colStride.
class Arguments {
 public:
  /// With `holdings`, what is read outlives the call: input that is not in shared memory is copied.
  Arguments(const Napi::CallbackInfo& info, std::size_t first, Holdings* holdings)
      : info_(info), next_(first), holdings_(holdings) {}

  /// Consumes the next argument if it is undefined.
  bool skipAbsent();
  /// Whether the next argument is an Int32Array.
  bool nextHoldsIntegers() const;
  bool boolean();
  double number();
  core::Index integer();
  std::string text();

  core::ConstMatrixView inputMatrix();
  core::MatrixView outputMatrix();
  core::ConstVectorView inputVector();
  core::VectorView outputVector();
  core::ConstIndexView inputIndices();
  /// As inputIndices, but integers in shared memory are not copied, so the kernel must check each as it reads it.
  core::ConstIndexView inputCodes();
  core::IndexView outputIndices();
  core::Span<const std::uint8_t> inputBytes();
  core::Span<std::uint8_t> outputBytes();

 private:
  enum class Use { Read, Write };

  template <class T>
  struct Array {
    core::Span<T> elements;
    bool needsSnapshot;
  };

  struct Extent {
    std::uintptr_t begin, end;
    napi_typedarray_type type;
    bool isWritten;
  };

  void expectNoOverlap(const Extent& array);
  template <class T>
  Array<T> array(Use use);
  core::MatrixView matrixIn(core::VectorView elements);
  core::ConstMatrixView snapshot(core::ConstMatrixView source);
  void prepareOutput(double* cells, core::Index count);

  const Napi::CallbackInfo& info_;
  std::size_t next_;
  Holdings* holdings_;
  /// The address ranges of the arrays read so far, to check for overlaps.
  std::vector<Extent> extents_;
  /// The memory claims for a sync call's outputs. An async job keeps its own in `holdings_`.
  std::vector<core::memory::Claim> outputs_;
};

}  // namespace eigenstat::binding
