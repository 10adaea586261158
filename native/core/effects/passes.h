#pragma once

#include <array>

#include "core/effects/effects.h"
#include "core/effects/lanes.h"

namespace eigenstat::core::effects {

/// The columns of a matrix that are solved for together. The last is repeated where they are too few.
class LaneColumns {
 public:
  LaneColumns(MatrixView columns, Index first) {
    for (Index j = 0; j < kLanes; ++j) columns_[j] = columns.at(0, std::min(first + j, columns.cols - 1));
  }

  Lanes read(Index row) const { return {columns_[0][row], columns_[1][row], columns_[2][row], columns_[3][row]}; }
  void write(Index row, const Lanes& values) const {
    for (Index j = 0; j < kLanes; ++j) columns_[j][row] = values[j];
  }

 private:
  std::array<double*, kLanes> columns_;
};

/// Weighted sums of squares of the scaled columns, before and after centring within groups.
struct Squares {
  Lanes before = Lanes::Zero();
  Lanes after = Lanes::Zero();
};

/// The passes over the rows. With D for the indicators of the other factors, W for the weights and C for centring
/// within the groups, the other factors' effects x solve S x = Dᵀ W C v, where S is the Schur complement Dᵀ W C D.
class Passes {
 public:
  explicit Passes(const GroupedRows& rows);

  /// Overwrites v with C v, adds the groups' means to `values`, and writes the right side of the system times `scale`.
  Squares centre(const LaneColumns& v, const Lanes& scale, const LaneColumns& values, LevelLanes& right,
                 const Context& context);
  /// product = S x
  void multiply(const LevelLanes& x, LevelLanes& product, const Context& context);
  /// Takes C D x from v, and adds x and its change of the groups' means to `values`. Gives the scaled squares of v.
  Lanes subtract(const LevelLanes& x, const LaneColumns& v, const Lanes& scale, const LaneColumns& values,
                 const Context& context);

 private:
  /// Calls visit(task, rows) for each task, with a RowReader specialised for the weights and the number of factors.
  template <class Visit>
  void forEachTask(const Context& context, const Visit& visit);
  void addParts(LevelLanes& total, const Context& context) const;

  const GroupedRows& rows_;
  /// Each task's first group, and then the number of groups.
  std::vector<Index> bounds_;
  /// Each task's own sums over the levels.
  std::vector<LevelLanes> parts_;
};

}  // namespace eigenstat::core::effects
