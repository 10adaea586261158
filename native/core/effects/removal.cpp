#include "core/effects/removal.h"

#include "core/sparse/groups.h"

namespace eigenstat::core::effects {
namespace {

/// After this many sweeps, switch to `follow`: a long chain of removals would make sweeping take quadratic time.
constexpr int kMaxSweeps = 3;

class Remover {
 public:
  Remover(const Factors& factors, Index rows, const RemovalRules& rules, const Context& context)
      : rows_(rows), rules_(rules), tallies_(factors.count()) {
    context.quiet().sizedFor(8 * static_cast<double>(factors.codes.size)).parallelFor(factors.count(), [&](Index k) {
      Tally& tally = tallies_[k];
      tally.codes = factors.codesOf(k);
      tally.rows.resize(factors.levels[k]);
      for (const Index level : tally.codes) ++tally.rows[level];
      if (rules.perfect == PerfectFit::None) return;
      tally.zeros = tally.ones = Indices(factors.levels[k]);
      for (Index i = 0; i < rows; ++i) tally.countResponse(i, (*rules.y)[i], rules.perfect, 1);
    });
  }

  void removeWeightless() {
    for (Index i = 0; rules_.weights && i < rows_; ++i) {
      if ((*rules_.weights)[i] == 0) remove(i, result_.weightless);
    }
  }

  /// False where it found nothing to remove.
  bool sweep() {
    bool found = false;
    for (const Tally& tally : tallies_) {
      std::vector<std::uint8_t> marks(tally.rows.size());
      for (std::size_t level = 0; level < marks.size(); ++level) marks[level] = reasonFor(tally, level) != nullptr;
      if (std::find(marks.begin(), marks.end(), 1) == marks.end()) continue;
      found = true;
      for (Index i = 0; i < rows_; ++i) {
        if (marks[tally.codes[i]] && stays(i)) remove(i, *reasonFor(tally, tally.codes[i]));
      }
    }
    return found;
  }

  /// Finishes the removal with a work list of the levels that lose a row. It needs an index of every level's rows.
  void follow() {
    std::vector<sparse::Groups> rowsOf;
    std::vector<std::pair<std::size_t, Index>> waiting;
    for (std::size_t k = 0; k < tallies_.size(); ++k) {
      const Index levels = sparse::sizeOf(tallies_[k].rows);
      rowsOf.emplace_back(sparse::snapshot(tallies_[k].codes), levels);
      for (Index level = 0; level < levels; ++level) {
        if (reasonFor(tallies_[k], level)) waiting.emplace_back(k, level);
      }
    }
    while (!waiting.empty()) {
      const auto [factor, level] = waiting.back();
      waiting.pop_back();
      Index* const reason = reasonFor(tallies_[factor], level);
      if (!reason) continue;
      for (const Index i : rowsOf[factor][level]) {
        if (!stays(i)) continue;
        remove(i, *reason);
        for (std::size_t k = 0; k < tallies_.size(); ++k) {
          if (reasonFor(tallies_[k], tallies_[k].codes[i])) waiting.emplace_back(k, tallies_[k].codes[i]);
        }
      }
    }
  }

  Removal finish() {
    for (Tally& tally : tallies_) result_.counts.push_back(std::move(tally.rows));
    return std::move(result_);
  }

 private:
  /// For each level of one factor, the rows that are left, and those of them whose response is extreme.
  struct Tally {
    void countResponse(Index row, double y, PerfectFit perfect, int change) {
      zeros[codes[row]] += y == 0 ? change : 0;
      if (perfect == PerfectFit::ZeroOrOne) ones[codes[row]] += y == 1 ? change : 0;
    }

    ConstIndexView codes;
    Indices rows;
    Indices zeros;
    Indices ones;
  };

  /// The counter (`perfect` or `singletons`) for the reason to remove a level's rows; null if they are kept.
  Index* reasonFor(const Tally& tally, Index level) {
    const std::int32_t rows = tally.rows[level];
    if (rows == 0) return nullptr;
    if (rules_.perfect != PerfectFit::None && (tally.zeros[level] == rows || tally.ones[level] == rows))
      return &result_.perfect;
    return rows == 1 && !rules_.keepsSingletons ? &result_.singletons : nullptr;
  }

  bool stays(Index row) const { return result_.isRemoved.empty() || !result_.isRemoved[row]; }

  void remove(Index row, Index& count) {
    result_.isRemoved.resize(rows_);
    result_.isRemoved[row] = 1;
    ++count;
    for (Tally& tally : tallies_) {
      --tally.rows[tally.codes[row]];
      if (rules_.perfect != PerfectFit::None) tally.countResponse(row, (*rules_.y)[row], rules_.perfect, -1);
    }
  }

  const Index rows_;
  const RemovalRules& rules_;
  std::vector<Tally> tallies_;
  Removal result_;
};

}  // namespace

Removal removeRows(const Factors& factors, Index rows, const RemovalRules& rules, const Context& context) {
  expect(rules.y || rules.perfect == PerfectFit::None, "a response");
  for (const auto& perRow : {rules.y, rules.weights}) {
    if (perRow) expectSize(*perRow, rows);
  }
  Remover remover(factors, rows, rules, context);
  remover.removeWeightless();
  for (int sweeps = 1; remover.sweep(); ++sweeps) {
    context.checkpoint();
    if (sweeps == kMaxSweeps) remover.follow();
  }
  return remover.finish();
}

}  // namespace eigenstat::core::effects
