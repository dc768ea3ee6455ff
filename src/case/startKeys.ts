import { waveKeys } from '../physics/internalWave';
import { SPECTRAL } from '../schema/families';
import { vortexPairKey } from '../physics/plate/vortexPair';
import { choice, formula, type Key, list, number, optional, path, table } from '../schema/keys';
import { shapeKeys } from './shapeKeys';

export const seed = number({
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
      help: 'A file in fields/ or a run directory; or a snapshot or run of SIMSON, TLab or FLOW36, or NetCDF. Relative to the case file.',
    }),
    snapshot: optional(
      number({
        label: 'Number',
        help: 'Which of its snapshots, from 0. The last if left out.',
        integer: true,
        least: 0,
        example: 0,
      }),
    ),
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
  {
    label: 'Noise',
    families: SPECTRAL,
    help: 'Smooth and solenoidal, with no mean; it vanishes at walls.',
    example: { amplitude: 0.01 },
  },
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

const wavePacket = table(
  {
    label: 'Wave packet',
    families: SPECTRAL,
    help: 'A free internal wave under a Gaussian window, in the velocity and in each scalar that has a background.',
    equation: String.raw`w = W\,e^{-(z - z_0)^2/d^2}\cos(kx + mz)`,
    example: { amplitude: 0.01, horizontal_wavenumber: 1, vertical_wavenumber: 6, height: 0 },
  },
  { amplitude: number({ label: 'Amplitude W', unit: 'L/T' }), ...waveKeys },
);

const waveCount = (axis: string): Key<number> =>
  number({ label: `Waves along ${axis}`, integer: true, least: 0, default: 0 });
const phase = (axis: string): Key<number> => number({ label: `Phase along ${axis}`, unit: 'degrees', default: 0 });

const discrete = table(
  {
    label: 'Discrete modes',
    families: SPECTRAL,
    help: 'Solenoidal waves that fit the box, with one shape in z.',
    equation: String.raw`w = \sum A\,f(z)\cos(k_x x + \phi_x)\cos(k_y y + \phi_y)`,
    example: { shape: 'exp(-z^2)', modes: [{ amplitude: 0.01, waves_x: 1 }] },
  },
  {
    shape: formula({ label: 'Shape f', help: 'A formula of z. It should vanish at the walls.' }, ['z']),
    modes: list(
      {
        label: 'Modes',
        help: 'Each has an `amplitude`, `waves_x` and `waves_y` in the box, and `phase_x` and `phase_y` in degrees.',
      },
      table(
        { label: 'Mode', example: { amplitude: 0.01, waves_x: 1 } },
        {
          amplitude: number({ label: 'Amplitude A', unit: 'L/T' }),
          waves_x: waveCount('x'),
          waves_y: waveCount('y'),
          phase_x: phase('x'),
          phase_y: phase('y'),
        },
      ),
    ),
  },
);

const SPECTRUM = 'k^4*exp(-2*(k/4)^2)';
const spectrum = formula({ label: 'Spectrum E(k)', help: 'A formula of the wavenumber k. Only its form matters.' }, [
  'k',
]);

const broadband = table(
  {
    label: 'Broadband perturbation',
    families: SPECTRAL,
    help: 'A solenoidal random field with a given spectrum, confined in z. It has no plane mean, and fades out at walls.',
    example: { spectrum: SPECTRUM, peak_energy: 0.001 },
  },
  {
    spectrum,
    shape: formula({ label: 'Shape', help: 'A formula of z, such as gaussian_profile(z/0.1).', default: 1 }, ['z']),
    peak_energy: number({
      label: 'Peak energy',
      help: 'The largest plane mean of its kinetic energy.',
      unit: 'L²/T²',
      least: 0,
    }),
    seed,
  },
);

/** In each `[scalars.NAME]`. */
export const scalarStartKeys = {
  release_time: number({
    label: 'Release time',
    families: SPECTRAL,
    help: 'The initial formula is added at this time, as a dye is released into a developed flow.',
    unit: 'T',
    least: 0,
    default: 0,
  }),
  perturbation: optional(
    table(
      {
        label: 'Random perturbation',
        families: SPECTRAL,
        help: 'Of the initial formula: added to its value, or moving or stretching it along z.',
        example: { spectrum: SPECTRUM, amplitude: 0.01 },
      },
      {
        of: choice({ label: 'Perturbs', default: 'value' }, ['value', 'position', 'thickness']),
        amplitude: number({
          label: 'Amplitude',
          help: 'The r.m.s. of the value on the plane where it peaks, of the displacement, or of the logarithm of the thickness.',
          least: 0,
        }),
        spectrum,
        shape: formula(
          { label: 'Shape', help: 'A formula of z that confines a perturbation of the value.', default: 1 },
          ['z'],
        ),
        centre: number({ label: 'Centre', help: 'The z about which the thickness changes.', unit: 'L', default: 0 }),
        seed,
      },
    ),
  ),
};

export const start = table(
  { label: 'Added to the start', help: 'Each of these is added to the initial formulas.', default: {} },
  {
    field: optional(field),
    random: optional(random),
    noise: optional(noise),
    mode: optional(mode),
    turbulent: optional(turbulent),
    broadband: optional(broadband),
    discrete: optional(discrete),
    wave_packet: optional(wavePacket),
    vortex_pair: optional(vortexPairKey),
    ...shapeKeys,
    phase_noise: {
      ...scalarStartKeys.perturbation,
      label: 'Noise in the phase field',
      help: 'Of [phase_field]: added to phi, as in a mixture about to separate, or moving the interface along z.',
      families: SPECTRAL,
    },
  },
);
