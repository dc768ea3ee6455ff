import { AXES, lengthOf } from '../../case/axes';
import type { Case } from '../../case/schema';
import { dependsOn, type Expression } from '../../formula/expression';
import { rateOfChange } from '../../formula/timeScale';

/** The step takes at most this much of the slowest diffusion time, and this many radians of a formula's phase. */
const DIFFUSION_SHARE = 0.02;
const RADIANS = 0.1;
/** A formula can also switch on a condition, which has no rate. */
const FEWEST_UNSTEADY_STEPS = 100;

/** The longest adaptive step at a time, for flows so slow that their stability would allow any. */
export function accurateStep(
  settings: Case,
  lowestWavenumber: number,
  formulas: readonly Expression[],
  otherDiffusivity = 0,
): (time: number) => number {
  const diffusivity = Math.max(
    settings.fluid.viscosity,
    otherDiffusivity,
    ...[...settings.scalars.values()].map((scalar) => scalar.diffusivity),
  );
  const diffusive = DIFFUSION_SHARE / (diffusivity * lowestWavenumber ** 2);
  const unsteady = formulas.filter((formula) => dependsOn(formula, 't'));
  if (unsteady.length === 0) return () => diffusive;
  // Any point that is special to no formula will do.
  const point = AXES.map((name) => {
    const axis = settings.grid[name];
    return [name, axis ? axis.range[0] + 0.618 * lengthOf(axis) : 0];
  });
  const rate = rateOfChange(unsteady, Object.fromEntries(point));
  return (time) =>
    Math.min(diffusive, RADIANS / rate(time), rate(time) ? Infinity : settings.time.end / FEWEST_UNSTEADY_STEPS);
}
