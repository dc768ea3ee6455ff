import { formula, number, optional, path, table } from '../schema/keys';

const seed = number({
  label: 'Seed',
  help: 'The same seed gives the same field on any number of threads or ranks.',
  integer: true,
  least: 0,
  most: 2 ** 32 - 1,
  default: 1,
});

const field = table(
  {
    label: 'Saved field',
    help: 'A snapshot, stretched onto this box and interpolated spectrally onto this grid.',
    example: { path: '' },
  },
  {
    path: path({
      label: 'Snapshot',
      help: 'A file in fields/, or a run directory for its last snapshot; relative to the case file.',
    }),
  },
);

const random = table(
  {
    label: 'Random field with a given spectrum',
    help: 'Solenoidal, with random phases. Each shell holds exactly E(k) Δk.',
    families: ['box'],
    example: { spectrum: 'k^4*exp(-2*(k/4)^2)', kinetic_energy: 0.5 },
  },
  {
    spectrum: formula({ label: 'Spectrum E(k)', help: 'A formula of the wavenumber k.', unit: 'L³/T²' }, ['k']),
    kinetic_energy: optional(
      number({ label: 'Kinetic energy', help: 'Rescales the spectrum to this total.', unit: 'L²/T²', above: 0 }),
    ),
    seed,
  },
);

const noise = table(
  { label: 'Noise', help: 'Smooth and solenoidal, with no mean; it vanishes at walls.', example: { amplitude: 0.01 } },
  { amplitude: number({ label: 'Amplitude', help: 'Root mean square of the speed.', unit: 'L/T', least: 0 }), seed },
);

const mode = table(
  {
    label: 'Eigenmode',
    help: 'A linear mode of the initial profiles, as `whorl stability` lists them.',
    families: ['layer'],
    example: { kx: 1, ky: 0, amplitude: 1e-4 },
  },
  {
    kx: number({
      label: 'Wavenumber in x',
      help: 'A multiple of 2π over the length of the box.',
      unit: '1/L',
      default: 0,
    }),
    ky: number({
      label: 'Wavenumber in y',
      help: 'A multiple of 2π over the width of the box.',
      unit: '1/L',
      default: 0,
    }),
    amplitude: number({
      label: 'Amplitude',
      help: 'The peak of the largest velocity component.',
      unit: 'L/T',
      above: 0,
    }),
    number: number({
      label: 'Mode number',
      help: '1 is the fastest-growing mode.',
      integer: true,
      least: 1,
      default: 1,
    }),
  },
);

const turbulent = table(
  {
    label: 'Turbulent channel',
    help: 'A turbulent mean profile with streaks, rolls and noise, which breaks down within a few eddy turnovers.',
    families: ['layer'],
    example: { friction_velocity: 1 },
  },
  { friction_velocity: number({ label: 'Friction velocity', unit: 'L/T', above: 0 }), seed },
);

export const start = table(
  { label: 'Added to the start', help: 'Each of these is added to the initial formulas.', default: {} },
  {
    field: optional(field),
    random: optional(random),
    noise: optional(noise),
    mode: optional(mode),
    turbulent: optional(turbulent),
  },
);
