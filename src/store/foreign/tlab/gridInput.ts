/** The axes that tlab.ini describes (TLab manual 2024, chapter 4). */
import type { Axis } from '../../../case/axes';
import { MAX_POINTS } from '../../../case/schema';
import { evaluate, variable } from '../../../formula/expression';
import { parseFormula, scopeOf } from '../../../formula/parse';
import type { TomlTable } from '../../../schema/keys';
import { InputError } from '../../../schema/problem';
import { axisKey, sumOf, term } from '../caseDraft';
import { boundedAxis, rises } from '../gridFile';
import type { Ini } from './ini';

const MAX_SEGMENTS = 64;
/** Of the midpoint rule in each cell of an exponential stretching. */
const SUBCELLS = 16;
/** exp overflows beyond this. */
const LARGEST_EXPONENT = 700;

export interface InputAxis extends Axis {
  readonly key: TomlTable;
}

interface Segment {
  readonly nodes: Float64Array;
  /** Of s from 0 to 1, if there is one and the points are not even. */
  readonly formula?: string;
}

/** The transitions of a stretching: each has a position, a strength and a thickness. */
const transitionsOf = (values: readonly number[]): number[][] =>
  [0, 3, 6].map((first) => values.slice(first, first + 3)).filter((triple) => triple.length === 3 && triple[2] !== 0);

/** y = s + sum of (r - 1) d ln(1 + exp((s - st)/d)). */
function tanhSegment(points: number, length: number, values: readonly number[]): Segment {
  const ramps = transitionsOf(values).map(([at, ratio, thickness]) => {
    const a = `(${sumOf([length, 's'], [-at])})/${term(thickness)}`;
    const isSafe = Math.max(-at / thickness, (length - at) / thickness) < LARGEST_EXPONENT;
    return [
      (ratio - 1) * thickness,
      isSafe ? `log(1 + exp(${a}))` : `(max(${a}, 0) + log(1 + exp(-abs(${a}))))`,
    ] as const;
  });
  const formula = sumOf([length, 's'], ...ramps);
  const expression = parseFormula(formula, scopeOf({ s: variable('s') }));
  const at = (s: number): number => evaluate(expression, { s });
  return { formula, nodes: Float64Array.from({ length: points }, (_, j) => at(j / (points - 1)) - at(0)) };
}

/** dy/ds = product of (1 + exp((s - st)/d))^(d f/h). */
function exponentialSegment(points: number, length: number, values: readonly number[]): Segment {
  const [h, transitions] = [length / (points - 1), transitionsOf(values)];
  const softPlus = (a: number): number => Math.max(a, 0) + Math.log1p(Math.exp(-Math.abs(a)));
  const slope = (s: number): number =>
    Math.exp(transitions.reduce((sum, [at, f, d]) => sum + ((d * f) / h) * softPlus((s - at) / d), 0));
  const nodes = new Float64Array(points);
  for (let j = 1; j < points; j++) {
    nodes[j] = nodes[j - 1];
    for (let i = 0; i < SUBCELLS; i++) nodes[j] += (h / SUBCELLS) * slope(h * (j - 1 + (i + 0.5) / SUBCELLS));
  }
  return { nodes };
}

function segmentOf(ini: Ini, section: string, n: number, from: number, isPeriodic: boolean): Segment {
  const points = ini.required(section, `points_${n}`).whole(1, MAX_POINTS + 1);
  const length = ini.required(section, `scales_${n}`).positive() - from;
  const options = ini.entry(section, `opts_${n}`);
  const kind = options?.text.toLowerCase().split(/[\s,]/)[0] ?? 'uniform';
  const values = ini.numbers(section, `vals_${n}`);
  if (points === 1 || isPeriodic || !options || ['uniform', '0'].includes(kind))
    return { nodes: Float64Array.from({ length: points }, (_, j) => j && (length * j) / (points - 1)) };
  if (['tanh', '5'].includes(kind)) return tanhSegment(points, length, values);
  if (['exp', '6'].includes(kind)) return exponentialSegment(points, length, values);
  throw options.fault('is not a stretching that Whorl can follow. It knows uniform, tanh and exp');
}

/** `direction` is TLab's. */
export function readAxis(ini: Ini, direction: 'x' | 'y' | 'z'): InputAxis {
  const section = `IniGridO${direction}`;
  const isPeriodic = ini.isYes(section, 'periodic');
  const count = ini.entry(section, 'segments')?.whole(1, MAX_SEGMENTS) ?? 1;
  let nodes = [0];
  let formula: string | undefined;
  for (let n = 1; n <= count; n++) {
    const from = nodes[nodes.length - 1];
    const segment = segmentOf(ini, section, n, from, isPeriodic);
    nodes = nodes.concat(Array.from(segment.nodes.subarray(1), (at) => from + at));
    formula = count === 1 ? segment.formula : undefined;
  }
  if (ini.isYes(section, 'mirrored') && nodes.length > 1) {
    // The first cell straddles the centre.
    const half = nodes.slice(1).map((at) => at - nodes[1] / 2);
    nodes = [...half.map((at) => -at).reverse(), ...half].map((at) => at + half[half.length - 1]);
    formula = undefined;
  }
  const [length, fixed] = [nodes[nodes.length - 1], ini.number(section, 'fixed_scale')];
  const points = Float64Array.from(nodes, (at) => (fixed > 0 && at ? (at * fixed) / length : at));
  if (!rises(points) || points.length > MAX_POINTS + 1)
    throw new InputError(`${ini.path}: [${section}] does not give 1 to ${MAX_POINTS} points that rise.`);
  const bounded = boundedAxis(points);
  // A periodic axis lists its far end too.
  const axis: Axis = isPeriodic
    ? { basis: 'fourier', points: Math.max(1, bounded.points - 1), range: bounded.range }
    : bounded;
  return {
    ...axis,
    key: formula ? { ...axisKey({ ...axis, nodes: undefined }), stretch: { formula } } : axisKey(axis),
  };
}
