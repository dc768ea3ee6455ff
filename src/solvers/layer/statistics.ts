/** Turns the time means of the plane moments into statistics.nc. */
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import type { Quantities } from '../../analysis/runningAverages';
import { coordinates, meanWeights } from '../../case/axes';
import { savedFieldNames } from '../../case/fieldNames';
import type { Case } from '../../case/schema';
import { dependsOn, isZero } from '../../formula/expression';
import { type BoundedBasis, weighted } from '../../numerics/boundedBasis';
import type { ModeSpace } from '../../numerics/modeSpace';
import { backgroundAt } from '../../physics/background';
import { closureOf, subgridFields } from '../../physics/closures';
import { COMPONENTS } from '../../physics/closures/tensor';
import { VELOCITY } from '../../physics/term';
import { drivingDirection } from './driving';
import { key } from './planeMoments';
import { wallLayout, wallUnits } from './wallUnits';

/** Below this share of a field's peak mean square, a variance is round-off and has no skewness or flatness. */
const ROUND_OFF_VARIANCE = 1e-22;

interface Profile {
  readonly name: string;
  readonly values: Float64Array;
  readonly label: string;
  readonly group: string;
  /** Its wall unit, as powers of the friction velocity and the viscosity. */
  readonly unit?: readonly [number, number];
  /** Whether it changes sign when the channel is turned upside down. */
  readonly isOdd?: boolean;
}

const sum = (...terms: Float64Array[]): Float64Array =>
  terms[0].map((_, n) => terms.reduce((total, term) => total + term[n], 0));
const times = (factor: number, values: Float64Array): Float64Array => values.map((value) => factor * value);
type Lookup = (...parts: string[]) => Float64Array;

function* onePoint(settings: Case, get: Lookup): Iterable<Profile> {
  for (const field of savedFieldNames(settings)) {
    const [mean, variance] = [get('mean', field), get('second', field)];
    const floor = ROUND_OFF_VARIANCE * Math.max(...variance.map((value, n) => value + mean[n] ** 2));
    const shape = (moment: string, power: number): Float64Array =>
      get(moment, field).map((value, n) => (variance[n] > floor ? value / variance[n] ** power : 0));
    const isScalar = settings.scalars.has(field);
    const kind = isScalar ? field : field === 'p' ? 'pressure' : 'velocity';
    const [unit, bare]: Profile['unit'][] = isScalar
      ? []
      : [
          [field === 'p' ? 2 : 1, 0],
          [0, 0],
        ];
    const isOdd = field === 'w';
    yield { name: `${field}_mean`, values: mean, label: `mean ${field}`, group: `Mean ${kind}`, unit, isOdd };
    yield {
      name: `${field}_rms`,
      values: variance.map(Math.sqrt),
      label: `r.m.s. ${field}`,
      group: `R.m.s. ${kind}`,
      unit,
    };
    yield {
      name: `${field}_skewness`,
      values: shape('third', 1.5),
      label: `skewness of ${field}`,
      group: 'Skewness',
      unit: bare,
      isOdd,
    };
    yield {
      name: `${field}_flatness`,
      values: shape('fourth', 2),
      label: `flatness of ${field}`,
      group: 'Flatness',
      unit: bare,
    };
  }
}

const isOddStress = ({ i, j }: { i: number; j: number }): boolean => (i === 2) !== (j === 2);

function* fluxes(settings: Case, basis: BoundedBasis, get: Lookup): Iterable<Profile> {
  for (const stress of COMPONENTS) {
    yield {
      name: stress.name,
      values: get('stress', stress.name),
      label: stress.name,
      group: 'Reynolds stresses',
      unit: [2, 0],
      isOdd: isOddStress(stress),
    };
  }
  const energy = times(0.5, sum(...VELOCITY.map((name) => get('second', name))));
  yield {
    name: 'k',
    values: energy,
    label: 'turbulent kinetic energy',
    group: 'Turbulent kinetic energy',
    unit: [2, 0],
  };

  const direction = drivingDirection(settings);
  const along = (profile: (name: string) => Float64Array): Float64Array =>
    sum(...direction.map((component, i) => times(component, profile(VELOCITY[i]))));
  const viscous = times(settings.fluid.viscosity, basis.differentiateProfile(along((name) => get('mean', name))));
  const turbulent = times(
    -1,
    along((name) => get('stress', `${name}w`)),
  );
  const isModelled = !!closureOf(settings);
  const parts = {
    viscous,
    turbulent,
    ...(isModelled && {
      subgrid: times(
        -1,
        along((name) => get(`subgrid_${name}w`)),
      ),
    }),
  };
  for (const [part, values] of Object.entries({ ...parts, total: sum(...Object.values(parts)) })) {
    yield {
      name: `${part}_stress`,
      values,
      label: `${part} shear stress`,
      group: 'Shear stress',
      unit: [2, 0],
      isOdd: true,
    };
  }
  for (const [name, scalar] of settings.scalars) {
    const { slopes } = backgroundAt(scalar, settings.grid, coordinates(settings.grid.z));
    const group = `Fluxes of ${name}`;
    for (const [i, axis] of ['x', 'y', 'z'].entries()) {
      yield {
        name: `${name}_flux_${axis}`,
        values: get('flux', name, VELOCITY[i]),
        label: `turbulent flux along ${axis}`,
        group,
      };
    }
    const molecular = basis
      .differentiateProfile(get('mean', name))
      .map((slope, j) => -scalar.diffusivity * (slope + slopes[j]));
    yield { name: `${name}_flux_molecular`, values: molecular, label: 'molecular flux along z', group };
    const subgrid = isModelled ? [get(`subgrid_${name}_flux_z`)] : [];
    for (const values of subgrid) yield { name: `${name}_flux_subgrid`, values, label: 'subgrid flux along z', group };
    yield {
      name: `${name}_flux_total`,
      values: sum(molecular, get('flux', name, 'w'), ...subgrid),
      label: 'total flux along z',
      group,
    };
  }
}

