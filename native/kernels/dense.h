// The dense product C = A B, or C += A B. Rows of B and C are runs of vectors, and the entries of A are read one by one.
// So an operator acts across rows as A, and along rows, transposed, as B. Every sum runs through the inner index in
// order, so no bit depends on how the product is cut into tiles or tasks.
#pragma once
#include "cursor.h"

namespace whorl {
namespace {

struct Product {
  const double *a, *b;
  double* c;
  Index inner, a_row, a_inner, b_row, c_row;
  bool adds;
};

// The sums of a tile fill the registers, less one row of B and one entry of A.
constexpr int kTileRows = kLanes == 8 ? 8 : 4;
constexpr int kTileVectors = kLanes == 2 ? 2 : 3;

template <int Rows, int Vectors>
WHORL_APART void product_tile(const Product& product, Index row, Index column) {
  const Index a_row = product.a_row, a_inner = product.a_inner, b_row = product.b_row, c_row = product.c_row;
  const double *a = product.a + row * a_row, *b = product.b + column;
  double* c = product.c + row * c_row + column;
  Vector sums[Rows][Vectors];
  WHORL_UNROLL
  for (int i = 0; i < Rows; i++) {
    WHORL_UNROLL
    for (int j = 0; j < Vectors; j++) sums[i][j] = product.adds ? load(c + i * c_row + j * kLanes) : Vector{};
  }
  for (Index k = product.inner; k > 0; k--, a += a_inner, b += b_row) {
    Vector right[Vectors];
    WHORL_UNROLL
    for (int j = 0; j < Vectors; j++) right[j] = load(b + j * kLanes);
    WHORL_UNROLL
    for (int i = 0; i < Rows; i++) {
      const Vector left = splat(a[i * a_row]);
      WHORL_UNROLL
      for (int j = 0; j < Vectors; j++) sums[i][j] += left * right[j];
    }
  }
  WHORL_UNROLL
  for (int i = 0; i < Rows; i++) {
    WHORL_UNROLL
    for (int j = 0; j < Vectors; j++) store(c + i * c_row + j * kLanes, sums[i][j]);
  }
}

// Whole tiles, and then the last rows in tiles of half the height.
template <int Vectors, int Rows = kTileRows>
WHORL_INLINE void product_panel(const Product& product, Index row, Index rows, Index column) {
  for (; row + Rows <= rows; row += Rows) product_tile<Rows, Vectors>(product, row, column);
  if constexpr (Rows > 1) product_panel<Vectors, Rows / 2>(product, row, rows, column);
}

WHORL_APART void run_dense_product(Cursor cursor) {
  const Index rows = cursor.integer(), vectors = cursor.integer();
  Product product;
  product.inner = cursor.integer(), product.adds = cursor.integer();
  product.a = cursor.address(), product.a_row = cursor.integer(), product.a_inner = cursor.integer();
  product.b = cursor.address(), product.b_row = cursor.integer();
  product.c = cursor.address(), product.c_row = cursor.integer();
  for (Index done = 0, width; done < vectors; done += width) {
    const Index left = vectors - done;
    // Two panels of two are faster than one of three and one of one.
    width = left == 4 ? 2 : left < kTileVectors ? left : kTileVectors;
    if (width == 1) product_panel<1>(product, 0, rows, done * kLanes);
    if (width == 2) product_panel<2>(product, 0, rows, done * kLanes);
    if constexpr (kTileVectors == 3) {
      if (width == 3) product_panel<3>(product, 0, rows, done * kLanes);
    }
  }
}

}  // namespace
}  // namespace whorl
