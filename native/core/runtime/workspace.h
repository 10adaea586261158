#pragma once

#include <memory>

#include "core/runtime/views.h"

namespace eigenstat::core {

/// Maps the pages of a new block in bulk before it is filled, since page faults would cost more than the arithmetic.
void prepareToFill(void* block, Index bytes);

/// An uninitialised column-major matrix that a kernel owns while it runs. Throws std::bad_alloc.
class Workspace : public MatrixView {
 public:
  Workspace() = default;
  Workspace(Index rowCount, Index colCount);

 private:
  struct Release {
    void operator()(void* block) const;
    Index bytes;
  };
  std::unique_ptr<void, Release> block_;
};

}  // namespace eigenstat::core