const SUBGRID_UNITS: Record<string, Profile['unit']> = { dissipation: [4, -1], viscosity: [0, 1], energy: [2, 0] };

function* subgrid(settings: Case, get: Lookup): Iterable<Profile> {
  const closure = closureOf(settings);
  if (!closure) return;
  const labels = subgridFields(settings, 'all');
  const profile = (part: string): Pick<Profile, 'name' | 'values' | 'label'> => {
    const name = `subgrid_${part}`;
    return { name, values: get(name), label: labels.get(name) as string };
  };
  for (const part of ['dissipation', ...closure.measures])
    yield { ...profile(part), group: `Subgrid ${part === 'clipped' ? 'clipping' : part}`, unit: SUBGRID_UNITS[part] };
  for (const stress of COMPONENTS)
    yield { ...profile(stress.name), group: 'Subgrid stresses', unit: [2, 0], isOdd: isOddStress(stress) };
  // Only a stress with its trace completes the resolved variances, for comparison with unfiltered data.
  for (const name of closure.isTraceless ? [] : VELOCITY) {
    const values = sum(get('second', name), get(`subgrid_${name}${name}`)).map((value) =>
      Math.sqrt(Math.max(0, value)),
    );
    yield {
      name: `${name}_rms_total`,
      values,
      label: `r.m.s. ${name} with subgrid`,
      group: 'R.m.s. velocity',
      unit: [1, 0],
    };
  }
}

/** The terms of d<u_i u_j>/dt, each with its sign, so that they sum to the residual. */
function* budgets(settings: Case, basis: BoundedBasis, get: Lookup): Iterable<Profile> {
  const { viscosity } = settings.fluid;
  const slope = (values: Float64Array): Float64Array => basis.differentiateProfile(values);
  const all = COMPONENTS.map((stress) => {
    const { i, j, name } = stress;
    const pressureFlux = sum(
      times(Number(j === 2), get('flux', 'p', VELOCITY[i])),
      times(Number(i === 2), get('flux', 'p', VELOCITY[j])),
    );
    const terms = {
      production: get('production', name),
      dissipation: times(-2 * viscosity, get('gradients', name)),
      pressure_strain: get('strain', name),
      pressure_diffusion: times(-1, slope(pressureFlux)),
      turbulent_diffusion: times(-1, slope(get('triple', name))),
      viscous_diffusion: times(viscosity, slope(slope(get('stress', name)))),
      advection: times(-1, slope(get('carried', name))),
      body_forces: get('work', name),
      ...(closureOf(settings) && {
        subgrid_dissipation: get(`subgrid_work_${name}`),
        subgrid_diffusion: times(-1, slope(get(`subgrid_transport_${name}`))),
      }),
    };
    return {
      name,
      isOdd: isOddStress(stress),
      terms: Object.entries({ ...terms, residual: sum(...Object.values(terms)) }),
    };
  });
  const halfTrace = all[0].terms.map(
    ([term], t) => [term, times(0.5, sum(...all.slice(0, 3).map(({ terms }) => terms[t][1])))] as const,
  );
  for (const { name, isOdd, terms } of [{ name: 'k', isOdd: false, terms: halfTrace }, ...all]) {
    for (const [term, values] of terms) {
      yield {
        name: `${name}_${term}`,
        values,
        label: term.replace('_', ' '),
        group: `Budget of ${name}`,
        unit: [4, -1],
        isOdd,
      };
    }
  }
}

