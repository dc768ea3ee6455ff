/** The case file. Keys of physical terms are declared beside the terms and joined in here. */
import { termKeys } from '../physics';
import { fieldFormulas } from '../physics/fieldFormulas';
import { type Family, SPECTRAL } from '../schema/families';
import {
  choice,
  flag,
  type Key,
  list,
  named,
  number,
  optional,
  table,
  text,
  type ValueOf,
  vector,
} from '../schema/keys';
import type { Axis } from './axes';
import { bodyKeys } from './bodies/keys';
import { boundaries } from './boundaryKeys';
import { variableDensityKey } from './densityKeys';
import { gaussianParticlesKey } from './gaussians/keys';
import { inflowKeys } from './inflowKeys';
import { geometryKey, pointSourcesKey, projectionKey, subtractionKeys } from './enclosureKeys';
import { filter, hyperviscosity } from './numericsKeys';
import { particlesKey } from './particleKeys';
import { modeAmplitudesKey, plateStatisticsKeys } from './plateKeys';
import { recordKeys } from './recordKeys';
import { scalarStartKeys, start } from './startKeys';
import { stretchKey } from './stretch';

export const CASE_FORMAT = 1;
export const MAX_POINTS = 65_536;

const axis = (
  label: string,
  help: string,
  bases: readonly Axis['basis'][],
  stretchedIn?: readonly Family[],
): Key<Axis | undefined> =>
  optional(
    table(
      { label, help, example: { basis: 'fourier', points: 32, range: [0, '2*pi'] } },
      {
        basis: choice({ label: 'Basis', default: 'fourier' }, bases),
        points: number({
          label: 'Points',
          help: 'Any number; products of 2, 3 and 5 are fastest, plus 1 between walls or lids.',
          integer: true,
          least: 1,
          most: MAX_POINTS,
        }),
        range: list(
          { label: 'Range', help: 'On a periodic axis the far end is not a point.', unit: 'L', default: [0, '2*pi'] },
          number({ label: 'Range', unit: 'L' }),
          ['from', 'to'],
        ),
        ...(stretchedIn && { stretch: optional({ ...stretchKey, families: stretchedIn }), ...subtractionKeys }),
        ...(bases.includes('compact6') && {
          hyperviscous: optional(
            flag({
              label: 'Hyperviscous',
              help: 'For compact6: a second derivative that damps the shortest wave at its true rate, not at 70% of it.',
              families: ['layer'],
              example: true,
            }),
          ),
        }),
      },
    ) as Key<Axis>,
  );

export const gridKey = table(
  { label: 'Grid', help: 'Leave out an axis for 2-D or 1-D; all three velocity components remain.' },
  {
    x: axis(
      'x (streamwise)',
      'Periodic with "fourier"; between two ends, walls or open, with the others.',
      ['fourier', 'chebyshev', 'fourier-polynomial', 'compact4', 'second-order'],
      ['enclosure'],
    ),
    y: axis('y (spanwise)', 'Periodic.', ['fourier']),
    z: axis(
      'z (wall-normal or up)',
      'Periodic with "fourier"; between free-slip lids with "sine-cosine"; between any two walls with the others.',
      ['fourier', 'sine-cosine', 'chebyshev', 'fourier-polynomial', 'compact6', 'compact4', 'second-order'],
      ['layer', 'enclosure'],
    ),
    geometry: geometryKey,
    dealias: choice(
      {
        label: 'Dealiasing',
        help: 'On periodic axes: "3/2" pads the grid for products; "2/3" truncates within it.',
        default: '3/2',
        defaultIn: { staggered: 'none' },
      },
      ['3/2', '2/3', 'none'],
    ),
    dealias_z: flag({
      label: 'Dealias between the walls',
      help: 'Forms products on 3/2 as many points in z.',
      default: false,
      families: ['layer'],
    }),
    velocity_coarsening: number({
      label: 'Coarsen the velocity by',
      help: 'The scalars use all the points, and the velocity this many times fewer along each axis that has no walls. For high Prandtl numbers.',
      integer: true,
      least: 1,
      most: 8,
      families: SPECTRAL,
      default: 1,
    }),
  },
);

