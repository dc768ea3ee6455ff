import { type Application, dependsOn, evaluate, type Expression, fold } from './expression';

const OSCILLATING_OR_GROWING = ['sin', 'cos', 'tan', 'exp', 'sinh', 'cosh', 'tanh', 'erf', 'erfc'];

/**
 * How fast a formula changes in time at `point`: the greatest |d(argument)/dt| over its transcendental functions,
 * which is omega for sin(k x - omega t). A step that adapts to the flow alone would jump over such a forcing
 * while the fluid is still.
 */
export function rateOfChange(
  expressions: readonly Expression[],
  point: Readonly<Record<string, number>>,
): (time: number) => number {
  const calls: Application[] = [];
  const visit = fold<unknown>(
    () => undefined,
    (node) => OSCILLATING_OR_GROWING.includes(node.kind) && dependsOn(node, 't') && calls.push(node),
  );
  for (const expression of expressions) visit(expression);
  return (t) => {
    const interval = 1e-6 * (Math.abs(t) || 1);
    let fastest = 0;
    for (const { kind, operands } of calls) {
      const [now, later, last] = [0, 1, 2].map((n) => evaluate(operands[0], { ...point, t: t + n * interval }));
      // Far along the tail of a pulse or a ramp, the step need only be short enough not to leap back over it.
      const distance = kind === 'sin' || kind === 'cos' ? 1 : Math.max(1, Math.abs(now));
      // A jump, as from floor or mod, lies in only one of the two intervals, and has no rate.
      const rate = Math.min(Math.abs(later - now), Math.abs(last - later)) / interval / distance;
      if (Number.isFinite(rate)) fastest = Math.max(fastest, rate);
    }
    return fastest;
  };
}
