#include "core/genetics/fields.h"

#include <limits>
#include <memory>

namespace eigenstat::core::genetics {
namespace {

bool endsLine(std::uint8_t byte) { return byte == '\n' || byte == '\r'; }
bool endsField(std::uint8_t byte) { return byte <= ' ' && (byte == '\t' || byte == ' ' || endsLine(byte)); }

}  // namespace

SplitLines splitFields(Bytes text, IndexView widths, Span<std::uint8_t> cells, IndexView ends, const Context& context) {
  constexpr Index kMostColumns = 16;
  expect(ends.size <= kMostColumns, "at most 16 columns");
  expect(text.size <= std::numeric_limits<std::int32_t>::max() / kMostColumns, "under 128 MB of text");
  // A column cannot be longer than the text with one more line feed. Only the pages that are written become resident.
  const Index room = text.size + 1;
  const std::unique_ptr<std::uint8_t[]> columns(new std::uint8_t[ends.size * room]);
  std::uint8_t* tips[kMostColumns];
  for (Index k = 0; k < ends.size; ++k) tips[k] = &columns[k * room];

  SplitLines found{0, 0};
  const std::uint8_t* const end = text.end();
  for (const std::uint8_t* at = text.begin(); at < end;) {
    context.checkpoint();
    Index width = 0;
    while (at < end && !endsLine(*at)) {
      if (endsField(*at)) {
        ++at;
      } else if (width < ends.size) {
        std::uint8_t* to = tips[width];
        do *to++ = *at++;
        while (at < end && !endsField(*at));
        tips[width++] = to;
      } else {
        do ++at;
        while (at < end && !endsField(*at));
        ++width;
      }
    }
    if (at < end) {
      at += at + 1 < end && at[0] == '\r' && at[1] == '\n' ? 2 : 1;
      ++found.lineEnds;
    }
    if (width == 0) continue;
    expect(found.rows < widths.size, "room for each row");
    widths[found.rows++] = static_cast<std::int32_t>(width);
    for (Index k = 0; k < ends.size; ++k) *tips[k]++ = '\n';
  }

  for (Index k = 0, size = 0; k < ends.size; ++k) {
    const Index length = tips[k] - &columns[k * room];
    expect(size + length <= cells.size, "room for the cells");
    std::copy_n(&columns[k * room], length, cells.data + size);
    size += length;
    ends[k] = static_cast<std::int32_t>(size);
  }
  return found;
}

}  // namespace eigenstat::core::genetics
