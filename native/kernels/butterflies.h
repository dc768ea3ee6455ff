// Short discrete Fourier transforms, in place and in registers: x_q <- sum_j x_j exp(-2 pi i j q / Radix).
#pragma once
#include "vector.h"

namespace whorl {
namespace {

constexpr double kHalfRoot2 = 0.70710678118654752440;

template <int Radix>
WHORL_INLINE void butterfly(Complex* x);

template <>
WHORL_INLINE void butterfly<1>(Complex*) {}

template <>
WHORL_INLINE void butterfly<2>(Complex* x) {
  const Complex sum = x[0] + x[1];
  x[1] = x[0] - x[1];
  x[0] = sum;
}

template <>
WHORL_INLINE void butterfly<3>(Complex* x) {
  const Complex sum = x[1] + x[2], odd = 0.86602540378443864676 * (x[1] - x[2]), even = x[0] - 0.5 * sum;
  x[0] = x[0] + sum;
  x[1] = minus_i(even, odd);
  x[2] = plus_i(even, odd);
}

template <>
WHORL_INLINE void butterfly<4>(Complex* x) {
  const Complex a = x[0] + x[2], b = x[0] - x[2], c = x[1] + x[3], d = x[1] - x[3];
  x[0] = a + c;
  x[1] = minus_i(b, d);
  x[2] = a - c;
  x[3] = plus_i(b, d);
}

template <>
WHORL_INLINE void butterfly<5>(Complex* x) {
  constexpr double cos1 = 0.30901699437494742410, cos2 = -0.80901699437494742410;
  constexpr double sin1 = 0.95105651629515357212, sin2 = 0.58778525229247312917;
  const Complex a = x[1] + x[4], b = x[2] + x[3], c = x[1] - x[4], d = x[2] - x[3];
  const Complex even1 = x[0] + cos1 * a + cos2 * b, odd1 = sin1 * c + sin2 * d;
  const Complex even2 = x[0] + cos2 * a + cos1 * b, odd2 = sin2 * c - sin1 * d;
  x[0] = x[0] + a + b;
  x[1] = minus_i(even1, odd1);
  x[2] = minus_i(even2, odd2);
  x[3] = plus_i(even2, odd2);
  x[4] = plus_i(even1, odd1);
}

template <>
WHORL_INLINE void butterfly<8>(Complex* x) {
  Complex even[4] = {x[0], x[2], x[4], x[6]}, odd[4] = {x[1], x[3], x[5], x[7]};
  butterfly<4>(even);
  butterfly<4>(odd);
  const Complex first = kHalfRoot2 * minus_i(odd[1], odd[1]), third = kHalfRoot2 * plus_i(odd[3], odd[3]);
  x[0] = even[0] + odd[0];
  x[4] = even[0] - odd[0];
  x[1] = even[1] + first;
  x[5] = even[1] - first;
  x[2] = minus_i(even[2], odd[2]);
  x[6] = plus_i(even[2], odd[2]);
  x[3] = even[3] - third;
  x[7] = even[3] + third;
}

}  // namespace
}  // namespace whorl
