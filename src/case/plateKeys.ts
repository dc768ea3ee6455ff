/** What is measured of waves and of a flow that develops along x, and the checks of a plate that need the whole case. */
import { significant } from '../formula/rounding';
import { inflowOf } from '../physics/inflow/keys';
import { list, named, number, table } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { hasWalls, highestMode } from './axes';
import type { Case } from './schema';
import { RELAXATION_LIMITS } from './steps';

const MOST = { stations: 16, frequencies: 8 };

export const plateStatisticsKeys = {
  stations: list(
    {
      label: 'Stations',
      help: 'The x of the profiles, in a flow that develops along x. By default there are three.',
      unit: 'L',
      default: [],
      families: ['layer'],
    },
    number({ label: 'x', unit: 'L', example: 0 }),
  ),
  frequencies: list(
    {
      label: 'Frequencies of waves',
      help: 'In such a flow: the angular frequencies of two-dimensional waves whose growth along x is measured.',
      unit: '1/T',
      default: [],
      families: ['layer'],
    },
    number({ label: 'ω', unit: '1/T', above: 0, example: 0.1 }),
  ),
};

export const modeAmplitudesKey = named(
  {
    label: 'Mode amplitudes',
    help: 'Named horizontal Fourier modes, for each of which the history records the r.m.s. speed.',
    families: ['layer'],
  },
  table(
    { label: 'Mode', example: { waves_x: 1 } },
    {
      waves_x: number({ label: 'Waves along x', integer: true, least: 0, default: 0 }),
      waves_y: number({
        label: 'Waves along y',
        help: 'The sign tells two oblique waves apart.',
        integer: true,
        default: 0,
      }),
    },
  ),
  64,
);

export const developsAlongX = (settings: Case): boolean => hasWalls(settings.grid.x) || !!inflowOf(settings);

export function* plateProblems(settings: Case): Iterable<Problem> {
  const { statistics, grid, start, fringe, time } = settings;
  const longest = RELAXATION_LIMITS[time.scheme] / (fringe?.strength ?? 0);
  if (time.step && time.step > longest) {
    const message = `This fringe is unstable with a step over ${significant(longest, 4)}. Shorten it, weaken the fringe, or give time.cfl, with which the fringe limits the step.`;
    yield { path: ['time', 'step'], message };
  }
  if (start.vortex_pair && !(grid.x && grid.y))
    yield { path: ['start', 'vortex_pair'], message: 'These vortices need all three axes.' };
  for (const [name, mode] of settings.mode_amplitudes) {
    for (const axis of ['x', 'y'] as const) {
      const most = grid[axis] ? highestMode(grid[axis], grid) : 0;
      if (Math.abs(mode[`waves_${axis}`]) > most)
        yield {
          path: ['mode_amplitudes', name, `waves_${axis}`],
          message: `The grid holds at most ${most} waves along ${axis}.`,
        };
    }
  }
  for (const name of ['stations', 'frequencies'] as const) {
    const path = ['statistics', name];
    if (statistics[name].length > MOST[name]) yield { path, message: `Give at most ${MOST[name]}.` };
    if (statistics[name].length && !developsAlongX(settings))
      yield { path, message: 'This is for a flow that develops along x: one with a fringe, a window or an inflow.' };
  }
  const [low, high] = grid.x?.range ?? [-Infinity, Infinity];
  for (const [index, x] of statistics.stations.entries()) {
    if (x < low || x > high)
      yield { path: ['statistics', 'stations', index], message: `x = ${x} lies outside the axis, ${low} to ${high}.` };
  }
}
