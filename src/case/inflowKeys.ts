/** The keys of open boundaries. */
import { type TurbulentLayer, turbulentLayer } from '../physics/lawOfTheWall';
import type { Expression } from '../formula/expression';
import { flag, formula, type Key, number, optional, path, table, text, type ValueOf } from '../schema/keys';
import type { Case } from './schema';

const OPEN = { families: ['staggered'] } as const;

const stress = (label: string): Key<Expression | undefined> =>
  optional(formula({ label, help: 'A formula of z, in place of the built-in fit.', unit: 'L²/T²' }, ['z']));

const synthetic = table(
  {
    label: 'Synthetic turbulence',
    help: 'Random waves with a given spectrum and Reynolds stresses, on the law of the wall (Ferrante and Elghobashi 2004).',
    equation: String.raw`E(k) \propto k\,e^{-k/k_p}`,
    example: {},
  },
  {
    peak_wavenumber: number({
      label: 'Spectral peak kp',
      help: 'A wavenumber, in units of the lowest that the width, the height and the period allow.',
      least: 0.5,
      most: 100,
      default: 4,
    }),
    period: optional(
      number({ label: 'Period T', help: 'Of the slowest wave; 14.4 ν/uτ² if left out.', unit: 'T', above: 0 }),
    ),
    frequencies: number({
      label: 'Frequencies',
      help: 'Positive and negative together.',
      integer: true,
      least: 4,
      most: 1024,
      default: 96,
    }),
    phase_interval: optional(
      number({
        label: 'Phase interval',
        help: 'Each wave shifts its phase once in this time, at a random moment; a quarter of the period if left out.',
        unit: 'T',
        above: 0,
      }),
    ),
    phase_shift: number({ label: 'Largest phase shift', unit: 'degrees', least: 0, most: 180, default: 18 }),
    uu: stress('Variance of u'),
    vv: stress('Variance of v'),
    ww: stress('Variance of w'),
    uw: stress('Covariance uw'),
    seed: number({ label: 'Seed', integer: true, least: 0, most: 2 ** 32 - 1, default: 1 }),
  },
);

const recycling = table(
  {
    label: 'Recycling',
    help: "A plane from downstream, rescaled to the inlet's thickness (Lund, Wu and Squires 1998).",
    equation: String.raw`\gamma = u_{\tau,\mathrm{in}}/u_{\tau,\mathrm{rec}} = (\theta_{\mathrm{rec}}/\theta_{\mathrm{in}})^{1/8}`,
    example: { x: 5 },
  },
  {
    x: number({ label: 'Recycle from x', help: 'Best 20 thicknesses or more from the inlet.', unit: 'L' }),
    start: number({
      label: 'Start at',
      help: 'Until then the inflow is the synthetic turbulence, or without it the law of the wall.',
      unit: 'T',
      least: 0,
      default: 0,
    }),
    averaging_time: optional(
      number({
        label: 'Averaging time',
        help: 'The memory of the mean flow at the plane grows from a tenth of this to all of it; 100 δ/U if left out.',
        unit: 'T',
        above: 0,
      }),
    ),
    shift: number({
      label: 'Spanwise shift',
      help: 'As a share of the width, to the nearest point. It keeps the same eddies from passing twice along one line.',
      least: 0,
      most: 1,
      default: 0,
    }),
  },
);

const record = table(
  {
    label: 'Recorded planes',
    help: 'From a run that saved a plane across x, resampled in y, z and time.',
    example: { path: '' },
  },
  {
    path: path({ label: 'Run', help: 'Its directory, relative to the case file. A resume needs it too.' }),
    plane: optional(text({ label: 'Plane', help: 'Its name in that run, if there are several.', example: 'inlet' })),
    start: optional(
      number({ label: 'Begin at', help: "The record's time that is 0 here; its first, if left out.", unit: 'T' }),
    ),
    repeat: flag({
      label: 'Repeat',
      help: 'Plays a record that is too short over again, fading its last twentieth into its beginning.',
      default: false,
    }),
  },
);

const added = (label: string): Key<Expression> => formula({ label, unit: 'L/T', default: 0 });

const inflow = table(
  {
    label: 'Inflow',
    help: 'What enters where the velocity of the left end is "inflow": a record, or a turbulent layer on the bottom wall.',
    example: { synthetic: {} },
    ...OPEN,
  },
  {
    thickness: number({
      label: 'Thickness δ',
      help: 'Of the turbulent layer at the inlet.',
      unit: 'L',
      above: 0,
      default: 1,
    }),
    free_stream: number({
      label: 'Free stream U',
      help: 'Above the turbulent layer.',
      unit: 'L/T',
      above: 0,
      default: 1,
    }),
    von_karman: number({
      label: 'Kármán constant κ',
      equation: String.raw`U^+ = \frac{\ln z^+}{\kappa} + B + \frac{2\Pi}{\kappa}\sin^2\frac{\pi z}{2\delta}`,
      least: 0.3,
      most: 0.5,
      default: 0.41,
    }),
    log_intercept: number({ label: 'Intercept B', least: 3, most: 7, default: 5.2 }),
    wake_strength: number({ label: 'Wake strength Π', least: 0, most: 5, default: 0.5 }),
    synthetic: optional(synthetic),
    recycling: optional(recycling),
    record: optional(record),
    added: table(
      {
        label: 'Added',
        help: 'Formulas of y, z and t, added to any inflow, a laminar layer too.',
        default: {},
      },
      { u: added('u'), v: added('v'), w: added('w') },
    ),
  },
);

const outflow = table(
  {
    label: 'Outflow',
    help: 'Without this table, an "outflow" carries the fields out at the mean speed through it.',
    equation: String.raw`\partial_t f + U_c\,\partial_x f = 0`,
    example: { speed: 1 },
    ...OPEN,
  },
  { speed: number({ label: 'Convection speed', unit: 'L/T', above: 0 }) },
);

const openTop = table(
  {
    label: 'Open top',
    help: 'In place of the top wall: fluid crosses it freely, and there is no pressure gradient along it.',
    equation: String.raw`u = U,\quad \partial_z v = \partial_z w = 0,\quad p = 0`,
    example: { free_stream: 1 },
    ...OPEN,
  },
  { free_stream: number({ label: 'Free stream U', unit: 'L/T' }) },
);

const upwinding = table(
  {
    label: 'Upwinding',
    help: 'With second-order differences: the part of advection by a reference profile is taken by fifth-order upwind ones.',
    equation: String.raw`u\,\partial_x f = U(z)\,\partial_x f + (u - U)\,\partial_x f`,
    example: { velocity: 1 },
    ...OPEN,
  },
  {
    velocity: optional(
      formula(
        {
          label: 'Reference profile U',
          help: 'A formula of z; if left out, the mean of a turbulent inflow.',
          unit: 'L/T',
        },
        ['z'],
      ),
    ),
  },
);

export const inflowKeys = {
  inflow: optional(inflow),
  outflow: optional(outflow),
  open_top: optional(openTop),
  upwinding: optional(upwinding),
};

export type InflowSettings = ValueOf<typeof inflow>;

export const hasOpenTop = (settings: Case): boolean => !!settings.open_top;

/** The turbulent layer that enters, if one does. */
export const inletLayer = ({ inflow: given, fluid }: Case): TurbulentLayer | undefined =>
  given && (given.synthetic || given.recycling) && turbulentLayer(given, fluid.viscosity);
