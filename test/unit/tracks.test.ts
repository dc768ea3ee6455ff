import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trailsInBox } from '../../src/analysis/tracks';

const SIDES = [
  { low: -1, length: 2, isPeriodic: true },
  { low: 0, length: 3, isPeriodic: true },
  { low: 0, length: 0, isPeriodic: false },
];
const lengthOf = (line) =>
  line.slice(1).reduce((sum, [x, y], n) => sum + Math.hypot(x - line[n][0], y - line[n][1]), 0);

test('a trail that leaves by one face goes on from the other, with the value that it had there', () => {
  const track = [
    [0.75, 1, 7, 10],
    [1.25, 2, 8, 20],
  ];
  expect(trailsInBox(track, SIDES).map((line) => line.join(' '))).toEqual([
    '0.75,1,0,10 1,1.5,0,15',
    '-1,1.5,0,15 -0.75,2,0,20',
  ]);
});

test('points far apart are not joined', () => {
  expect(
    trailsInBox(
      [0, 1.5].map((x) => [x, 1, 0, 0]),
      SIDES,
    ),
  ).toEqual([]);
});

test('trails stay in the box and keep the length of their track', () => {
  const move = fc.integer({ min: -9, max: 9 }).map((tenths) => tenths / 10);
  const property = fc.property(fc.array(fc.tuple(move, move), { maxLength: 40 }), (moves) => {
    const track = [[41, -30, 0, 0]];
    for (const [x, y] of moves) track.push([track.at(-1)[0] + x, track.at(-1)[1] + y, 0, 0]);
    const lines = trailsInBox(track, SIDES);
    expect(lines.flat().every(([x, y]) => Math.abs(x) <= 1 + 1e-9 && Math.abs(y - 1.5) <= 1.5 + 1e-9)).toBe(true);
    expect(lines.reduce((sum, line) => sum + lengthOf(line), 0)).toBeCloseTo(lengthOf(track), 8);
  });
  fc.assert(property, { seed: 1 });
});
