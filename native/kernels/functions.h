// Elementary functions. In WebAssembly the calls to the C library are imports, which JavaScript's Math supplies.
#pragma once
#include "vector.h"

namespace whorl {
namespace {

// exp x = 2^n exp r with |r| <= (ln 2)/2, where the Taylor polynomial of degree 13 is exact to round-off.
WHORL_INLINE Vector exponential(Vector x) {
  constexpr double kRounder = 0x1.8p52;
  x = x < -746.0 ? splat(-746.0) : x;
  x = x > 710.0 ? splat(710.0) : x;
  const Vector n = (x * 1.4426950408889634074 + kRounder) - kRounder;
  // The first part of ln 2 has trailing zeros, so its product with n is exact.
  const Vector r = (x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
  double coefficient = 1.0 / 6227020800.0;
  Vector sum = splat(coefficient);
  WHORL_UNROLL
  for (int degree = 13; degree > 2; degree--) sum = sum * r + (coefficient *= degree);
  sum = (sum * r + 1.0) * r + 1.0;
  // In two factors, since 2^n alone may overflow where the result does not.
  const auto power_of_two = [](Vector whole) { return Vector(Bits(whole + (kRounder + 1023)) << 52); };
  const Vector half = (0.5 * n + kRounder) - kRounder;
  return sum * power_of_two(half) * power_of_two(n - half);
}

// JavaScript has no error function. The method is that of src/formula/errorFunction.ts.
double error_function(double x, bool complement) {
  constexpr double kRootPi = 1.7724538509055160273;
  const double size = __builtin_fabs(x), gaussian = exponential(splat(-x * x))[0];
  if (size < 2) {
    double term = x, sum = x;
    for (int n = 1; n < 60; n++) sum += term *= 2 * x * x / (2 * n + 1);
    const double value = 2 / kRootPi * gaussian * sum;
    return complement ? 1 - value : value;
  }
  double denominator = size;
  for (int n = 70; n > 0; n--) denominator = size + 0.5 * n / denominator;
  const double tail = gaussian / (kRootPi * denominator);
  if (complement) return x > 0 ? tail : 2 - tail;
  return x > 0 ? 1 - tail : tail - 1;
}

// Numbered as LIBRARY_FUNCTIONS in src/kernels/pointwise.ts.
double library_function(int which, double a, double b) {
  switch (which) {
    case 0:
      return __builtin_sin(a);
    case 1:
      return __builtin_cos(a);
    case 2:
      return __builtin_tan(a);
    case 3:
      return __builtin_asin(a);
    case 4:
      return __builtin_acos(a);
    case 5:
      return __builtin_atan(a);
    case 6:
      return __builtin_sinh(a);
    case 7:
      return __builtin_cosh(a);
    case 8:
      return __builtin_tanh(a);
    case 9:
      return __builtin_asinh(a);
    case 10:
      return __builtin_acosh(a);
    case 11:
      return __builtin_atanh(a);
    case 12:
      return __builtin_log(a);
    case 13:
      return __builtin_cbrt(a);
    case 14:
      return __builtin_floor(a);
    case 15:
      return error_function(a, false);
    case 16:
      return error_function(a, true);
    case 17:
      return __builtin_atan2(a, b);
    default:
      return __builtin_pow(a, b);
  }
}

}  // namespace
}  // namespace whorl
