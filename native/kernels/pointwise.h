// Runs a compiled formula: a list of vector operations, applied to one chunk of the data at a time so that the
// intermediate results stay in the first-level cache.
#pragma once
#include "cursor.h"
#include "functions.h"

namespace whorl {
namespace {

constexpr int kMaxSlots = 1024;

// Numbered as VECTOR_OPERATIONS in src/kernels/pointwise.ts.
enum Operation {
  kCopy,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kNegate,
  kAbs,
  kSqrt,
  kExp,
  kMin,
  kMax,
  kLess,
  kLessOrEqual,
  kEqual,
  kSelect,
  kProductPlus,
  kProductMinus,
  kMinusProduct,
  kProductsSum,
  kProductsDifference,
  kPlusAbsProduct,
  kSum,
  kMaximum,
  kLibrary
};

WHORL_INLINE Vector magnitude(Vector a) { return Vector(Bits(a) & 0x7fffffffffffffffLL); }
// As in JavaScript, not a number wins.
WHORL_INLINE Vector larger(Vector a, Vector b) { return ((b > a) | (b != b)) ? b : a; }

// Folds the even vectors of a chunk into one total and the odd vectors into the next.
template <class Combine>
WHORL_INLINE void fold(double* totals, const double* values, Index length, Combine combine) {
  Vector even = load(totals), odd = load(totals + kLanes);
  for (Index i = 0; i < length; i += kRow) {
    even = combine(even, load(values + i));
    if (i + kLanes < length) odd = combine(odd, load(values + i + kLanes));
  }
  interleaved(totals).set(0, {even, odd});
}

WHORL_INLINE void apply(const int* operation, double* const* slots, Index length) {
  double* to = slots[operation[1]];
  const double *first = slots[operation[2]], *second = slots[operation[3]];
  const double *third = slots[operation[4]], *fourth = slots[operation[5]];
#define WHORL_EACH(result)                                                                        \
  _Pragma("GCC unroll 2") for (Index i = 0; i < length; i += kLanes) {                            \
    [[maybe_unused]] const Vector a = load(first + i), b = load(second + i), c = load(third + i), \
                                  d = load(fourth + i);                                           \
    store(to + i, result);                                                                        \
  }                                                                                               \
  return
  const Vector one = splat(1), zero{};
  switch (operation[0]) {
    case kCopy:
      WHORL_EACH(a);
    case kAdd:
      WHORL_EACH(a + b);
    case kSubtract:
      WHORL_EACH(a - b);
    case kMultiply:
      WHORL_EACH(a * b);
    case kDivide:
      WHORL_EACH(a / b);
    case kNegate:
      WHORL_EACH(-a);
    case kAbs:
      WHORL_EACH(magnitude(a));
    case kExp:
      WHORL_EACH(exponential(a));
    case kMin:
      WHORL_EACH(-larger(-a, -b));
    case kMax:
      WHORL_EACH(larger(a, b));
    case kLess:
      WHORL_EACH(a < b ? one : zero);
    case kLessOrEqual:
      WHORL_EACH(a <= b ? one : zero);
    case kEqual:
      WHORL_EACH(a == b ? one : zero);
    case kSelect:
      WHORL_EACH(a != zero ? b : c);
    case kProductPlus:
      WHORL_EACH(a * b + c);
    case kProductMinus:
      WHORL_EACH(a * b - c);
    case kMinusProduct:
      WHORL_EACH(c - a * b);
    case kProductsSum:
      WHORL_EACH(a * b + c * d);
    case kProductsDifference:
      WHORL_EACH(a * b - c * d);
    case kPlusAbsProduct:
      WHORL_EACH(magnitude(a) * b + c);
    case kSqrt:
      for (Index i = 0; i < length; i++) to[i] = __builtin_sqrt(first[i]);
      return;
    case kSum:
      return fold(to, first, length, [](Vector total, Vector a) { return total + a; });
    // a - a is zero, or else not a number, which then stays.
    case kMaximum:
      return fold(to, first, length, [](Vector peak, Vector a) { return (a > peak ? a : peak) + (a - a); });
    default:
      for (Index i = 0; i < length; i++) to[i] = library_function(operation[0] - kLibrary, first[i], second[i]);
  }
#undef WHORL_EACH
}

// Slots are, in order: arrays that advance with the chunk; totals, which stay; patterns, which are repeated to fill a
// register; and plain registers.
WHORL_APART void run_pointwise(Cursor cursor) {
  const Index length = cursor.integer(), chunk = cursor.integer();
  const int streams = cursor.integer(), totals = cursor.integer(), patterns = cursor.integer(),
            registers = cursor.integer();
  double* slots[kMaxSlots];
  int count = 0;
  while (count < streams + totals) slots[count++] = cursor.address();
  double* free_register = cursor.address();
  for (int i = 0; i < patterns + registers; i++, free_register += chunk) slots[count++] = free_register;
  for (int i = 0; i < patterns; i++) {
    const int period = cursor.integer();
    const double* from = cursor.address();
    const Vector even = period == 1 ? splat(*from) : load(from),
                 odd = period == 2 * kLanes ? load(from + kLanes) : even;
    for (Index j = 0; j < chunk; j += kRow) interleaved(slots[streams + totals + i]).set(j, {even, odd});
  }
  const int operations = cursor.integer();
  for (Index done = 0; done < length; done += chunk) {
    for (int i = 0; i < operations; i++)
      apply(cursor.next + 6 * i, slots, length - done < chunk ? length - done : chunk);
    for (int i = 0; i < streams; i++) slots[i] += chunk;
  }
}

}  // namespace
}  // namespace whorl
