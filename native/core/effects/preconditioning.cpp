#include "core/effects/preconditioning.h"

#include <iterator>

#include "core/effects/approximate_factor.h"
#include "core/effects/complement.h"
#include "core/effects/exact_factor.h"

namespace eigenstat::core::effects {
namespace {

struct Stage {
  /// About what it costs to make, in iterations.
  double cost;
  /// The budget of an exact factor, as a share of the rows; 0 for the approximate ones.
  double budget;
  bool takesEveryFactor;
};

/// The stages after the diagonal preconditioner, which is stage 0.
constexpr Stage kStages[] = {{20, 0.125, false}, {80, 0, false}, {400, 2, false}, {400, 2, true}};
constexpr Index kLastStage = static_cast<Index>(std::size(kStages));

/// Smaller data get the budget of this many rows, since even that takes only milliseconds.
constexpr Index kMinBudgetedRows = 400'000;

constexpr Index kFewLevels = 32;
constexpr Index kRowsPerChange = 8;

/// Whether a diagonal preconditioner is enough for a factor: it has few levels and varies often within groups, like the
/// year in a panel. Conjugate gradients resolve it quickly, while its links would dominate a factorisation.
bool needsOnlyWeights(const GroupedRows& rows, const Other& other) {
  if (other.levels > kFewLevels) return false;
  Index changes = 0;
  for (Index group = 0; group < rows.groups() && changes * kRowsPerChange <= rows.rows; ++group) {
    for (Index i = rows.starts[group] + 1; i < rows.starts[group + 1]; ++i)
      changes += other.codes[i] != other.codes[i - 1];
  }
  return changes * kRowsPerChange > rows.rows;
}

}  // namespace

Preconditioning::Preconditioning(const GroupedRows& rows, Index stage, const Context& context)
    : rows_(rows), levelWeights_(rows.otherLevels) {
  expect(stage >= 0 && stage <= kLastStage, "a stage of preconditioning");
  const Context sized = context.quiet().sizedFor(8 * static_cast<double>(rows.rows));
  sized.parallelFor(sparse::sizeOf(rows.others), [&](Index k) {
    const Other other = rows.others[k];
    Vector own(other.levels);
    for (Index i = 0; i < rows.rows; ++i) own[other.codes[i]] += rows.weight(i);
    std::copy(own.begin(), own.end(), levelWeights_.begin() + other.first);
  });
  if (stage > 0) tryStage(stage, context);
}

bool Preconditioning::tryStage(Index stage, const Context& context) {
  lastTried_ = stage;
  const Stage& wanted = kStages[stage - 1];
  std::vector<Other> factors;
  for (const Other& other : rows_.others) {
    if (wanted.takesEveryFactor || !needsOnlyWeights(rows_, other)) factors.push_back(other);
  }
  if (factors.empty()) return false;
  const auto budget = static_cast<Index>(wanted.budget * static_cast<double>(std::max(rows_.rows, kMinBudgetedRows)));
  Preconditioner made;
  if (budget == 0) {
    made = approximateFactors(rows_, factors, levelWeights_, context.quiet());
  } else if (const auto complement = formComplement(rows_, factors, budget, context.quiet())) {
    made = exactFactor(*complement, levelWeights_, budget, context.quiet());
    // The complement was sparse enough to form, so the approximate factors are cheap too: go straight to them.
    if (made.empty() && stage == 1) return tryStage(2, context);
  }
  if (made.empty()) return false;
  factors_ = std::move(made);
  stage_ = stage;
  // Only the last stage is stronger than an exact factor.
  if (budget > 0) lastTried_ = std::max(stage, kLastStage - 1);
  return true;
}

bool Preconditioning::strengthen(double iterationsLeft, const Context& context) {
  while (lastTried_ < kLastStage && iterationsLeft > kStages[lastTried_].cost) {
    if (tryStage(lastTried_ + 1, context)) return true;
  }
  return false;
}

void Preconditioning::solve(const LevelLanes& right, LevelLanes& solution) {
  if (factors_.empty()) {
    solution.resize(right.size());
    for (std::size_t a = 0; a < right.size(); ++a) solution[a] = right[a] * inverseOf(levelWeights_[a]);
    return;
  }
  solution.assign(right.size(), Lanes::Zero());
  work_.resize(right.size());
  for (const LevelFactor& factor : factors_) factor.addSolution(right, solution, work_);
}

}  // namespace eigenstat::core::effects
