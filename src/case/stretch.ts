/** How the points of a finite-difference axis are spread. */
import { evaluate } from '../formula/expression';
import { either, formula, list, number, table, type ValueOf } from '../schema/keys';

const segment = table(
  { label: 'Segment', example: { length: 1, cells: 1, growth: 1 } },
  {
    length: number({ label: 'Length', help: 'Its share of the range, in any unit.', above: 0 }),
    cells: number({ label: 'Cells', help: 'Its share of the cells, in any unit.', above: 0 }),
    growth: number({ label: 'Growth', help: 'Its last spacing over its first.', above: 0, default: 1 }),
  },
);

export const stretchKey = either(
  {
    label: 'Stretching',
    help: 'For finite differences. The points are evenly spaced without it.',
    example: { tanh: 1.8 },
  },
  [
    table(
      {
        label: 'Toward both ends',
        equation: String.raw`z = \tanh(b\,\xi)/\tanh b,\quad -1 \le \xi \le 1`,
        example: { tanh: 1.8 },
      },
      {
        tanh: number({
          label: 'Strength b',
          help: '0 is uniform; 2 makes the end cells 14 times thinner than the middle ones.',
        }),
      },
    ),
    table(
      { label: 'Geometric', example: { geometric: 1.02 } },
      { geometric: number({ label: 'Ratio', help: 'Of each spacing to the one below it.', above: 0 }) },
    ),
    table(
      { label: 'In segments', example: { segments: [{ length: 1, cells: 1, growth: 1 }] } },
      { segments: list({ label: 'Segments', help: 'From the bottom up.' }, segment) },
    ),
    table(
      { label: 'By a formula', example: { formula: '0.4*s + 3.1*s^2' } },
      {
        formula: formula(
          { label: 'Formula', help: 'A rising function of s from 0 to 1. It is shifted and scaled to the range.' },
          ['s'],
        ),
      },
    ),
  ],
);

export type Stretch = ValueOf<typeof stretchKey>;

/** From 0 to 1, with a slope that grows by the factor exp(logarithm). */
const exponential = (s: number, logarithm: number): number =>
  Math.abs(logarithm) < 1e-12 ? s : Math.expm1(logarithm * s) / Math.expm1(logarithm);

function inSegments(segments: Extract<Stretch, { segments: unknown }>['segments'], s: number): number {
  let cells = s * segments.reduce((sum, part) => sum + part.cells, 0);
  return segments.reduce((position, part) => {
    const share = Math.max(0, Math.min(1, cells / part.cells));
    cells -= part.cells;
    return position + part.length * exponential(share, Math.log(part.growth));
  }, 0);
}

/** The fraction of the range below the fraction s of an axis's `cells`. */
export function stretchMapping(stretch: Stretch | undefined, cells: number): (s: number) => number {
  const position = (s: number): number => {
    if (!stretch) return s;
    if ('tanh' in stretch) return stretch.tanh ? Math.tanh(stretch.tanh * (2 * s - 1)) : s;
    if ('geometric' in stretch) return exponential(s, cells * Math.log(stretch.geometric));
    return 'segments' in stretch ? inSegments(stretch.segments, s) : evaluate(stretch.formula, { s });
  };
  const [low, high] = [position(0), position(1)];
  return (s) => (position(s) - low) / (high - low);
}
