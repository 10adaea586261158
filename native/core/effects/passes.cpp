#include "core/effects/passes.h"

namespace eigenstat::core::effects {
namespace {

constexpr Index kMaxTasks = 32;
constexpr Index kMinRowsPerTask = 8192;
/// Each task clears and merges its own sums for every level, so it needs enough rows to make that cost small.
constexpr Index kMinRowsPerLevel = 16;

/// For any number of other factors.
constexpr int kAny = -1;

/// A local copy of what the inner loops read, so that the compiler knows their stores cannot alias it.
template <int kOthers, bool kIsWeighted>
class RowReader {
 public:
  explicit RowReader(const GroupedRows& rows) : weights_(rows.weights), all_(rows.others) {
    if constexpr (kOthers != kAny) std::copy_n(all_.data, kOthers, few_.begin());
  }

  double weight(Index row) const { return kIsWeighted ? weights_[row] : 1; }

  Index heaviest(Index begin, Index end) const {
    return kIsWeighted ? std::max_element(weights_ + begin, weights_ + end) - weights_ : begin;
  }

  /// The sum over the row's levels.
  Lanes gather(const Lanes* values, Index row) const {
    Lanes sum = values[other(0).level(row)];
    for (Index k = 1; k < count(); ++k) sum += values[other(k).level(row)];
    return sum;
  }

  void scatter(const Lanes& amount, Index row, Lanes* sums) const {
    for (Index k = 0; k < count(); ++k) sums[other(k).level(row)] += amount;
  }

  /// The weighted mean of valueOf(row) − base. With one of the values as the base, a large mean costs no digits, and a
  /// constant gives exactly 0.
  template <class ValueOf>
  Lanes meanAbove(const Lanes& base, Index begin, Index end, const ValueOf& valueOf) const {
    Lanes sum = Lanes::Zero();
    double total = kIsWeighted ? 0 : static_cast<double>(end - begin);
    for (Index i = begin; i < end; ++i) {
      sum += weight(i) * (valueOf(i) - base);
      if constexpr (kIsWeighted) total += weight(i);
    }
    return sum * (total > 0 ? 1 / total : 0);
  }

 private:
  Index count() const { return kOthers == kAny ? all_.size : kOthers; }
  const Other& other(Index k) const { return kOthers == kAny ? all_[k] : few_[k]; }