/** Against the distance from the wall. Two walls of one kind, in a flow that is the same at both, are averaged. */
function inWallUnits(
  settings: Case,
  z: Float64Array,
  profiles: readonly Profile[],
  frictionVelocity: number,
): Variable[] {
  const { sides } = wallLayout(settings);
  const { viscosity } = settings.fluid;
  const count = sides.length === 2 ? Math.ceil(z.length / 2) : z.length;
  const used = isMirrorSymmetric(settings) ? sides : sides.slice(0, 1);
  const at = (side: number, n: number): number => (side ? z.length - 1 - n : n);
  const distance = z
    .slice(0, count)
    .map((_, n) => (Math.abs(z[at(used[0], n)] - z[at(used[0], 0)]) * frictionVelocity) / viscosity);
  const scaled = profiles.flatMap(({ name, values, label, group, unit, isOdd }) => {
    if (!unit) return [];
    const scale = used.length * frictionVelocity ** unit[0] * viscosity ** unit[1];
    const folded = distance.map(
      (_, n) => used.reduce((total, side) => total + (side && isOdd ? -1 : 1) * values[at(side, n)], 0) / scale,
    );
    return [described(`${name}_plus`, ['z_plus'], folded, label, { group: `${group}, wall units` })];
  });
  return [described('z_plus', ['z_plus'], distance, 'z+', { scale: 'log' }), ...scaled];
}

/** A sufficient test: both walls at rest, and no force that could tell the top from the bottom. */
function isMirrorSymmetric(settings: Case): boolean {
  const { boundaries, fluid, scalars, forcing, wave_forcing } = settings;
  if (settings.buoyancy_function || settings.stokes_drift || settings.phase_field || settings.sponges.size)
    return false;
  const isUnbuoyant = [...scalars.values()].every(({ buoyancy }) => buoyancy.every((component) => component === 0));
  const isEvenlyForced = isZero(forcing.w) && [forcing.u, forcing.v].every((force) => !dependsOn(force, 'z'));
  return (
    boundaries.z_min.velocity === boundaries.z_max.velocity &&
    !fluid.hold_mean_flow &&
    !wave_forcing &&
    !fluid.rotation[0] &&
    !fluid.rotation[1] &&
    isUnbuoyant &&
    isEvenlyForced
  );
}

/** Per unit wavenumber, so that a spectrum times the wavenumber spacing sums to the variance. */
function spectra(settings: Case, space: ModeSpace, means: Quantities): Variable[] {
  const heights = settings.statistics.spectra_heights;
  if (heights.length === 0 || !space.fast.name) return [];
  const byAxis = (['fast', 'middle'] as const).flatMap((role) => {
    const { name, unit, highest } = space[role];
    if (!name) return [];
    const k = `k${name}`;
    const fields = savedFieldNames(settings).map((field) => {
      const values = times(1 / unit, means.get(key('spectrum', role, field)) as Float64Array);
      return described(`${field}_spectrum_${name}`, ['height', k], values, `spectrum of ${field}`, {
        group: `Spectra along ${name}`,
        scale: 'log',
      });
    });
    return [
      described(
        k,
        [k],
        Array.from({ length: highest + 1 }, (_, mode) => mode * unit),
        k,
        { scale: 'log' },
      ),
      ...fields,
    ];
  });
  return [described('height', ['height'], heights, 'z'), ...byAxis];
}

export function describeStatistics(settings: Case, space: ModeSpace, basis: BoundedBasis, means: Quantities): Dataset {
  const get: Lookup = (...parts) => means.get(key(...parts)) as Float64Array;
  const z = coordinates(space.columnAxis);
  const profiles = [
    ...onePoint(settings, get),
    ...fluxes(settings, basis, get),
    ...subgrid(settings, get),
    ...budgets(settings, basis, get),
  ];
  const flow = ['u', 'v'].map((name) => get('mean', name));
  const shear = [0, 1].map((side) =>
    flow.map((profile) => weighted(basis.wallWeights(side, 1), basis.fromProfile(profile))),
  );
  const { frictionVelocity, reynolds } = wallUnits(settings, shear);
  const bulk = drivingDirection(settings).reduce(
    (total, component, i) => total + component * weighted(meanWeights(space.columnAxis), flow[i]),
    0,
  );
  return {
    attributes: { friction_velocity: frictionVelocity, re_tau: reynolds, bulk_velocity: bulk },
    variables: [
      described('z', ['z'], z, 'z'),
      ...profiles.map(({ name, values, label, group }) => described(name, ['z'], values, label, { group })),
      // With no mean friction to speak of there are no wall units.
      ...(reynolds > 1e-3 ? inWallUnits(settings, z, profiles, frictionVelocity) : []),
      ...spectra(settings, space, means),
    ],
  };
}
