/** What can be wrong with a scalar on Gaussian particles. */
import { dependsOn } from '../../formula/expression';
import { significant } from '../../formula/rounding';
import { scalarVariable } from '../../formula/scalarVariables';
import type { KeyPath } from '../../schema/keys';
import type { Problem } from '../../schema/problem';
import { presentAxes } from '../axes';
import { hasBodies } from '../bodies/body';
import { familyOf } from '../families';
import { isInUse, keysInUse } from '../givenFields';
import type { Case } from '../schema';
import type { GaussianSettings } from './keys';
import { capacityOf, coreOf, gaussianScalars, latticeOf, samplesOf, shapeMatrix } from './layout';

const MAX_NODES = 2e7;
const MAX_SAMPLES = 2e7;
const KEY = 'gaussian_particles';

/** By Sylvester's criterion, for up to three rows. */
function isDefinite(matrix: readonly number[][]): boolean {
  const at = (i: number, j: number): number => matrix[i]?.[j] ?? Number(i === j);
  const minor = (j: number, k: number): number => at(0, j) * at(1, k) - at(0, k) * at(1, j);
  return (
    at(0, 0) > 0 && minor(0, 1) > 0 && at(2, 0) * minor(1, 2) - at(2, 1) * minor(0, 2) + at(2, 2) * minor(0, 1) > 0
  );
}

function* faultsOf(name: string, set: GaussianSettings, settings: Case): Iterable<[KeyPath, string]> {
  const { grid, given_velocity: given } = settings;
  if (
    familyOf(settings) !== 'box' ||
    hasBodies(settings) ||
    settings.phase_field ||
    presentAxes(grid).some(({ axis }) => axis.basis !== 'fourier')
  )
    return yield [[], 'Gaussian particles need Fourier axes and one fluid of constant density, with no bodies.'];
  if (settings.particles.has(name)) yield [[], 'A set of particles has the name of this scalar. Rename one.'];
  const core = coreOf(set);
  if (!core) return yield [['core'], 'With a filter width of 0, give the particles a core.'];
  const count = capacityOf(set, grid);
  if (count > MAX_NODES)
    yield [['spacing'], `The lattice may have ${MAX_NODES} nodes, not ${count}. Widen the spacing.`];
  else if (!given && count * samplesOf(set, grid) > MAX_SAMPLES)
    yield [
      ['model'],
      `This would sample the flow at more than ${MAX_SAMPLES} points. Use "unfiltered-velocity", or a wider spacing.`,
    ];
  if (Math.max(...latticeOf(set, grid).map(({ spacing }) => spacing)) > 1.5 * core)
    yield [['spacing'], `The particles would not overlap. Keep the spacing below the core, ${significant(core, 4)}.`];
  if (set.model === 'unfiltered-velocity' && set.shape !== 'round')
    yield [['shape'], 'The unfiltered velocity moves round particles only. Remove this, or change the model.'];
  if (set.domain === 'unbounded' && !given)
    yield [['domain'], 'A computed flow is periodic. Remove this, or add given_velocity.'];
  if (set.remesh_every && settings.scalars.get(name)?.diffusivity === 0)
    yield [
      ['remesh_every'],
      'A remeshing needs particles that diffusion has widened. Give a diffusivity, or remove this.',
    ];
  if (set.remesh_every && settings.time.end / set.remesh_every > 1e9)
    yield [['remesh_every'], 'This is too often. Lengthen it.'];
  for (const [index, { shape }] of set.particles.entries()) {
    const [path, matrix] = [['particles', index, 'shape'], shapeMatrix(shape, grid)];
    if (!isDefinite(matrix)) yield [path, 'This particle is degenerate: its matrix must be positive definite.'];
    else if (
      set.shape === 'round' &&
      matrix.some((row, i) => row.some((entry, j) => entry !== (i === j ? matrix[0][0] : 0)))
    )
      yield [path, 'This particle is not round. Set shape = "anisotropic" for them all.'];
  }
}

/** Keys that would act on such a scalar, or let it act on the flow. */
function rivalsOf(name: string, settings: Case): KeyPath[] {
  const { scalars, forcing, buoyancy_function: buoyancy } = settings;
  const symbol = scalarVariable(name).name;
  const own = Object.entries(scalars.get(name) ?? {}).filter(
    ([key, value]) => !['diffusivity', 'release_time', KEY].includes(key) && isInUse(value),
  );
  return [
    ...own.map(([key]) => ['scalars', name, key]),
    ...(isInUse(forcing.scalars.get(name)) ? [['forcing', name]] : []),
    ...[...scalars].flatMap(([other, { source }]) =>
      source && dependsOn(source, symbol) ? [['scalars', other, 'source']] : [],
    ),
    ...(buoyancy && dependsOn(buoyancy.formula, symbol) ? [['buoyancy_function', 'formula']] : []),
    ...keysInUse(settings, [['sponges'], ['stokes_drift'], ['energy_budget']]),
  ];
}

export function* gaussianProblems(settings: Case): Iterable<Problem> {
  for (const [name, set] of gaussianScalars(settings)) {
    for (const [path, message] of faultsOf(name, set, settings))
      yield { path: ['scalars', name, KEY, ...path], message };
    const message = `On Gaussian particles, ${name} is passive, and is only carried and diffused. Remove this.`;
    for (const path of rivalsOf(name, settings)) yield { path, message };
  }
}

export const gaussianWarnings = (settings: Case): Problem[] =>
  gaussianScalars(settings).flatMap(([name, set]) => {
    const narrowest = set.particles.reduce((least, { core }) => Math.min(least, core ?? least), coreOf(set));
    const message = 'A core narrower than the filter collapses where the flow stretches, and the run then stops.';
    return narrowest < set.filter_width && set.shape === 'anisotropic' && set.model === 'tensor-diffusivity'
      ? [{ path: ['scalars', name, KEY], message }]
      : [];
  });