  const double* const weights_;
  const Span<const Other> all_;
  std::array<Other, 2> few_{};
};

}  // namespace

Passes::Passes(const GroupedRows& rows) : rows_(rows) {
  const Index forLevels = std::max<Index>(2, rows.rows / (kMinRowsPerLevel * std::max<Index>(rows.otherLevels, 1)));
  const Index most = std::min({kMaxTasks, rows.rows / kMinRowsPerTask, forLevels});
  Index tasks = 1;
  while (2 * tasks <= most) tasks *= 2;
  for (Index t = 0; t <= tasks; ++t)
    bounds_.push_back(std::lower_bound(rows.starts.begin(), rows.starts.end(), rows.rows * t / tasks) -
                      rows.starts.data);
  parts_.resize(tasks);
}

template <class Visit>
void Passes::forEachTask(const Context& context, const Visit& visit) {
  context.quiet().parallelFor(static_cast<Index>(parts_.size()), [&](Index task) {
    const auto withWeights = [&](auto isWeighted) {
      if (rows_.others.size() == 1) return visit(task, RowReader<1, isWeighted()>(rows_));
      if (rows_.others.size() == 2) return visit(task, RowReader<2, isWeighted()>(rows_));
      return visit(task, RowReader<kAny, isWeighted()>(rows_));
    };
    rows_.weights ? withWeights(std::true_type()) : withWeights(std::false_type());
  });
}

void Passes::addParts(LevelLanes& total, const Context& context) const {
  total.resize(rows_.otherLevels);
  const Context sized = context.quiet().sizedFor(16 * static_cast<double>(total.size() * parts_.size()));
  sized.parallelRanges(rows_.otherLevels, 1024, [&](Index first, Index count) {
    std::copy_n(&parts_[0][first], count, &total[first]);
    for (std::size_t task = 1; task < parts_.size(); ++task) {
      for (Index a = first; a < first + count; ++a) total[a] += parts_[task][a];
    }
  });
}

Squares Passes::centre(const LaneColumns& v, const Lanes& scale, const LaneColumns& values, LevelLanes& right,
                       const Context& context) {
  std::vector<Squares> squares(parts_.size());
  forEachTask(context, [&](Index task, const auto rows) {
    parts_[task].assign(rows_.otherLevels, Lanes::Zero());
    Lanes* const sums = parts_[task].data();
    const LaneColumns columns = v;
    Squares own;
    for (Index g = bounds_[task]; g < bounds_[task + 1]; ++g) {
      const Index begin = rows_.starts[g];
      const Index end = rows_.starts[g + 1];
      // Use the heaviest row as the base, since a row of almost no weight can have a huge working residual.
      const Lanes base = columns.read(rows.heaviest(begin, end));
      const Lanes mean = rows.meanAbove(base, begin, end, [&](Index i) { return columns.read(i); });
      for (Index i = begin; i < end; ++i) {
        const Lanes given = columns.read(i);
        const Lanes centred = (given - base) - mean;
        const Lanes weighted = rows.weight(i) * (centred * scale);
        columns.write(i, centred);
        own.before += rows.weight(i) * (given * scale).square();
        own.after += weighted * (centred * scale);
        rows.scatter(weighted, i, sums);
      }
      values.write(rows_.firstGroupOfAll + g, values.read(rows_.firstGroupOfAll + g) + (base + mean));
    }
    squares[task] = own;
  });
  addParts(right, context);
  Squares total;
  for (const Squares& part : squares) total = {total.before + part.before, total.after + part.after};
  return total;
}

void Passes::multiply(const LevelLanes& x, LevelLanes& product, const Context& context) {
  forEachTask(context, [&](Index task, const auto rows) {
    parts_[task].assign(rows_.otherLevels, Lanes::Zero());
    Lanes* const sums = parts_[task].data();
    const auto sumOf = [&rows, given = x.data()](Index i) { return rows.gather(given, i); };
    for (Index g = bounds_[task]; g < bounds_[task + 1]; ++g) {
      const Index begin = rows_.starts[g];
      const Index end = rows_.starts[g + 1];
      const Lanes base = sumOf(begin);
      const Lanes mean = rows.meanAbove(base, begin, end, sumOf);
      for (Index i = begin; i < end; ++i) rows.scatter(rows.weight(i) * ((sumOf(i) - base) - mean), i, sums);
    }
  });
  addParts(product, context);
}

Lanes Passes::subtract(const LevelLanes& x, const LaneColumns& v, const Lanes& scale, const LaneColumns& values,
                       const Context& context) {
  LevelLanes squares(parts_.size());
  forEachTask(context, [&](Index task, const auto rows) {
    const auto sumOf = [&rows, given = x.data()](Index i) { return rows.gather(given, i); };
    const LaneColumns columns = v;
    Lanes own = Lanes::Zero();
    for (Index g = bounds_[task]; g < bounds_[task + 1]; ++g) {
      const Index begin = rows_.starts[g];
      const Index end = rows_.starts[g + 1];
      const Lanes base = sumOf(begin);
      const Lanes mean = rows.meanAbove(base, begin, end, sumOf);
      for (Index i = begin; i < end; ++i) {
        const Lanes left = columns.read(i) - ((sumOf(i) - base) - mean);
        columns.write(i, left);
        own += rows.weight(i) * (left * scale).square();
      }
      values.write(rows_.firstGroupOfAll + g, values.read(rows_.firstGroupOfAll + g) - (base + mean));
    }
    squares[task] = own;
  });
  for (const Other& other : rows_.others) {
    for (Index a = 0; a < other.levels; ++a)
      values.write(other.firstOfAll + a, values.read(other.firstOfAll + a) + x[other.first + a]);
  }
  Lanes total = Lanes::Zero();
  for (const Lanes& part : squares) total += part;
  return total;
}

}  // namespace eigenstat::core::effects
