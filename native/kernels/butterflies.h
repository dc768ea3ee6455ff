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

// a exp(-2 pi i sixteenths / 16), for the angles that radices 8 and 16 need.
WHORL_INLINE Complex turn(Complex a, int sixteenths) {
  constexpr double cosine = 0.92387953251128675613, sine = 0.38268343236508977173;
  switch (sixteenths) {
    case 1:
      return times(a, cosine, -sine);
    case 2:
      return kHalfRoot2 * minus_i(a, a);
    case 3:
      return times(a, sine, -cosine);
    case 4:
      return {a.im, -a.re};
    case 6:
      return -kHalfRoot2 * plus_i(a, a);
    case 9:
      return times(a, -cosine, sine);
    default:
      return a;
  }
}

// A transforms of length B after B of length A. Coprime factors need no twiddles (Good and Thomas).
template <int A, int B, bool Coprime>
WHORL_INLINE void composite(Complex* x) {
  Complex inner[B][A];
  WHORL_UNROLL
  for (int b = 0; b < B; b++) {
    WHORL_UNROLL
    for (int a = 0; a < A; a++) inner[b][a] = x[Coprime ? (a * B + b * A) % (A * B) : a * B + b];
    butterfly<A>(inner[b]);
  }
  WHORL_UNROLL
  for (int a = 0; a < A; a++) {
    Complex outer[B];
    WHORL_UNROLL
    for (int b = 0; b < B; b++) outer[b] = Coprime ? inner[b][a] : turn(inner[b][a], a * b * 16 / (A * B));
    butterfly<B>(outer);
    WHORL_UNROLL
    for (int b = 0; b < B; b++) x[a + A * b] = outer[Coprime ? (a + A * b) % B : b];
  }
}

template <>
WHORL_INLINE void butterfly<6>(Complex* x) {
  composite<3, 2, true>(x);
}
template <>
WHORL_INLINE void butterfly<8>(Complex* x) {
  composite<4, 2, false>(x);
}
template <>
WHORL_INLINE void butterfly<12>(Complex* x) {
  composite<4, 3, true>(x);
}
template <>
WHORL_INLINE void butterfly<16>(Complex* x) {
  composite<4, 4, false>(x);
}

}  // namespace
}  // namespace whorl
