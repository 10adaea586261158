#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "core/csv/cells.h"
#include "core/runtime/context.h"

namespace eigenstat::core::csv {

/// Texts packed end to end.
struct PackedWords {
  Bytes text;
  ConstIndexView starts;

  std::string_view operator[](Index word) const {
    return std::string_view(reinterpret_cast<const char*>(text.data) + starts[word], starts[word + 1] - starts[word]);
  }
};

struct SortItem {
  /// The weights of eight of the word's bytes, with the first highest.
  std::uint64_t key;
  std::int32_t word;
};

/// Reserves room for `size` items, and maps its pages in bulk. The current items may be discarded.
void reserveToFill(std::vector<SortItem>& items, Index size);

/// Sorts words by a radix sort from the first byte on. Printable ASCII gets the order of `Intl.Collator('en')`, and any
/// other byte comes later. Equal words end up side by side.
class Collator {
 public:
  Collator(PackedWords words, const Context& context) : words_(words), context_(context) {}

  /// The items need only their `word`.
  void sort(std::vector<SortItem>& items);

 private:
  /// Items that agree in their first `depth` bytes, and whose keys hold the next eight.
  struct Range {
    SortItem* begin;
    SortItem* end;
    std::size_t depth;
  };

  void startAt(const Range& range);
  void sortByKey(const Range& range);
  void splitByByte(const Range& range, int shift);

  const PackedWords words_;
  const Context& context_;
  /// A list in place of recursion, since words may share megabytes.
  std::vector<Range> pending_;
  std::vector<SortItem> scratch_;
};

}  // namespace eigenstat::core::csv
