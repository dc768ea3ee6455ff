import { derivative } from './derivative';
import { type Expression, type Lookup, substitute, variable } from './expression';
import { piecewise } from './piecewise';
import { planeSampler } from './sample';

const INTERVALS = 256;
const ORIGIN = Float64Array.of(0);

/** The integral of the parabolas through the ends and the middle of each interval. */
function integralOf(values: Float64Array, [low, high]: readonly number[]): Lookup {
  const width = (high - low) / INTERVALS;
  let total = 0;
  return piecewise(
    Array.from({ length: INTERVALS }, (_, i) => {
      const [a, b, c] = values.subarray(2 * i);
      const coefficients = [total, a, (4 * b - 3 * a - c) / (2 * width), (2 * (a - 2 * b + c)) / (3 * width ** 2)];
      total += (width * (a + 4 * b + c)) / 6;
      return { from: low + i * width, coefficients };
    }),
  );
}

/** The integral of a formula of x and one more variable, along the latter from the start of its range, or a derivative of that. */
export function integralAcross(integrand: Expression, name: string, range: readonly number[], order = 0): Lookup {
  const [low, high] = range;
  const line = Float64Array.from({ length: 2 * INTERVALS + 1 }, (_, j) => low + ((high - low) * j) / (2 * INTERVALS));
  const [byX, slopes] = [new Map<number, Lookup>(), [] as Lookup[]];
  return {
    at(x, position) {
      if (!byX.has(x)) {
        const profile = substitute(integrand, { x, [name]: variable('x') });
        let integral = integralOf(planeSampler(profile, { x: line, y: ORIGIN, z: ORIGIN })(0), range);
        for (let n = 0; n < order; n++) integral = integral.slope(0);
        byX.set(x, integral);
      }
      return (byX.get(x) as Lookup).at(position, 0);
    },
    slope: (argument) =>
      (slopes[argument] ??= integralAcross(
        argument ? integrand : derivative(integrand, 'x'),
        name,
        range,
        order + argument,
      )),
  };
}
