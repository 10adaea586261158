#include "core/genetics/lines.h"

#include <charconv>
#include <cmath>
#include <limits>
#include <string_view>

#include "core/runtime/powers_of_ten.h"

namespace eigenstat::core::genetics {
namespace {

constexpr Index kNumberBytes = 32;
/// Significant digits: three more than plink2 writes, and as many as a 32-bit integer holds.
constexpr int kDigits = 9;
constexpr double kMinScaled = 1e8;
constexpr int kMaxPower = 300;
constexpr double kMaxInteger = 0x1p53;

/// size · 10^power
double timesPowerOfTen(double size, int power) {
  if (power > kMaxPower) return size * powerOfTen(kMaxPower) * powerOfTen(power - kMaxPower);
  return power >= 0 ? size * powerOfTen(power) : size / powerOfTen(-power);
}

// Each of these writes under kNumberBytes bytes, and gives their end.

char* writeWord(char* to, std::string_view word) { return std::copy(word.begin(), word.end(), to); }

char* writeWhole(char* to, std::int64_t value) { return std::to_chars(to, to + 17, value).ptr; }

/// `scaled` is about 10⁸ to 10⁹, and its first digit stands for 10^exponent.
char* writeScaled(char* to, double scaled, std::int64_t exponent) {
  auto rest = static_cast<std::uint32_t>(scaled + 0.5);
  if (rest >= 10 * kMinScaled) {
    rest /= 10;
    ++exponent;
  }
  const bool isPlain = exponent >= -4 && exponent < kDigits;
  const int whole = isPlain ? static_cast<int>(exponent) + 1 : 1;
  if (whole <= 0) {
    writeWord(to, "0.000");
    to += 2 - whole;
  }
  const int point = whole > 0 ? whole : kDigits;
  to[point] = '.';
  for (int k = kDigits - 1; k >= 0; --k, rest /= 10) to[k + (k >= point)] = static_cast<char>('0' + rest % 10);
  to += kDigits + (whole > 0);
  while (to[-1] == '0') --to;
  if (to[-1] == '.') --to;
  if (isPlain) return to;
  to = writeWord(to, exponent < 0 ? "e-" : "e+");
  if (std::abs(exponent) < 10) *to++ = '0';
  return writeWhole(to, std::abs(exponent));
}

char* writeNumber(char* to, double value) {
  if (std::isnan(value)) return writeWord(to, "NA");
  if (value == 0) return writeWord(to, "0");
  *to = '-';
  to += value < 0;
  const double size = std::abs(value);
  if (std::isinf(size)) return writeWord(to, "inf");
  const auto exponent = static_cast<int>(std::floor(std::log10(size)));
  return writeScaled(to, timesPowerOfTen(size, kDigits - 1 - exponent), exponent);
}

char* writeInteger(char* to, double value) {
  return std::abs(value) < kMaxInteger ? writeWhole(to, static_cast<std::int64_t>(value)) : writeNumber(to, value);
}

char* writeProbability(char* to, double p, double negLog10P) {
  // Below the smallest normal double, p has lost digits.
  if (!(p < std::numeric_limits<double>::min() && std::abs(negLog10P) < kMaxInteger)) return writeNumber(to, p);
  const double exponent = std::floor(-negLog10P);
  return writeScaled(to, std::pow(10, -negLog10P - exponent) * kMinScaled, static_cast<std::int64_t>(exponent));
}

struct Column {
  ColumnFormat format;
  /// Its column of the numbers, or where its next text starts.
  Index place;
};

std::vector<Column> findColumns(ConstIndexView formats, Bytes texts, ConstMatrixView numbers) {
  std::vector<Column> columns;
  Index start = 0;
  Index col = 0;
  for (const Index code : formats) {
    expect(code >= 0 && code <= static_cast<Index>(ColumnFormat::Probability), "a known format");
    const auto format = static_cast<ColumnFormat>(code);
    columns.push_back({format, format == ColumnFormat::Text ? start : col});
    if (format != ColumnFormat::Text) {
      col += format == ColumnFormat::Probability ? 2 : 1;
      continue;
    }
    Index cells = 0;
    while (cells < numbers.rows && start < texts.size) cells += texts[start++] == '\n';
    expect(cells == numbers.rows, "a text for each row");
  }
  expect(!columns.empty() && start == texts.size && col == numbers.cols, "a format for each column");
  return columns;
}

}  // namespace

Index formatLines(ConstIndexView formats, Bytes texts, ConstMatrixView numbers, Span<std::uint8_t> lines,
                  const Context& context) {
  // Copy `texts`, since if it overlapped `lines`, writing could overwrite the line feeds that end its cells.
  const std::vector<std::uint8_t> cells(texts.begin(), texts.end());
  std::vector<Column> columns = findColumns(formats, cells, numbers);
  expect(lines.size >= texts.size &&
             (numbers.empty() || (lines.size - texts.size) / kNumberBytes / numbers.cols >= numbers.rows),
         "room for the lines");
  char* const start = reinterpret_cast<char*>(lines.data);
  char* to = start;
  for (Index i = 0; i < numbers.rows; ++i) {
    context.checkpoint();
    for (auto& [format, place] : columns) {
      switch (format) {
        case ColumnFormat::Text:
          for (const std::uint8_t* from = &cells[place++]; *from != '\n'; ++place) *to++ = static_cast<char>(*from++);
          break;
        case ColumnFormat::Integer:
          to = writeInteger(to, numbers(i, place));
          break;
        case ColumnFormat::Number:
          to = writeNumber(to, numbers(i, place));
          break;
        case ColumnFormat::Probability:
          to = writeProbability(to, numbers(i, place), numbers(i, place + 1));
          break;
      }
      *to++ = '\t';
    }
    to[-1] = '\n';
  }
  return to - start;
}

}  // namespace eigenstat::core::genetics
