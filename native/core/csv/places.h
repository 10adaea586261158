#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "core/csv/cells.h"

namespace eigenstat::core::csv {

/// The location of a cell in a block: its offset in the low bits, and its text's length in the others. It is small
/// enough to be stored temporarily in the cell's own element of the output.
using Place = std::uint32_t;

/// The Place of a cell missing from a short row. No real cell has it: only an empty cell at the very end could have
/// this offset, and its length would be 0.
inline constexpr Place kNowhere = ~Place{0};

inline double asNan(Place place) {
  const std::uint64_t bits = 0x7ff8000000000000 | place;
  double nan;
  std::memcpy(&nan, &bits, sizeof nan);
  return nan;
}

inline Place fromNan(double nan) {
  std::uint64_t bits;
  std::memcpy(&bits, &nan, sizeof bits);
  return static_cast<Place>(bits);
}

/// Records the locations of cells during the first pass, and retrieves their text and line afterwards.
class Places {
 public:
  explicit Places(const Cursor& cursor) : cursor_(cursor) {
    while ((cursor.end - cursor.begin) >> offsetBits_ != 0) ++offsetBits_;
    unknownLength_ = ~Place{0} >> offsetBits_;
  }

  /// For each cell in turn, which was read from `start` on `line`.
  Place add(const char* start, std::int32_t line, std::string_view text) {
    const auto offset = static_cast<Place>(start - cursor_.begin);
    if (lines_.empty() || lines_.back().line != line) lines_.push_back({offset, line});
    const bool isInPlace = text.data() == afterQuote(start) && text.size() < unknownLength_;
    return offset | (isInPlace ? static_cast<Place>(text.size()) : unknownLength_) << offsetBits_;
  }

  const char* startOf(Place place) const { return cursor_.begin + offsetOf(place); }

  /// Valid until the next call. A cell with padding or escapes, or a long one, is split again.
  std::string_view textOf(Place place) {
    const Place length = place >> offsetBits_;
    expect(offsetOf(place) <= cursor_.end - cursor_.begin, "outputs that nothing else writes");
    cursor_.at = startOf(place);
    if (length == unknownLength_) return cursor_.next().text;
    const char* const first = afterQuote(cursor_.at);
    return std::string_view(first, std::min<std::size_t>(length, cursor_.end - first));
  }

  /// `hint` starts at 0, and speeds up a series of rising places.
  std::int32_t lineOf(Place place, std::size_t& hint) const {
    const auto isAfter = [](Place offset, const Line& line) { return offset < line.offset; };
    const Place offset = offsetOf(place);
    if (hint + 2 < lines_.size() && !isAfter(offset, lines_[hint + 2])) {
      hint = std::upper_bound(lines_.begin() + hint + 2, lines_.end(), offset, isAfter) - lines_.begin() - 1;
    } else if (hint + 1 < lines_.size() && !isAfter(offset, lines_[hint + 1])) {
      ++hint;
    }
    return lines_[hint].line;
  }

 private:
  /// The first cell that was added from a line.
  struct Line {
    Place offset;
    std::int32_t line;
  };

  Place offsetOf(Place place) const { return place & ((Place{1} << offsetBits_) - 1); }
  const char* afterQuote(const char* start) const { return start + (start != cursor_.end && cursor_.isQuote(*start)); }

  Cursor cursor_;
  int offsetBits_ = 0;
  Place unknownLength_;
  std::vector<Line> lines_;
};

}  // namespace eigenstat::core::csv
