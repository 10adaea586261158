#include "core/survival/log_rank.h"

#include <cmath>
#include <numeric>

#include "core/survival/sorted_rows.h"

namespace eigenstat::core {
namespace {

enum CountColumn { kRows, kObserved, kExpected, kCountColumns };

constexpr Index kRowsPerCheckpoint = 1 << 12;

/// The covariance of two groups is −Σ c·n₁·n₂ over the event times, where n₁ and n₂ are their numbers at risk. So each
/// pair of rows adds the sum of c up to the earlier one's time, which a sweep adds for many pairs at once.
class LogRankSums {
 public:
  LogRankSums(ConstVectorView stop, ConstVectorView event, ConstIndexView groups, Index groupCount)
      : counts(groupCount * kCountColumns),
        links(groupCount * groupCount),
        stop_(stop),
        event_(event),
        groups_(groups),
        groupCount_(groupCount),
        atRisk_(groupCount),
        leaving_(groupCount) {}

  void addStratum(Index first, Index end, double rho, const Context& context) {
    const MatrixView table(counts.data(), groupCount_, kCountColumns);
    for (Index row = first; row < end; ++row) ++atRisk_[groups_[row]];
    double survival = 1;
    double hazard = 0;
    double shared = 0;
    for (Index row = first; row < end;) {
      const Index tiesEnd = endOfTies(stop_, row, end);
      const double events = std::accumulate(event_.begin() + row, event_.begin() + tiesEnd, 0.0);
      double weight = 0;
      if (events > 0) {
        settle(shared);
        const auto n = static_cast<double>(end - row);
        weight = rho == 0 ? 1 : std::pow(survival, rho);
        hazard += weight * events / n;
        if (n > 1) shared += weight * weight * events * (n - events) / (n * n * (n - 1));
        survival *= (n - events) / n;
      }
      for (; row < tiesEnd; ++row) {
        if (row % kRowsPerCheckpoint == 0)
          context.checkpoint(static_cast<double>(row) / static_cast<double>(stop_.size));
        const std::int32_t group = groups_[row];
        table(group, kRows) += 1;
        table(group, kObserved) += weight * event_[row];
        table(group, kExpected) += hazard;
        if (leaving_[group]++ == 0) leavingGroups_.push_back(group);
      }
    }
    settle(shared);
  }

  Vector counts;
  /// Off the diagonal, this plus its transpose is minus the covariance.
  Vector links;

 private:
  /// Pairs the rows that have left since the last event time with those that outlast them.
  void settle(double shared) {
    for (const Index group : leavingGroups_) {
      const double leaving = std::exchange(leaving_[group], 0.0);
      atRisk_[group] -= leaving;
      double* column = links.data() + group * groupCount_;
      for (Index other = 0; other < groupCount_; ++other) column[other] += leaving * shared * atRisk_[other];
    }
    leavingGroups_.clear();
  }

  ConstVectorView stop_;
  ConstVectorView event_;
  ConstIndexView groups_;
  Index groupCount_;
  Vector atRisk_;
  Vector leaving_;
  Indices leavingGroups_;
};

/// rᵀV⁻r, where the lower triangle of `links` is −V and each row of V sums to 0. So a pivot is a sum of links: nothing
/// is subtracted, and it is exactly 0 for the last of each set of groups that are ever at risk together.
LogRank quadraticForm(MatrixView links, Vector r, const Context& context) {
  LogRank test{0, 0};
  for (Index p = 0; p < links.cols; ++p) {
    context.checkpoint(static_cast<double>(p) / static_cast<double>(links.cols));
    const VectorView column = links.col(p);
    const double pivot = std::accumulate(column.begin() + p + 1, column.end(), 0.0);
    if (pivot == 0) continue;
    test.statistic += r[p] / pivot * r[p];
    ++test.df;
    for (Index q = p + 1; q < links.cols; ++q) {
      const double share = column[q] / pivot;
      r[q] += share * r[p];
      const VectorView later = links.col(q);
      for (Index i = q + 1; i < links.rows; ++i) later[i] += share * column[i];
    }
  }
  return test;
}

}  // namespace

LogRank logRank(ConstVectorView stop, ConstVectorView event, ConstIndexView groups, ConstIndexView ends, double rho,
                MatrixView counts, MatrixView variance, const Context& context) {
  const Index groupCount = counts.rows;
  const Indices bounds = stratumBounds(ends, stop.size);
  expectSize(event, stop.size);
  expectSize(groups, stop.size);
  expectShape(counts, groupCount, kCountColumns);
  expectColumnMajor(variance, groupCount, groupCount);
  const Indices codes(groups.begin(), groups.end());
  expectIndices(codes, groupCount);

  LogRankSums sums(stop, event, codes, groupCount);
  for (Index s = 0; s < ends.size; ++s) sums.addStratum(bounds[s], bounds[s + 1], rho, context.part(0, 0.8));

  const MatrixView table(sums.counts.data(), groupCount, kCountColumns);
  const MatrixView links(sums.links.data(), groupCount, groupCount);
  Vector excess(groupCount);
  for (Index g = 0; g < groupCount; ++g) {
    for (Index j = 0; j < kCountColumns; ++j) counts(g, j) = table(g, j);
    excess[g] = table(g, kObserved) - table(g, kExpected);
    for (Index h = g + 1; h < groupCount; ++h) {
      links(h, g) += links(g, h);
      links(g, h) = links(h, g);
    }
    links(g, g) = 0;
    for (Index h = 0; h < groupCount; ++h) variance(h, g) = 0 - links(h, g);
    variance(g, g) = std::accumulate(links.col(g).begin(), links.col(g).end(), 0.0);
  }
  return quadraticForm(links, std::move(excess), context.part(0.8, 1));
}

}  // namespace eigenstat::core
