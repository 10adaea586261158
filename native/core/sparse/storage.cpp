#include "core/sparse/storage.h"

#include <cmath>
#include <new>

#include "core/runtime/memory.h"
#include "core/runtime/room.h"

namespace eigenstat::core::sparse {
namespace {

double gigabytes(double bytes) { return std::round(bytes / 1e7) / 100; }

}  // namespace

void requireMemory(double bytes, const char* what) {
  const double most = memory::limit() / 2;
  if (bytes <= most) {
    if (!memory::hasRoom(bytes)) throw std::bad_alloc();
    return;
  }
  throw Error(kTooLarge, "expected ", what, " to fit in ", gigabytes(most), " GB, half of the memory; got at least ",
              gigabytes(bytes), " GB");
}

void requireRoomFor(Index entries, const char* what) {
  if (entries > kMaxEntries) {
    throw Error(kTooLarge, "expected ", what, " to have at most ", kMaxEntries, " entries; got at least ", entries);
  }
  requireMemory(static_cast<double>(entries) * (sizeof(double) + sizeof(Int)), what);
}

Permutation::Permutation(ConstIndexView given, Index size, const char* name) : order(snapshot(given)) {
  expectSize(ConstIndexView(order), size);
  position = filled<Int>(size, -1);
  for (Index k = 0; k < size; ++k) {
    if (order[k] < 0 || order[k] >= size) {
      throw Error(kValue, "expected ", name, "[", k, "] to be an integer from 0 to ", size - 1, "; got ", order[k]);
    }
    Int& place = position[order[k]];
    if (place >= 0) {
      throw Error(kValue, "expected ", name, " to be a permutation; got ", order[k], " at both ", place, " and ", k);
    }
    place = static_cast<Int>(k);
  }
}

}  // namespace eigenstat::core::sparse
