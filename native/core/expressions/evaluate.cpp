#include "core/expressions/evaluate.h"

#include <cmath>
#include <cstring>
#include <limits>

#include "core/expressions/program.h"
#include "core/runtime/simd.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {
namespace {

using Form = Instruction::Form;

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
constexpr Index kMaxRows = std::numeric_limits<std::int32_t>::max();
/// The registers of one tile together should stay in the second-level cache.
constexpr Index kCellsPerTile = 1 << 15;
constexpr Index kMinTileRows = 4;
constexpr Index kMaxTileRows = 1024;
/// A task fills up to a huge page of each output, so that two threads seldom fault on the same one.
constexpr Index kMaxTaskRows = 1 << 18;

/// False only where some value is not finite, or their sum overflows. As quick as reading them.
bool surelyFinite(const double* values, Index count) {
  return std::isfinite(Eigen::Map<const Eigen::ArrayXd>(values, count).sum());
}

double fromCode(std::int32_t code) { return code < 0 ? kMissing : code; }

std::int32_t toCode(double value) { return static_cast<std::int32_t>(value >= 0 && value <= kMaxRows ? value : -1); }

/// One thread's registers, for a tile of rows at a time.
class Machine {
 public:
  Machine(const Program& program, Index tileRows, Index inputRows, std::optional<Codes> rows,
          std::optional<IndexView> marks)
      : program_(program),
        inputRows_(inputRows),
        rows_(rows),
        marks_(marks),
        storage_(tileRows, program.registers),
        registers_(program.registers) {
    for (Index r = 0; r < program.registers; ++r) registers_[r] = storage_.at(0, r);
    for (const Instruction& step : program.instructions) {
      if (step.form == Form::Constant) std::fill_n(storage_.at(0, step.result), tileRows, step.constant);
    }
  }

  /// Returns the position of the tile's first gap, or kMaxRows.
  Index run(Index first, Index count) {
    first_ = first;
    count_ = count;
    gap_ = kMaxRows;
    if (rows_) readRows();
    for (const Instruction& step : program_.instructions) execute(step);
    return gap_;
  }

 private:
  void readRows() {
    picked_.assign(rows_->begin() + first_, rows_->begin() + first_ + count_);
    for (Index i = 0; i < count_; ++i) {
      if (picked_[i] >= 0 && picked_[i] < inputRows_) continue;
      if (picked_[i] != -1) throw Error(kValue, "expected a row below ", inputRows_, "; got ", picked_[i]);
      gap_ = std::min(gap_, first_ + i);
    }
  }

  void execute(const Instruction& step) {
    const auto operand = [&](Index k) { return registers_[step.operands[k]]; };
    const VectorView out(storage_.at(0, step.result), count_);
    switch (step.form) {
      case Form::Constant:
        return;
      case Form::Load:
        return load(step, out);
      case Form::Store:
        store(operand(0), step.output);
        return inspect(operand(0), true);
      case Form::Inspect:
        return inspect(operand(0), false);
      case Form::Unary:
        return applyUnary(step.operation, operand(0), out);
      case Form::Binary:
        return applyBinary(step.operation, operand(0), operand(1), out);
      case Form::Choose:
        return choose(operand(0), operand(1), operand(2), out);
      case Form::Table:
        return applyTable(step.operation, operand(0), step.table, out);
      case Form::Basis:
        return step.basis->evaluate(operand(0), storage_.block(0, step.result, count_, step.width));
    }
  }

  void load(const Instruction& step, VectorView out) {
    const ConstVectorView numbers = step.input.numbers;
    const ConstIndexView codes = step.input.codes;
    if (rows_) {
      for (Index i = 0; i < count_; ++i) {
        const Index row = picked_[i];
        out[i] = row < 0 ? kMissing : codes.size > 0 ? fromCode(codes[row]) : numbers[row];
      }
    } else if (codes.size > 0) {
      for (Index i = 0; i < out.size; ++i) out[i] = fromCode(codes[first_ + i]);
    } else {
      registers_[step.result] = numbers.data + first_;
    }
  }

  void store(const double* values, const OutputArray& output) const {
    if (output.codes.size > 0) {
      std::transform(values, values + count_, output.codes.data + first_, [](double value) { return toCode(value); });
    } else {
      std::memmove(output.numbers.data + first_, values, count_ * sizeof(double));
    }
  }

  void inspect(const double* values, bool mindsInfinity) {
    if ((!marks_ && gap_ == first_) || surelyFinite(values, count_)) return;
    const auto isGap = [&](double value) { return mindsInfinity ? !std::isfinite(value) : std::isnan(value); };
    const Index found = std::find_if(values, values + count_, isGap) - values;
    if (found < count_) gap_ = std::min(gap_, first_ + found);
    if (!marks_) return;
    const IndexView marks = marks_->segment(first_, count_);
    for (Index i = found; i < marks.size; ++i) marks[i] = std::isnan(values[i]) ? 1 : marks[i];
  }

  const Program& program_;
  const Index inputRows_;
  const std::optional<Codes> rows_;
  const std::optional<IndexView> marks_;
  const Workspace storage_;
  /// Each register's values. It points into `storage_`, or directly into an input column of doubles to save a copy.
  std::vector<const double*> registers_;
  Indices picked_;
  Index first_ = 0;
  Index count_ = 0;
  Index gap_ = kMaxRows;
};

}  // namespace

Index evaluateRows(ConstIndexView code, ConstVectorView constants, Index inputRows, std::optional<Codes> rows,
                   bool stopsAtGap, std::optional<IndexView> marks, const std::vector<InputArray>& inputs,
                   const std::vector<OutputArray>& outputs, const Context& context) {
  const Index count = rows ? rows->size : inputRows;
  expect(inputRows >= 0 && inputRows <= kMaxRows && count <= kMaxRows, "from 0 to 2³¹ − 1 rows");
  if (marks) expectSize(*marks, count);
  const Program program(code, constants, inputs, inputRows, outputs, count);
  if (count == 0) return -1;

  const Index tileRows = std::clamp(kCellsPerTile / (program.registers + 1), kMinTileRows, kMaxTileRows);
  const Context sized = context.sizedFor(productWork(count, program.registers, 8));
  const Index taskRows = std::min(kMaxTaskRows, ceilDiv(count, sized.threads() == 1 ? 1 : 2 * sized.threads()));
  std::atomic<Index> gap{kMaxRows};
  sized.parallelRanges(count, taskRows, [&](Index first, Index size) {
    Machine machine(program, std::min(tileRows, size), inputRows, rows, marks);
    for (Index start = first; start < first + size && !(stopsAtGap && gap < start); start += tileRows) {
      context.quiet().checkpoint();
      const Index found = machine.run(start, std::min(tileRows, first + size - start));
      for (Index least = gap; found < least && !gap.compare_exchange_weak(least, found);) {
      }
    }
  });
  return gap == kMaxRows ? -1 : gap.load();
}

}  // namespace eigenstat::core
