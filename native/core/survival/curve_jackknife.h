#pragma once

#include <algorithm>
#include <numeric>
#include <optional>

#include "core/runtime/views.h"

namespace eigenstat::core {

/// The sum of a set of weights that come and go. It keeps its rounding errors, so that a large weight leaves no trace,
/// and is exactly 0 where no weight is left.
class MemberSum {
 public:
  void add(double weight) {
    members_ += weight > 0;
    accumulate(weight);
  }

  void remove(double weight) {
    members_ -= weight > 0;
    accumulate(-weight);
    if (members_ == 0) sum_ = error_ = 0;
  }

  double value() const { return std::max(sum_ + error_, 0.0); }

 private:
  void accumulate(double term) {
    const double sum = sum_ + term;
    const double taken = sum - sum_;
    error_ += (sum_ - (sum - taken)) + (term - taken);
    sum_ = sum;
  }

  double sum_ = 0;
  double error_ = 0;
  Index members_ = 0;
};

/// The infinitesimal jackknife's variance of log survival, as time goes on: Σ u², over each cluster's influence u.
///
/// An event time takes g·Y from every u, where Y is the weight of its survivors and g is Greenwood's increment.
/// Keeping Σ u·Y and Σ Y² makes that one step for all clusters, so a curve costs its rows, and not rows × times.
class CurveJackknife {
 public:
  /// Without `clusters`, each row is one.
  CurveJackknife(std::optional<ConstIndexView> clusters, Index rows) : codes_(rows) {
    if (clusters) {
      expectSize(*clusters, rows);
      codes_.assign(clusters->begin(), clusters->end());
      expectIndices(codes_, rows);
    } else {
      std::iota(codes_.begin(), codes_.end(), 0);
    }
    if (rows > 0) clusters_.resize(*std::max_element(codes_.begin(), codes_.end()) + 1);
  }

  /// Begins the curve of the rows from `first` up to `end`.
  void reset(Index first, Index end) {
    for (Index row = first; row < end; ++row) clusters_[codes_[row]] = Cluster();
    variance_ = magnitude_ = influenceAtRisk_ = greenwood_ = 0;
    squaresAtRisk_ = MemberSum();
  }

  void enter(Index row, double weight) {
    Cluster& cluster = takeOut(row);
    cluster.atRisk.add(weight);
    putBack(cluster);
  }

  /// Charges every cluster with its survivors' share of the events of one time.
  void chargeSurvivors(double increment) {
    const double squares = squaresAtRisk_.value();
    variance_ += increment * (increment * squares - 2 * influenceAtRisk_);
    magnitude_ += increment * increment * squares;
    influenceAtRisk_ -= increment * squares;
    greenwood_ += increment;
  }

  /// `jump` is what the row's event adds to its cluster's influence.
  void leave(Index row, double weight, double jump) {
    Cluster& cluster = takeOut(row);
    variance_ += jump * (2 * cluster.influence + jump);
    cluster.influence += jump;
    cluster.atRisk.remove(weight);
    putBack(cluster);
  }

  /// Where the clusters agree it is 0, and the root of a rounding error would show as a standard error of 1e-8.
  double variance() const { return variance_ > kRounding * magnitude_ ? variance_ : 0; }

 private:
  static constexpr double kRounding = 1e-14;

  struct Cluster {
    MemberSum atRisk;
    double influence = 0;
    /// Greenwood's sum when `influence` was last brought up to date.
    double updatedAt = 0;
  };

  /// Brings a row's cluster up to date, and takes it from the sums that depend on its weight at risk.
  Cluster& takeOut(Index row) {
    Cluster& cluster = clusters_[codes_[row]];
    const double atRisk = cluster.atRisk.value();
    cluster.influence -= atRisk * (greenwood_ - cluster.updatedAt);
    cluster.updatedAt = greenwood_;
    influenceAtRisk_ -= cluster.influence * atRisk;
    squaresAtRisk_.remove(square(atRisk));
    return cluster;
  }

  void putBack(const Cluster& cluster) {
    const double atRisk = cluster.atRisk.value();
    influenceAtRisk_ += cluster.influence * atRisk;
    squaresAtRisk_.add(square(atRisk));
  }

  static double square(double x) { return x * x; }

  Indices codes_;
  std::vector<Cluster> clusters_;
  double variance_ = 0;
  /// The size of the terms that may have cancelled in the variance.
  double magnitude_ = 0;
  double influenceAtRisk_ = 0;
  MemberSum squaresAtRisk_;
  double greenwood_ = 0;
};

}  // namespace eigenstat::core
