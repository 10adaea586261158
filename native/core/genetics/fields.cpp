#include "core/genetics/fields.h"

#include <memory>

namespace eigenstat::core::genetics {
namespace {

bool endsLine(std::uint8_t byte) { return byte == '\n' || byte == '\r'; }
bool endsField(std::uint8_t byte) { return byte <= ' ' && (byte == '\t' || byte == ' ' || endsLine(byte)); }

}  // namespace

SplitLines splitFields(Bytes text, IndexView widths, Span<std::uint8_t> cells, IndexView starts,
                       const Context& context) {
  expect(text.size <= 1 << 27, "at most 128 MB of text");
  // A column cannot be longer than the text with one more line feed. Only the pages that are written become resident.
  const Index room = text.size + 1;
  const std::unique_ptr<std::uint8_t[]> columns(new std::uint8_t[kKeptFields * room]);
  std::uint8_t* tips[kKeptFields];
  for (Index k = 0; k < kKeptFields; ++k) tips[k] = &columns[k * room];

  SplitLines found{0, 0};
  const std::uint8_t* const end = text.end();
  for (const std::uint8_t* at = text.begin(); at < end;) {
    context.checkpoint();
    Index width = 0;
    while (at < end && !endsLine(*at)) {
      if (endsField(*at)) {
        ++at;
      } else if (width < kKeptFields) {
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
    for (Index k = 0; k < kKeptFields; ++k) *tips[k]++ = '\n';
  }

  expect(starts.size > kKeptFields * found.rows, "room for each cell's start");
  starts[0] = 0;
  for (Index k = 0, size = 0, count = 0; k < kKeptFields; ++k) {
    const std::uint8_t* const column = &columns[k * room];
    const Index length = tips[k] - column;
    expect(size + length <= cells.size, "room for the cells");
    std::copy_n(column, length, cells.data + size);
    for (Index i = 0; i < length; ++i) {
      starts[count + 1] = static_cast<std::int32_t>(size + i + 1);
      count += column[i] == '\n';
    }
    size += length;
  }
  return found;
}

bool readPlainIntegers(Bytes cells, VectorView integers, const Context& context) {
  constexpr Index kMaxDigits = 15;
  const std::uint8_t* at = cells.begin();
  for (double& integer : integers) {
    context.checkpoint();
    const std::uint8_t* const first = at;
    std::uint64_t value = 0;
    for (; at < cells.end() && *at >= '0' && *at <= '9'; ++at) value = 10 * value + (*at - '0');
    if (at == first || at - first > kMaxDigits || at == cells.end() || *at++ != '\n') return false;
    integer = static_cast<double>(value);
  }
  return true;
}

}  // namespace eigenstat::core::genetics
