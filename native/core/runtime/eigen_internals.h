#pragma once

// All that we use of Eigen's internal namespace, which any release of Eigen may change. No other file names it, so this
// is the list to check when Eigen is upgraded.

#include <Eigen/Core>

// The orderings are only declared here, because their header is slow to compile and must follow eigen_checkpoint.h.
namespace Eigen {

template <typename Scalar, int Options, typename StorageIndex>
class SparseMatrix;

namespace internal {

template <typename Scalar, typename StorageIndex>
void minimum_degree_ordering(SparseMatrix<Scalar, ColMajor, StorageIndex>& graph,
                             PermutationMatrix<Dynamic, Dynamic, StorageIndex>& order);

namespace Colamd {}

}  // namespace internal
}  // namespace Eigen

namespace eigenstat::core {

namespace colamd = Eigen::internal::Colamd;
using Eigen::internal::minimum_degree_ordering;
using Eigen::internal::rcond_estimate_helper;

namespace simd {

using Eigen::internal::pabs;
using Eigen::internal::packet_traits;
using Eigen::internal::PacketBlock;
using Eigen::internal::padd;
using Eigen::internal::pand;
using Eigen::internal::pandnot;
using Eigen::internal::pcmp_eq;
using Eigen::internal::pcmp_le;
using Eigen::internal::pcmp_lt;
using Eigen::internal::pexp;
using Eigen::internal::pfirst;
using Eigen::internal::pfrexp;
using Eigen::internal::ploadu;
using Eigen::internal::plog;
using Eigen::internal::plset;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::por;
using Eigen::internal::predux;
using Eigen::internal::predux_max;
using Eigen::internal::pselect;
using Eigen::internal::pset1;
using Eigen::internal::psqrt;
using Eigen::internal::pstoreu;
using Eigen::internal::ptranspose;

}  // namespace simd
}  // namespace eigenstat::core
