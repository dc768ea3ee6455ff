/** What a start adds to its formulas to set waves or turbulence off, and when a scalar is released. */
import { derivative } from '../formula/derivative';
import { add, apply, type Expression, multiply, substitute, subtract, variable } from '../formula/expression';
import { byField } from '../physics/fieldFormulas';
import { periodicBaseFlow } from '../physics/inflow/baseFlow';
import { waveFields, waveProblems } from '../physics/internalWave';
import { vortexPairFields } from '../physics/plate/vortexPair';
import type { Problem } from '../schema/problem';
import { hasWalls, highestMode, lengthOf, presentAxes } from './axes';
import { perturbationKey } from './phases';
import type { Case } from './schema';

/** w = A f(z) cos(kx x + a) cos(ky y + b), with the horizontal velocity that has no vertical vorticity. */
function* discreteFields({ grid, start: { discrete } }: Case): Iterable<[string, Expression]> {
  if (!discrete) return;
  for (const mode of discrete.modes) {
    const parts = (['x', 'y'] as const).map((name) => {
      const axis = grid[name];
      const k = axis ? (2 * Math.PI * mode[`waves_${name}`]) / lengthOf(axis) : 0;
      const phase = add(
        multiply(k, subtract(variable(name), axis?.range[0] ?? 0)),
        (mode[`phase_${name}`] * Math.PI) / 180,
      );
      return { k, wave: apply('cos', phase) };
    });
    const pattern = multiply(mode.amplitude, ...parts.map(({ wave }) => wave));
    const slope = multiply(1 / Math.hypot(...parts.map(({ k }) => k)) ** 2, derivative(discrete.shape, 'z'));
    yield ['u', multiply(slope, derivative(pattern, 'x'))];
    yield ['v', multiply(slope, derivative(pattern, 'y'))];
    yield ['w', multiply(discrete.shape, pattern)];
  }
}

/** The initial formulas, with the base flow and the perturbations that are formulas too. */
export function startFormulas(settings: Case): Map<string, Expression> {
  const { wave_packet: packet, vortex_pair: pair, field } = settings.start;
  const formulas = byField(settings.initial);
  for (const [name, part] of [
    // A saved field has the base flow in it already, and a solver with an inflow sets its own.
    ...(field || hasWalls(settings.grid.x) ? [] : periodicBaseFlow(settings).given),
    ...(pair ? vortexPairFields(pair, settings.grid) : []),
    ...discreteFields(settings),
    ...(packet ? waveFields(packet, packet.amplitude, settings) : []),
  ])
    formulas.set(name, add(formulas.get(name) ?? 0, part));
  return new Map([...formulas].map(([name, formula]) => [name, substitute(formula, { t: 0 })]));
}

export function* perturbationProblems(settings: Case): Iterable<Problem> {
  const { grid, start, scalars } = settings;
  const axes = presentAxes(grid);
  const hasWaves = axes.slice(0, -1).some(({ axis }) => highestMode(axis, grid) > 0);
  const flat = 'This perturbation has no plane mean, so it needs waves along x or y, and a second axis.';
  if (start.wave_packet) yield* waveProblems(start.wave_packet, settings, ['start', 'wave_packet']);
  if (start.broadband && !hasWaves) yield { path: ['start', 'broadband'], message: flat };
  for (const [name, { perturbation }] of scalars) {
    const path = perturbationKey(settings, name);
    if (perturbation && !hasWaves) yield { path, message: flat };
    else if (perturbation && perturbation.of !== 'value' && !grid.z)
      yield { path: [...path, 'of'], message: 'An interface is moved along z. Add a z axis, or perturb the value.' };
  }
  if (start.discrete && !grid.z) return yield { path: ['start', 'discrete'], message: 'These modes need a z axis.' };
  for (const [index, mode] of (start.discrete?.modes ?? []).entries()) {
    const path = ['start', 'discrete', 'modes', index];
    if (!mode.waves_x && !mode.waves_y) yield { path, message: 'Give waves_x or waves_y a value other than 0.' };
    for (const name of ['x', 'y'] as const) {
      const most = grid[name] ? highestMode(grid[name], grid) : 0;
      if (mode[`waves_${name}`] > most)
        yield { path: [...path, `waves_${name}`], message: `The grid holds at most ${most} waves along ${name}.` };
    }
  }
}
