/** The keys of `[statistics]` for a flow that develops along x. */
import { list, number } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { hasWalls } from './axes';
import type { Case } from './schema';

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

export const developsAlongX = (settings: Case): boolean => hasWalls(settings.grid.x);

export function* plateStatisticsProblems(settings: Case): Iterable<Problem> {
  const { statistics, grid } = settings;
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
