#pragma once

#include <limits>
#include <vector>

#include "core/runtime/workspace.h"

// The size of a sparse result is seldom known ahead, so a kernel returns it in vectors, which the binding copies into
// typed arrays. A struct of such arrays is a template over Owned, to be returned, and Borrowed, to be passed back in.
// Its `members` lists them for the binding.
namespace eigenstat::core::sparse {

template <class T>
using Owned = std::vector<T>;
template <class T>
using Borrowed = Span<const T>;

using Int = std::int32_t;
inline constexpr Index kMaxEntries = std::numeric_limits<Int>::max();

/// Throws ERR_TOO_LARGE above half of the machine's memory, since a result exists twice while it is copied to
/// JavaScript. A failed allocation cannot be relied on: the system may overcommit, and then kill the process.
void requireMemory(double bytes, const char* what);

/// The same for this many entries with an index each, which must also be countable in 32 bits.
void requireRoomFor(Index entries, const char* what);

/// Empties a vector and gives it room, without a page fault for every 4 kB.
template <class T>
void reserve(std::vector<T>& vector, Index size) {
  vector.clear();
  vector.reserve(size);
  prepareToFill(vector.data(), size * static_cast<Index>(sizeof(T)));
}

template <class T>
std::vector<T> filled(Index size, T value = {}) {
  std::vector<T> vector;
  reserve(vector, size);
  vector.assign(size, value);
  return vector;
}

/// A private copy, for data that is read again after it was checked, since another thread may change the original.
template <class T>
std::vector<T> snapshot(Span<const T> elements) {
  std::vector<T> vector;
  reserve(vector, elements.size);
  vector.assign(elements.begin(), elements.end());
  return vector;
}

template <class T>
Index sizeOf(const std::vector<T>& vector) {
  return static_cast<Index>(vector.size());
}

template <template <template <class> class> class Arrays>
Arrays<Borrowed> borrow(const Arrays<Owned>& owned) {
  Arrays<Borrowed> borrowed;
  Arrays<Borrowed>::members(borrowed) = Arrays<Owned>::members(owned);
  return borrowed;
}

/// A copy of an order, checked to hold each of 0 … size − 1 once.
struct Permutation {
  Permutation(ConstIndexView given, Index size, const char* name = "the order");

  Indices order;
  /// order[position[i]] is i.
  Indices position;
};

}  // namespace eigenstat::core::sparse
