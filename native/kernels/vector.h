// The vector type. Kernels work on WHORL_LANES lines at once, one line in each lane, with real and imaginary parts in
// separate vectors; so every length and every recurrence vectorises. This source is compiled once for each
// instruction set, and has internal linkage throughout so that the linker cannot mix the versions.
#pragma once

#define WHORL_INLINE inline __attribute__((always_inline))
#define WHORL_UNROLL _Pragma("GCC unroll 16")
// Kept out of its caller: a WebAssembly engine allocates registers poorly in one large function.
#define WHORL_APART __attribute__((noinline))

namespace whorl {
namespace {

using Index = __PTRDIFF_TYPE__;
constexpr int kLanes = WHORL_LANES;

typedef double Vector __attribute__((vector_size(8 * kLanes)));
typedef long long Bits __attribute__((vector_size(8 * kLanes)));
typedef double UnalignedVector __attribute__((vector_size(8 * kLanes), aligned(8)));

WHORL_INLINE Vector load(const double* from) { return *reinterpret_cast<const UnalignedVector*>(from); }
WHORL_INLINE void store(double* to, Vector value) { *reinterpret_cast<UnalignedVector*>(to) = value; }
WHORL_INLINE Vector splat(double value) { return value - Vector{}; }

struct Complex {
  Vector re, im;
};

WHORL_INLINE Complex operator+(Complex a, Complex b) { return {a.re + b.re, a.im + b.im}; }
WHORL_INLINE Complex operator-(Complex a, Complex b) { return {a.re - b.re, a.im - b.im}; }
WHORL_INLINE Complex operator*(double a, Complex b) { return {a * b.re, a * b.im}; }
WHORL_INLINE Complex operator*(Vector a, Complex b) { return {a * b.re, a * b.im}; }
// a + i b and a - i b.
WHORL_INLINE Complex plus_i(Complex a, Complex b) { return {a.re - b.im, a.im + b.re}; }
WHORL_INLINE Complex minus_i(Complex a, Complex b) { return {a.re + b.im, a.im - b.re}; }
WHORL_INLINE Complex times(Complex a, double re, double im) { return {a.re * re - a.im * im, a.re * im + a.im * re}; }

// Two arrays of vectors, read as the real and imaginary parts of one. Offsets count doubles.
struct Pair {
  double* re;
  double* im;

  WHORL_INLINE Complex get(Index offset) const { return {load(re + offset), load(im + offset)}; }
  WHORL_INLINE void set(Index offset, Complex value) const {
    store(re + offset, value.re);
    store(im + offset, value.im);
  }
};

// Rows of a real vector followed by an imaginary one.
constexpr Index kRow = 2 * kLanes;
WHORL_INLINE Pair interleaved(double* rows) { return {rows, rows + kLanes}; }

#if defined(__clang__)
#define WHORL_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define WHORL_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, Bits{__VA_ARGS__})
#endif

// One round of a transposition: swaps the off-diagonal blocks of side `Block` between the rows a and b.
template <int Block, int... Lane>
WHORL_INLINE void swap_blocks(Vector& a, Vector& b) {
  const Vector low = WHORL_SHUFFLE(a, b, (Lane & Block ? Lane - Block + kLanes : Lane)...);
  b = WHORL_SHUFFLE(a, b, (Lane & Block ? Lane + kLanes : Lane + Block)...);
  a = low;
}

template <int Block = 1>
WHORL_INLINE void transpose(Vector* rows) {
  WHORL_UNROLL
  for (int i = 0; i < kLanes; i++) {
    if (i & Block) continue;
#if WHORL_LANES == 8
    swap_blocks<Block, 0, 1, 2, 3, 4, 5, 6, 7>(rows[i], rows[i + Block]);
#elif WHORL_LANES == 4
    swap_blocks<Block, 0, 1, 2, 3>(rows[i], rows[i + Block]);
#else
    swap_blocks<Block, 0, 1>(rows[i], rows[i + Block]);
#endif
  }
  if constexpr (2 * Block < kLanes) transpose<2 * Block>(rows);
}

}  // namespace
}  // namespace whorl
