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
WHORL_INLINE int wrapped(int index, int count) {
  while (index < 0) index += count;
  return index;
}

template <int Width>
struct Near {
  static constexpr Index kAlong = 2, kAcross = kAlong + Width, kSums = kAcross + Width;
  static constexpr Index kRecord = kSums + kGathered * Width;
  // Transforms come between the visits to a plane's records, so the processor does not see the next ones coming.
  static constexpr Index kAhead = 48 * kRecord;
  // Two neighbouring lines of a tile.
  typedef double Two __attribute__((vector_size(16), aligned(8)));

  // Adds to one layer of a bin's sums the `Lines` lines from `line` on, which are their rows from `across` on.
  template <int Lines>
  static WHORL_INLINE void add(const Gather& g, Index bin, int layer, int line, int across) {
    const double* end = g.records + kRecord * index_within(g.bins[bin + 1], g.capacity);
    for (double* record = g.records + kRecord * index_within(g.bins[bin], g.capacity); record < end;
         record += kRecord) {
      for (Index i = 0; i < kRecord; i += 8) __builtin_prefetch(record + kAhead + i);
      Index at[Width];
      int point = index_within(record[0], g.points - 1);
      WHORL_UNROLL
      for (int i = 0; i < Width; i++, point = point + 1 < g.points ? point + 1 : 0) at[i] = point * kGroup + line;
      double sums[kGathered];
      WHORL_UNROLL
      for (int f = 0; f < kGathered; f++) {
        Two pairs = {};
        WHORL_UNROLL
        for (int j = 0; j < Lines; j += 2) {
          Two along = {};
          WHORL_UNROLL
          for (int i = 0; i < Width; i++) along += record[kAlong + i] * two(g.tiles[f] + at[i] + j, j + 1 < Lines);
          pairs += along * (across < 0 ? Two{1} : two(record + kAcross + across + j, j + 1 < Lines));
        }
        sums[f] = pairs[0] + pairs[1];
      }
      WHORL_UNROLL
      for (int f = 0; f < kGathered; f++) record[kSums + kGathered * layer + f] += sums[f];
    }
  }

  static WHORL_INLINE Two two(const double* from, bool both) {
    return both ? *reinterpret_cast<const Two*>(from) : Two{*from};
  }

  // A tile serves the points whose stencils begin up to Width - 1 rows and planes before its lines.
  static WHORL_APART void gather(const Gather g) {
    if (g.bins[Index(g.planes) * g.rows] == 0) return;
    for (int layer = 0; layer < Width; layer++) {
      if (g.rows == 1) {
        for (int line = 0; line < g.lines; line++)
          add<1>(g, wrapped(g.plane + line - layer, g.planes), layer, line, -1);
        continue;
      }
      const Index plane = Index(wrapped(g.plane - layer, g.planes)) * g.rows;
      for (int first = 1 - Width; first < g.lines; first++) {
        const int line = first < 0 ? 0 : first, lines = (first + Width < g.lines ? first + Width : g.lines) - line;
        const Index bin = plane + wrapped(g.row + first, g.rows);
        if (lines == Width)
          add<Width>(g, bin, layer, line, 0);
        else if (Width == 2 || lines == 1)
          add<1>(g, bin, layer, line, line - first);
        else if (lines == 2)
          add<2>(g, bin, layer, line, line - first);
        else
          add<Width - 1>(g, bin, layer, line, line - first);
      }
    }
  }
};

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
  width == 2 ? Near<2>::gather(g) : width == 4 ? Near<4>::gather(g) : gather_all(g);
}

}  // namespace
}  // namespace whorl
