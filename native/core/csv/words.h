#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/runtime/views.h"

namespace eigenstat::core::csv {

/// Arrays of the caller's, for the members of Words that have the same names.
struct WordRoom {
  IndexView starts;
  IndexView lines;
  IndexView counts;
  Span<std::uint8_t> text;
};

/// The distinct texts of each column of a block: column after column, and in the order in which they first come.
struct Words {
  /// For each word, where it starts in `text`; and last, the size of `text`.
  std::vector<std::int32_t> starts{0};
  /// For each word, the line of its first cell.
  std::vector<std::int32_t> lines;
  /// For each word, how many cells hold it; 0 for a number in a column of text.
  std::vector<std::int32_t> counts;
  std::string text;

  std::int32_t size() const { return static_cast<std::int32_t>(lines.size()); }

  std::string_view operator[](std::int32_t word) const {
    return std::string_view(text.data() + starts[word], starts[word + 1] - starts[word]);
  }

  void add(std::string_view cell, std::int32_t line, std::int32_t count) {
    text += cell;
    starts.push_back(static_cast<std::int32_t>(text.size()));
    lines.push_back(line);
    counts.push_back(count);
  }

  /// Does nothing where the room is too small.
  void copyTo(const WordRoom& room) const {
    if (size() >= room.starts.size || size() > std::min(room.lines.size, room.counts.size)) return;
    if (starts.back() > room.text.size) return;
    std::copy(starts.begin(), starts.end(), room.starts.data);
    std::copy(lines.begin(), lines.end(), room.lines.data);
    std::copy(counts.begin(), counts.end(), room.counts.data);
    std::copy(text.begin(), text.end(), reinterpret_cast<char*>(room.text.data));
  }
};

}  // namespace eigenstat::core::csv
