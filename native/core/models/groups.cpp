#include "core/models/groups.h"

#include <cstring>

#include "core/runtime/mix_bits.h"
#include "core/runtime/simd.h"
#include "core/runtime/workspace.h"

namespace eigenstat::core {

namespace {

constexpr Index kRowsPerCheckpoint = 1 << 16;

/// Keys below `range` get a slot each, which is several times quicker than hashing while the table is this small.
bool isSmallRange(double range, Index rows) { return range <= 4 * static_cast<double>(rows); }

class DirectTable {
 public:
  explicit DirectTable(Index range) : codes_(range, -1) {}
  /// A key is out of range only where another thread has changed it since the range was found.
  std::int32_t& slotOf(std::uint64_t key, Index /*count*/) {
    return codes_[std::min<std::uint64_t>(key, codes_.size() - 1)];
  }

 private:
  Indices codes_;
};

/// Open addressing, at most half full.
class HashTable {
 public:
  /// The code of `key`, or −1 for the caller to replace.
  std::int32_t& slotOf(std::uint64_t key, Index count) {
    if (2 * static_cast<std::size_t>(count) >= slots_.size()) grow();
    return find(key).code;
  }

 private:
  struct Slot {
    std::uint64_t key = 0;
    std::int32_t code = -1;
  };

  Slot& find(std::uint64_t key) {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = mixBits(key) & mask;
    while (slots_[at].code >= 0 && slots_[at].key != key) at = (at + 1) & mask;
    slots_[at].key = key;
    return slots_[at];
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    for (const Slot& slot : old) {
      if (slot.code >= 0) find(slot.key) = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(64);
};

template <class Table, class KeyOf>
Index numberKeys(Table table, const KeyOf& keyOf, IndexView codes, IndexView firstRows, const Context& context) {
  expectSize(firstRows, codes.size);
  prepareToFill(codes.data, codes.size * static_cast<Index>(sizeof(std::int32_t)));
  Index count = 0;
  for (Index first = 0; first < codes.size; first += kRowsPerCheckpoint) {
    context.checkpoint(static_cast<double>(first) / static_cast<double>(codes.size));
    for (Index i = first, end = std::min(first + kRowsPerCheckpoint, codes.size); i < end; ++i) {
      std::int32_t& code = table.slotOf(keyOf(i), count);
      if (code < 0) {
        firstRows[count] = static_cast<std::int32_t>(i);
        code = static_cast<std::int32_t>(count++);
      }
      codes[i] = code;
    }
  }
  return count;
}

struct KeyRange {
  double least;
  double most;
  bool areWhole;
};

KeyRange rangeOf(ConstVectorView keys) {
  using namespace simd;
  // Adding this rounds a number below 2⁵¹ to a whole one.
  const Packet shift = broadcast(0x1.8p52);
  Packet least = broadcast(keys[0]);
  Packet most = least;
  Packet fractions = broadcast(0);
  const auto add = [&](Packet some) {
    least = pmin(least, some);
    most = pmax(most, some);
    fractions += pabs<Packet>(((some + shift) - shift) - some);
  };
  for (Index i = 0; i < wholePackets(keys.size); i += kLanes) add(load(&keys[i]));
  for (Index i = wholePackets(keys.size); i < keys.size; ++i) add(broadcast(keys[i]));
  const double low = -maxOf(broadcast(0) - least);
  return {low, maxOf(most), sumOf(fractions) == 0 && low > -0x1p51 && maxOf(most) < 0x1p51};
}

Index groupCount(ConstIndexView codes) {
  const Index count = codes.size > 0 ? Index{*std::max_element(codes.begin(), codes.end())} + 1 : 0;
  expectIndices(codes, count);
  return count;
}

}  // namespace

Index codeGroups(ConstVectorView keys, IndexView codes, IndexView firstRows, const Context& context) {
  expectSize(keys, codes.size);
  if (keys.size == 0) return 0;
  const KeyRange range = rangeOf(keys);
  const double least = range.least;
  const double most = range.most;
  if (range.areWhole && isSmallRange(most - least, keys.size)) {
    const auto offset = [keys, least](Index i) {
      return static_cast<std::uint64_t>(static_cast<Index>(keys[i] - least));
    };
    return numberKeys(DirectTable(static_cast<Index>(most - least) + 1), offset, codes, firstRows, context);
  }
  const auto bits = [&](Index i) {
    // −0 is 0.
    std::uint64_t key = 0;
    if (keys[i] != 0) std::memcpy(&key, &keys[i], sizeof key);
    return key;
  };
  return numberKeys(HashTable(), bits, codes, firstRows, context);
}

Index crossGroups(ConstIndexView a, ConstIndexView b, IndexView codes, IndexView firstRows, const Context& context) {
  expectSize(a, codes.size);
  expectSize(b, codes.size);
  const Index across = groupCount(a);
  const Index range = across * groupCount(b);
  const auto cell = [&](Index i) { return static_cast<std::uint64_t>(a[i] + across * b[i]); };
  if (isSmallRange(static_cast<double>(range), codes.size))
    return numberKeys(DirectTable(range), cell, codes, firstRows, context);
  return numberKeys(HashTable(), cell, codes, firstRows, context);
}

Index markGroups(ConstIndexView codes, std::optional<ConstVectorView> weights, IndexView marks,
                 const Context& context) {
  expectIndices(codes, marks.size);
  if (weights) expectSize(*weights, codes.size);
  context.checkpoint();
  Index marked = 0;
  for (Index i = 0; i < codes.size; ++i) {
    if (weights && (*weights)[i] == 0) continue;
    marked += std::exchange(marks[codes[i]], 1) == 0;
  }
  return marked;
}

}  // namespace eigenstat::core
