#pragma once

namespace eigenstat::core {

/// The exact amount that rounding takes from a + b (Knuth's two-sum), for numbers or for packets of them.
template <class T>
T roundingError(T a, T b) {
  const T sum = a + b;
  const T fromB = sum - a;
  return (a - (sum - fromB)) + (b - fromB);
}

}  // namespace eigenstat::core
