import { type Expression, substitute, variable } from './expression';
import { planeSampler } from './sample';

const ORIGIN = Float64Array.of(0);

/** An expression at scattered points, given each of its variables there. */
export function atPoints(expression: Expression, points: Readonly<Record<string, Float64Array>>): Float64Array {
  const renamed = Object.fromEntries(Object.keys(points).map((name) => [name, variable(` ${name}`)]));
  const [x] = Object.values(points);
  return planeSampler(substitute(expression, renamed), { x, y: ORIGIN, z: ORIGIN }, (name) => points[name.slice(1)])(0);
}
