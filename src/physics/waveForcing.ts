/**
 * A body force shaped like a standing inertia-gravity mode, in a Gaussian window (Winters et al. 2004, appendix).
 * It is omega times the mode of displacement A S(z), with S = exp(-(z/d)^2) sin(m z) and theta = k x - omega t:
 *   F_u = -(A omega^2/k) S' sin theta,   F_v = (A omega f/k) S' cos theta,   F_w = A omega^2 S cos theta,
 *   F_T = A omega S (dB/dz) sin theta,   where B is the scalar's background.
 */
import { derivative } from '../formula/derivative';
import {
  abs,
  add,
  apply,
  divide,
  evaluate,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  variable,
} from '../formula/expression';
import { significant } from '../formula/rounding';
import { number, optional, table, type ValueOf } from '../schema/keys';
import { backgroundProfile, type StratifiedCase } from './background';
import { spanOf } from './domain';
import { rotationOf } from './rotation';
import { defineTerm, VELOCITY } from './term';

const MAX_WAVES = 64;
const NEGLIGIBLE_WEIGHT = 1e-12;

const key = table(
  {
    label: 'Internal-wave forcing',
    help: 'Forces the velocity and each stratified scalar like an inertia-gravity mode that travels along x, near one height.',
    equation: String.raw`F_w = A\,\omega^2\,e^{-(z - z_0)^2/d^2}\sin m(z - z_0)\,\cos(kx - \omega t)`,
    example: { displacement: 0.01, horizontal_wavenumber: 1, vertical_wavenumber: 4 },
  },
  {
    displacement: number({
      label: 'Displacement A',
      help: 'The force is ω times a mode of this amplitude.',
      unit: 'L',
    }),
    horizontal_wavenumber: number({
      label: 'Horizontal wavenumber k',
      help: 'Without a bandwidth, a multiple of 2π over the length of the box.',
      unit: '1/L',
      above: 0,
    }),
    vertical_wavenumber: number({ label: 'Vertical wavenumber m', unit: '1/L', above: 0 }),
    frequency: optional(
      number({
        label: 'Frequency ω',
        help: 'If left out, that of a free wave in the background at the height of the window.',
        unit: '1/T',
        above: 0,
      }),
    ),
    height: optional(
      number({ label: 'Height z₀', help: 'The centre of the window; the bottom if left out.', unit: 'L' }),
    ),
    thickness: optional(
      number({ label: 'Thickness d', help: 'Of the window; a vertical wavelength if left out.', unit: 'L', above: 0 }),
    ),
    bandwidth: number({
      label: 'Bandwidth',
      help: `Also forces the box's other wavenumbers, up to ${MAX_WAVES} of them, with Gaussian weights of this standard deviation and the same slope k/m.`,
      unit: '1/L',
      least: 0,
      default: 0,
    }),
  },
);

type Wave = ValueOf<typeof key>;
type ForcedCase = StratifiedCase & { readonly wave_forcing: Wave | undefined };

const heightOf = (wave: Wave, { grid }: StratifiedCase): number => wave.height ?? grid.z?.range[0] ?? 0;

/** The wavenumbers of the box that are forced. Every rule of dealiasing keeps those below a third of the points. */
function packetOf(
  { horizontal_wavenumber: centre, bandwidth }: Wave,
  { grid: { x } }: StratifiedCase,
): { k: number; weight: number }[] {
  if (!x) return [];
  const unit = (2 * Math.PI) / spanOf(x);
  const first = Math.max(1, Math.round(centre / unit) - MAX_WAVES / 2);
  return Array.from({ length: MAX_WAVES }, (_, i) => first + i)
    .filter((mode) => 3 * mode < x.points)
    .map((mode) => {
      const offset = mode * unit - centre;
      const weight = bandwidth ? Math.exp(-0.5 * (offset / bandwidth) ** 2) : Number(Math.abs(offset) < 1e-6 * unit);
      return { k: mode * unit, weight };
    })
    .filter(({ weight }) => weight > NEGLIGIBLE_WEIGHT);
}

