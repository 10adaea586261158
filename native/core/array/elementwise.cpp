#include "core/array/elementwise.h"

#include <cmath>

#include "core/array/cell_map.h"
#include "core/array/lanes.h"

namespace eigenstat::core {

using namespace simd;

namespace {

/// The few cells at either end go through a packet too, so that they round as the others do.
template <auto function, int... Inputs>
void inPackets(const Run& given) {
  const Run run = given;
  const auto applyToSome = [&](Index first, Index count) {
    if (count > 0) storeSome(run.out[0] + first, count, function(loadSome(run.input(Inputs, first), count, 1)...));
  };
  // A store across two cache lines is slow, so a long run starts with the cells before a boundary.
  const auto address = reinterpret_cast<std::uintptr_t>(run.out[0]);
  const Index head = run.size < 64 * kLanes ? 0 : static_cast<Index>(-address % sizeof(Packet) / sizeof(double));
  const Index end = head + wholePackets(run.size - head);
  applyToSome(0, head);
  for (Index i = head; i < end; i += kLanes) {
    (prefetchAhead(run.input(Inputs, i)), ...);
    store(run.out[0] + i, function(load(run.input(Inputs, i))...));
  }
  applyToSome(end, run.size - end);
}

template <auto function, int... Inputs>
void oneByOne(const Run& run) {
  for (Index i = 0; i < run.size; ++i) run.out[0][i] = function(*run.input(Inputs, i)...);
}

/// Keeps `quick` where x is in [least, most], and asks `exact` for the other lanes.
template <class Exact>
Packet patchedOutside(double least, double most, Packet x, Packet quick, const Exact& exact) {
  const Packet isInside = pand(pcmp_le(broadcast(least), x), pcmp_le(x, broadcast(most)));
  if (sumOf(oneUnless(isInside)) == 0) return quick;
  return eachLane(x, quick,
                  [&](double cell, double known) { return cell >= least && cell <= most ? known : exact(cell); });
}

Packet same(Packet x) { return x; }
Packet magnitude(Packet x) { return pabs(x); }
Packet squared(Packet x) { return x * x; }
Packet root(Packet x) { return simd::psqrt(x); }
Packet reciprocal(Packet x) { return broadcast(1) / x; }
Packet reciprocalRoot(Packet x) { return reciprocal(root(x)); }

// Eigen's packet functions go wrong where the argument or the result is subnormal or nearly overflows.

Packet exponential(Packet x) {
  return patchedOutside(-700, 700, x, simd::pexp(x), [](double cell) { return std::exp(cell); });
}

Packet logarithm(Packet x) {
  return patchedOutside(1e-300, 1e300, x, simd::plog(x), [](double cell) { return std::log(cell); });
}

double sine(double x) { return std::sin(x); }
double cosine(double x) { return std::cos(x); }
double power(double x, double exponent) { return exponent == 2 ? x * x : std::pow(x, exponent); }

Packet plus(Packet a, Packet b) { return a + b; }
Packet minus(Packet a, Packet b) { return a - b; }
Packet times(Packet a, Packet b) { return a * b; }
Packet over(Packet a, Packet b) { return a / b; }
Packet least(Packet a, Packet b) { return pselect(isPresent(b), lesserOf(a, b), b); }
Packet greatest(Packet a, Packet b) { return -least(-a, -b); }
Packet below(Packet a, Packet b) { return oneWhere(pcmp_lt(a, b)); }
Packet atMost(Packet a, Packet b) { return oneWhere(pcmp_le(a, b)); }
Packet equal(Packet a, Packet b) { return oneWhere(pcmp_eq(a, b)); }
Packet unequal(Packet a, Packet b) { return oneUnless(pcmp_eq(a, b)); }
Packet both(Packet a, Packet b) { return oneUnless(por(isZero(a), isZero(b))); }
Packet either(Packet a, Packet b) { return oneUnless(pand(isZero(a), isZero(b))); }

Packet chosen(Packet condition, Packet whereTrue, Packet whereFalse) {
  return pselect(isZero(condition), whereFalse, whereTrue);
}

/// In the order of UnaryOperation.
constexpr CellOperation kUnary[] = {
    {inPackets<magnitude, 0>},     {inPackets<squared, 0>},        {inPackets<root, 0>, 2},
    {inPackets<reciprocal, 0>, 2}, {inPackets<exponential, 0>, 4}, {inPackets<logarithm, 0>, 4},
    {oneByOne<sine, 0>, 16},       {oneByOne<cosine, 0>, 16},      {inPackets<reciprocalRoot, 0>, 4},
};

/// In the order of BinaryOperation.
constexpr CellOperation kBinary[] = {
    {inPackets<plus, 0, 1>},     {inPackets<minus, 0, 1>}, {inPackets<times, 0, 1>},    {inPackets<over, 0, 1>, 2},
    {oneByOne<power, 0, 1>, 16}, {inPackets<least, 0, 1>}, {inPackets<greatest, 0, 1>}, {inPackets<below, 1, 0>},
    {inPackets<atMost, 1, 0>},   {inPackets<below, 0, 1>}, {inPackets<atMost, 0, 1>},   {inPackets<equal, 0, 1>},
    {inPackets<unequal, 0, 1>},  {inPackets<both, 0, 1>},  {inPackets<either, 0, 1>},
};

}  // namespace

void transformCells(UnaryOperation operation, ConstMatrixView a, MatrixView out, const Context& context) {
  mapCells(kUnary[static_cast<int>(operation)], {a}, {out}, context);
}

void combineCells(BinaryOperation operation, ConstMatrixView a, ConstMatrixView b, MatrixView out,
                  const Context& context) {
  mapCells(kBinary[static_cast<int>(operation)], {a, b}, {out}, context);
}

void selectCells(ConstMatrixView condition, ConstMatrixView whereTrue, ConstMatrixView whereFalse, MatrixView out,
                 const Context& context) {
  mapCells({inPackets<chosen, 0, 1, 2>}, {condition, whereTrue, whereFalse}, {out}, context);
}

void assignCells(ConstMatrixView source, MatrixView out, const Context& context) {
  mapCells({inPackets<same, 0>}, {source}, {out}, context);
}

}  // namespace eigenstat::core
