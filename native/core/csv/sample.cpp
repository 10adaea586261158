#include "core/csv/sample.h"

namespace eigenstat::core::csv {

Sample splitRows(Bytes bytes, Syntax syntax, Marks marks, Index maxRows, Index maxCells, const Context& context) {
  Cursor cursor(bytes, syntax);
  const NumberReader reader(marks);
  Sample sample;
  while (static_cast<Index>(sample.rows.size()) < maxRows && cursor.findRow(false)) {
    context.checkpoint();
    SampleRow row{cursor.line, static_cast<std::int32_t>(cursor.at - cursor.begin), 0, 0, 0, 0, 0};
    Cell cell;
    for (Index count = 0; !cell.endsRow && count < maxCells; ++count) {
      cell = cursor.next();
      if (cell.fault != kNoFault) {
        sample.fault = cell.fault;
        sample.faultLine = cursor.line;
        return sample;
      }
      Number number;
      sample.text += cell.text;
      const bool isNumber = reader.readCell(cell.text, number);
      sample.ends.push_back(static_cast<std::int32_t>(sample.text.size()));
      sample.kinds.push_back(static_cast<std::uint8_t>((isNumber ? number.form : kNoNumber) | cell.isQuoted * kQuoted));
      if (!cell.text.empty()) row.used = static_cast<std::int32_t>(count + 1);
      row.filled += !cell.text.empty();
      row.numbers += isNumber;
      if (isNumber) row.forms |= number.form;
    }
    row.cellsEnd = static_cast<std::int32_t>(sample.ends.size());
    sample.rows.push_back(row);
    if (!cell.endsRow) break;
  }
  return sample;
}

}  // namespace eigenstat::core::csv