/** omega^2 = (f^2 m^2 + N^2 k^2)/(k^2 + m^2). Not a number where the background is not stable. */
export function forcingFrequency(wave: Wave, settings: StratifiedCase): number {
  const { horizontal_wavenumber: k, vertical_wavenumber: m } = wave;
  const f = 2 * rotationOf(settings.fluid)[2];
  const parts = [...settings.scalars.values()].map((scalar) =>
    multiply(scalar.buoyancy[2], derivative(backgroundProfile(scalar, settings.grid), 'z')),
  );
  const buoyancyFrequency = Math.sqrt(evaluate(add(...parts), { z: heightOf(wave, settings) }));
  return wave.frequency ?? Math.hypot(f * m, buoyancyFrequency * k) / Math.hypot(k, m);
}

function forcesOf(wave: Wave, settings: StratifiedCase): Map<string, Expression> {
  const { horizontal_wavenumber, vertical_wavenumber, thickness = (2 * Math.PI) / vertical_wavenumber } = wave;
  const [omega, f] = [forcingFrequency(wave, settings), 2 * rotationOf(settings.fluid)[2]];
  const { z } = settings.grid;
  const offset = subtract(variable('z'), heightOf(wave, settings));
  // On a periodic axis the window continues from the other end.
  const images = z?.basis === 'fourier' ? [-spanOf(z), 0, spanOf(z)] : [0];
  const forces = new Map<string, Expression>();
  for (const { k, weight } of packetOf(wave, settings)) {
    const m = (k * vertical_wavenumber) / horizontal_wavenumber;
    const windowed = (s: Expression): Expression =>
      multiply(
        weight * wave.displacement * omega,
        apply('exp', negate(square(divide(s, thickness)))),
        apply('sin', multiply(m, s)),
      );
    const shape = add(...images.map((shift) => windowed(add(offset, shift))));
    const slope = derivative(shape, 'z');
    const phase = subtract(multiply(k, variable('x')), multiply(omega, variable('t')));
    const push = (field: string, profile: Expression, wave: 'sin' | 'cos'): unknown =>
      forces.set(field, add(forces.get(field) ?? 0, multiply(profile, apply(wave, phase))));
    push('u', multiply(-omega / k, slope), 'sin');
    push('v', multiply(f / k, slope), 'cos');
    push('w', multiply(omega, shape), 'cos');
    for (const [name, scalar] of settings.scalars)
      push(name, multiply(shape, derivative(backgroundProfile(scalar, settings.grid), 'z')), 'sin');
  }
  return forces;
}

export const waveForcing = defineTerm({
  keys: { top: { wave_forcing: optional(key) } },
  *problems(settings: ForcedCase) {
    const { wave_forcing: wave, grid } = settings;
    if (!wave) return;
    const at = (name: keyof Wave): string[] => ['wave_forcing', name];
    if (!grid.x || !grid.z) return yield { path: ['wave_forcing'], message: 'This forcing needs an x and a z axis.' };
    const [height, [low, high]] = [heightOf(wave, settings), grid.z.range];
    if (height < low || height > high)
      yield { path: at('height'), message: `z = ${height} lies outside the domain, ${low} to ${high}.` };
    if (packetOf(wave, settings).length === 0) {
      const waves = significant((wave.horizontal_wavenumber * spanOf(grid.x)) / (2 * Math.PI), 7);
      const message = `The box holds ${waves} such waves. It must be a whole number below a third of grid.x.points, or within the bandwidth of one.`;
      yield { path: at('horizontal_wavenumber'), message };
    }
    if (!(forcingFrequency(wave, settings) > 0)) {
      const message = `No free wave exists at z = ${height}. Give a buoyant scalar a stable background, or give the frequency.`;
      yield { path: at('frequency'), message };
    }
  },
  apply(settings: ForcedCase, flow, equations) {
    if (!settings.wave_forcing) return;
    for (const [field, force] of forcesOf(settings.wave_forcing, settings)) {
      equations.addSource(field, flow.formula(force));
      if (VELOCITY.some((name) => name === field)) equations.addAcceleration(abs(flow.formula(force)));
    }
  },
});