const fluid = table(
  { label: 'Fluid' },
  {
    viscosity: number({
      label: 'Viscosity',
      help: 'The kinematic viscosity.',
      unit: 'L²/T',
      equation: String.raw`\partial_t\mathbf{u} + \mathbf{u}\cdot\nabla\mathbf{u} = -\nabla p + \nu\nabla^2\mathbf{u}`,
      least: 0,
    }),
    horizontal_viscosity: optional(
      number({
        label: 'Horizontal viscosity',
        families: SPECTRAL,
        help: 'Along x and y, if it differs. The viscosity then acts along z.',
        unit: 'L²/T',
        least: 0,
      }),
    ),
    ...termKeys('fluid'),
  },
);

const scalar = table(
  { label: 'Scalar', example: { diffusivity: 0.01 } },
  {
    diffusivity: number({
      label: 'Diffusivity',
      help: 'The molecular diffusivity.',
      unit: 'L²/T',
      equation: String.raw`\partial_t T + \mathbf{u}\cdot\nabla T = \kappa\nabla^2 T`,
      least: 0,
    }),
    horizontal_diffusivity: optional(
      number({
        label: 'Horizontal diffusivity',
        families: SPECTRAL,
        help: 'Along x and y, if it differs.',
        unit: 'L²/T',
        least: 0,
      }),
    ),
    ...termKeys('scalar'),
    point_sources: pointSourcesKey,
    ...scalarStartKeys,
    gaussian_particles: optional(gaussianParticlesKey),
  },
);

const driving = table(
  {
    label: 'Driving',
    help: 'A uniform pressure gradient. Give one of the first three keys.',
    families: ['layer'],
    example: { pressure_gradient: -1 },
  },
  {
    pressure_gradient: optional(
      number({
        label: 'Pressure gradient',
        help: 'Over density. A negative one drives the flow forward.',
        unit: 'L/T²',
      }),
    ),
    bulk_velocity: optional(
      number({ label: 'Bulk velocity', help: 'Holds the flow rate: this mean velocity at every stage.', unit: 'L/T' }),
    ),
    power: optional(
      number({
        label: 'Power',
        help: 'Holds the input per unit mass, -(dp/dx) times the bulk velocity.',
        unit: 'L²/T³',
        above: 0,
      }),
    ),
    angle: number({ label: 'Direction', help: 'From x toward y.', unit: 'degrees', default: 0 }),
  },
);

const lowWavenumberForcing = table(
  {
    label: 'Low-wavenumber forcing',
    help: 'Sustains turbulence by amplifying the largest eddies at a constant power. The start must have energy in them.',
    equation: String.raw`\hat{\mathbf{f}} = \frac{P}{2E_f}\,\hat{\mathbf{u}},\quad k_0 < k \le k_f`,
    families: ['box'],
    example: { power: 0.1, max_wavenumber: 2.5 },
  },
  {
    power: number({ label: 'Power', help: 'Energy input per unit mass and time.', unit: 'L²/T³', above: 0 }),
    min_wavenumber: number({
      label: 'Force only above',
      help: 'Spares the longest waves, so that the eddies are smaller than the box.',
      unit: '1/L',
      least: 0,
      default: 0,
    }),
    max_wavenumber: number({ label: 'Highest forced wavenumber', unit: '1/L', above: 0, default: 2.5 }),
  },
);

const time = table(
  { label: 'Time' },
  {
    end: number({ label: 'End time', help: 'The run starts at 0 and ends at this time.', unit: 'T', least: 0 }),
    cfl: number({
      label: 'CFL number',
      help: 'The step as a fraction of the stability limit of the scheme.',
      above: 0,
      most: 10,
      default: 0.8,
    }),
    step: optional(
      number({
        label: 'Fixed step',
        help: 'Replaces the CFL number. It is shortened evenly where it does not divide an output interval.',
        unit: 'T',
        above: 0,
      }),
    ),
    max_step: optional(
      number({ label: 'Longest step', help: 'Caps the step that the CFL number gives.', unit: 'T', above: 0 }),
    ),
    scheme: choice(
      {
        label: 'Scheme',
        help: 'Low-storage Runge-Kutta: third order in 3 or 4 stages, or fourth order in 5.',
        default: 'rk3',
      },
      ['rk3', 'rk3-four-stage', 'rk4'],
    ),
    wall_clock_minutes: optional(
      number({
        label: 'Wall-clock limit',
        help: 'Each run or resume stops with a checkpoint after this long.',
        unit: 'min',
        above: 0,
      }),
    ),
  },
);

