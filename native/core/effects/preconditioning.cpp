#include "core/effects/preconditioning.h"

#include <iterator>

#include "core/effects/approximate_factor.h"
#include "core/effects/exact_factor.h"
#include "core/effects/links.h"

namespace eigenstat::core::effects {
namespace {

struct Stage {
  /// About what it costs to make, in iterations.
  double cost;
  /// The budget of an exact factor, as a share of the rows; 0 for the approximate ones.
  double budget;
};

/// Those after the first.
constexpr Stage kStages[] = {{20, 0.125}, {80, 0}, {400, 2}};
constexpr Index kLastStage = static_cast<Index>(std::size(kStages));

/// Fewer rows get the budget of this many, since that takes milliseconds.
constexpr Index kLeastBudgetedRows = 400'000;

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
  const auto isLarge = [](const Other& other) { return other.levels > kFewLevels; };
  if (std::none_of(rows_.others.begin(), rows_.others.end(), isLarge)) return false;
  const auto budget =
      static_cast<Index>(kStages[stage - 1].budget * static_cast<double>(std::max(rows_.rows, kLeastBudgetedRows)));
  Preconditioner made = budget > 0 ? exactFactor(rows_, levelWeights_, budget, context.quiet())
                                   : approximateFactors(rows_, levelWeights_, context.quiet());
  if (made.empty()) return false;
  factors_ = std::move(made);
  stage_ = stage;
  // Nothing is stronger than an exact factor.
  if (budget > 0) lastTried_ = kLastStage;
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
