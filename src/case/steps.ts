import { interfaceRates } from '../physics/phases/rates';
import { hasWalls, highestWavenumber, presentAxes, spacingOf } from './axes';
import { bodyStep } from './bodies/body';
import { gaussianScalars } from './gaussians/layout';
import { expectedSpeed } from './scales';
import type { Case } from './schema';

/** The share of the peak speed that counts along the second and third axes: not all peaks meet at one point. */
const CROSS_FLOW = { box: 0.3, layer: 0.08 };
const FEWEST_STEPS = 100;

/** About how many steps a run will take, from the speed that its case suggests. */
export function expectedSteps(settings: Case, stabilityLimit: number): number {
  const { grid, time, output } = settings;
  const [first, ...others] = presentAxes(grid).map(({ axis }) =>
    hasWalls(axis) ? 2 / spacingOf(axis) : highestWavenumber(axis, grid),
  );
  const wavenumber = others.length
    ? first + CROSS_FLOW[hasWalls(grid.z) ? 'layer' : 'box'] * others.reduce((a, b) => a + b)
    : 0;
  const { frequency, relaxation } = interfaceRates(settings);
  // Gaussian particles in a given flow follow its pattern, not the grid.
  const isGridIdle = settings.given_velocity && gaussianScalars(settings).length === settings.scalars.size;
  const adaptive = Math.min(
    bodyStep(settings),
    isGridIdle
      ? Infinity
      : (time.cfl * stabilityLimit) /
          (expectedSpeed(settings) * wavenumber + frequency + 0.7 * (relaxation + (settings.fringe?.strength ?? 0))),
    time.max_step ?? Infinity,
    time.end / FEWEST_STEPS,
  );
  return (
    time.end &&
    Math.ceil(
      time.end / Math.min(time.step ?? adaptive, output.history_every ?? Infinity, output.tracks_every ?? Infinity),
    )
  );
}

/** Each scheme is stable for du/dt = -r u up to this r dt. */
export const RELAXATION_LIMITS = { rk3: 2.512, 'rk3-four-stage': 2.785, rk4: 4.656 };