const output = table(
  { label: 'Output', default: {} },
  {
    fields_every: optional(
      number({
        label: 'Save fields every',
        help: 'At exact multiples. The first and last states are always saved.',
        unit: 'T',
        above: 0,
      }),
    ),
    history_every: optional(
      number({ label: 'History row every', help: 'At exact multiples; every step if left out.', unit: 'T', above: 0 }),
    ),
    tracks_every: optional(
      number({
        label: 'Save particles every',
        help: 'At exact multiples. They are also saved with the fields.',
        unit: 'T',
        above: 0,
      }),
    ),
    checkpoint_minutes: number({
      label: 'Checkpoint every',
      help: 'Also at the end, and when the run is stopped.',
      unit: 'min',
      above: 0,
      default: 10,
    }),
  },
);

const statistics = table(
  { label: 'Statistics', help: 'Running averages in time, kept in statistics.nc.', default: {} },
  {
    enabled: flag({ label: 'Gather statistics', default: true }),
    start: number({
      label: 'Start at',
      help: 'Leave out the transient before this time.',
      unit: 'T',
      least: 0,
      default: 0,
    }),
    every_steps: number({ label: 'Sample every', unit: 'steps', integer: true, least: 1, default: 20 }),
    spectra_heights: list(
      {
        label: 'Heights of spectra',
        help: 'Spectra along x and y are averaged at these z.',
        unit: 'L',
        default: [],
        families: ['layer'],
      },
      number({ label: 'z', unit: 'L', example: 0 }),
    ),
    ...plateStatisticsKeys,
  },
);

export const constantsKey = named(
  { label: 'Constants', help: 'Names for use in any formula. They may use each other.' },
  number({ label: 'Value', example: 1 }),
  256,
);

export const caseKey = table(
  { label: 'Case' },
  {
    title: text({ label: 'Title', default: '' }),
    description: text({ label: 'Description', default: '' }),
    source: text({ label: 'Source', help: 'The paper that the case comes from.', default: '' }),
    format: number({
      label: 'Format',
      help: 'The version of this file format.',
      integer: true,
      least: 1,
      default: CASE_FORMAT,
    }),
    constants: constantsKey,
    grid: gridKey,
    fluid,
    variable_density: optional(variableDensityKey),
    scalars: named({ label: 'Scalars', help: 'Temperature, density, dye: any number, with any names.' }, scalar, 64),
    boundaries,
    ...bodyKeys,
    initial: fieldFormulas(
      { label: 'Initial fields', help: 'Formulas of x, y and z. The velocity is made solenoidal, keeping its mean.' },
      'L/T',
    ),
    start,
    driving: optional(driving),
    ...inflowKeys,
    time,
    projection: projectionKey,
    output,
    statistics,
    probes: named(
      { label: 'Probes', help: 'Named points at which the history records each field, interpolated spectrally.' },
      vector({ label: 'Position', unit: 'L', example: [0, 0, 0] }),
      64,
    ),
    ...recordKeys,
    mode_amplitudes: modeAmplitudesKey,
    ...termKeys('top'),
    low_wavenumber_forcing: optional(lowWavenumberForcing),
    hyperviscosity: optional({ ...hyperviscosity, families: SPECTRAL }),
    filter: optional({ ...filter, families: SPECTRAL }),
    particles: { ...particlesKey, families: SPECTRAL },
  },
);

/** A checked case: numbers evaluated, formulas parsed, defaults filled in. */
export type Case = ValueOf<typeof caseKey>;
