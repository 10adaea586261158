// For MinGW, Clang joins the sine and the cosine of one angle into a call of sincos, which Windows's C library lacks.
#include <cmath>

extern "C" void sincos(double angle, double* sine, double* cosine) {
  // The volatile keeps these two calls from being merged into sincos as well.
  const volatile double same = angle;
  *sine = std::sin(angle);
  *cosine = std::cos(same);
}
