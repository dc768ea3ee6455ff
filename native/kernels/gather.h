// Weighted sums of three tiles at scattered points. src/kernels/gather.ts describes the records and the bins. They are
// data, which no one has checked, so every index taken from them is brought into range here.
#pragma once
#include "rows.h"

namespace whorl {
namespace {

constexpr int kGathered = 3;

struct Gather {
  // Of the whole grid.
  int points, rows, planes;
  // The tile's lines: consecutive rows of one plane or, where a plane is one row, consecutive planes.
  int row, plane, lines;
  int capacity;
  const double* bins;
  double* records;
  const double* tiles[kGathered];

  WHORL_INLINE int row_of(int line) const { return rows > 1 ? row + line : 0; }
  WHORL_INLINE int plane_of(int line) const { return rows > 1 ? plane : plane + line; }
};

WHORL_INLINE int index_within(double value, int most) { return value >= 0 ? (value < most ? int(value) : most) : 0; }
WHORL_INLINE int before(int index, int count) { return (index ? index : count) - 1; }

// A line serves the points whose stencils begin up to Width - 1 rows and planes before it.
template <int Width>
WHORL_APART void gather_near(const Gather g) {
  constexpr Index kRecord = 1 + (2 + kGathered) * Width;
  for (int line = 0; line < g.lines; line++) {
    for (int layer = 0, plane = g.plane_of(line); layer < Width; layer++, plane = before(plane, g.planes)) {
      for (int across = 0, row = g.row_of(line); across < Width; across++, row = before(row, g.rows)) {
        const double* bin = g.bins + Index(plane) * g.rows + row;
        const double* end = g.records + kRecord * index_within(bin[1], g.capacity);
        for (double* record = g.records + kRecord * index_within(bin[0], g.capacity); record < end; record += kRecord) {
          double sums[kGathered] = {};
          int point = index_within(record[0], g.points - 1);
          WHORL_UNROLL
          for (int i = 0; i < Width; i++, point = point + 1 < g.points ? point + 1 : 0) {
            WHORL_UNROLL
            for (int f = 0; f < kGathered; f++) sums[f] += record[1 + i] * g.tiles[f][point * kGroup + line];
          }
          const double weight = record[1 + Width + across];
          WHORL_UNROLL
          for (int f = 0; f < kGathered; f++) record[1 + 2 * Width + kGathered * layer + f] += weight * sums[f];
        }
      }
    }
  }
}

// Every point takes every line, so the lines go side by side in vectors.
WHORL_APART void gather_all(const Gather g) {
  const Index length = g.points + g.rows + Index(kGathered) * g.planes;
  const double* end = g.records + length * index_within(g.bins[0], g.capacity);
  for (double* record = g.records; record < end; record += length) {
    Complex sums[kGathered] = {};
    for (int i = 0; i < g.points; i++) {
      WHORL_UNROLL
      for (int f = 0; f < kGathered; f++) {
        const double* values = g.tiles[f] + i * kGroup;
        sums[f] = sums[f] + record[i] * Complex{load(values), load(values + kLanes)};
      }
    }
    double lines[kGathered][kGroup];
    for (int f = 0; f < kGathered; f++) interleaved(lines[f]).set(0, sums[f]);
    for (int line = 0; line < g.lines; line++) {
      const double weight = record[g.points + g.row_of(line)];
      double* results = record + g.points + g.rows + kGathered * g.plane_of(line);
      for (int f = 0; f < kGathered; f++) results[f] += weight * lines[f][line];
    }
  }
}

WHORL_APART void run_gather(Cursor cursor) {
  Gather g;
  const int width = cursor.integer();
  g.points = cursor.integer(), g.rows = cursor.integer(), g.planes = cursor.integer();
  g.row = cursor.integer(), g.plane = cursor.integer();
  const int level = cursor.integer(), passed = int(cursor.frame.counters[level]) * kGroup;
  const int left = cursor.integer() - passed;
  g.lines = left < kGroup ? left : kGroup;
  g.row += level ? passed : 0;
  g.plane += level ? int(cursor.frame.counters[0]) : passed;
  g.capacity = cursor.integer();
  g.bins = cursor.address();
  g.records = cursor.address();
  for (const double*& tile : g.tiles) tile = cursor.address();
  width == 2 ? gather_near<2>(g) : width == 4 ? gather_near<4>(g) : gather_all(g);
}

}  // namespace
}  // namespace whorl
