/**
 * A plane internal wave in the x-z plane, under a Gaussian window (Slinn and Riley 1998, section 2.2). Its stream
 * function is (A/k) exp(-((z - z0)/d)^2) sin(k x + m z - omega t). The scalars and, with rotation, v follow from the
 * displacement of the fluid, so the wave fits any slope and any stratification.
 */
import { derivative } from '../formula/derivative';
import {
  add,
  apply,
  divide,
  dot,
  evaluate,
  type Expression,
  multiply,
  negate,
  square,
  subtract,
  type Value,
  variable,
} from '../formula/expression';
import { significant } from '../formula/rounding';
import { type Keys, type KeyPath, number, optional, type Values } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { backgroundProfile, type StratifiedCase } from './background';
import { spanOf } from './domain';
import { rotationOf } from './rotation';

export const waveKeys = {
  horizontal_wavenumber: number({
    label: 'Wavenumber k along x',
    help: 'A multiple of 2π over the length of the box. The crests move along x if it is positive.',
    unit: '1/L',
  }),
  vertical_wavenumber: number({
    label: 'Wavenumber m along z',
    help: 'Over a level bottom, the energy moves down if it is positive.',
    unit: '1/L',
  }),
  height: number({ label: 'Height z₀', help: 'The centre of the window.', unit: 'L' }),
  thickness: optional(
    number({
      label: 'Thickness d',
      help: 'The window falls to 1/e at this distance. Half a wavelength along z if left out; under a third of one, it emits both ways.',
      unit: 'L',
      above: 0,
    }),
  ),
} satisfies Keys;

export type Wave = Values<typeof waveKeys>;

export const thicknessOf = (wave: Wave): number => wave.thickness ?? Math.PI / Math.abs(wave.vertical_wavenumber);

/** Each field that a displacement changes: its gradient, and the force per unit of it. Rotation makes v such a field. */
function restoring(
  wave: Wave,
  { fluid, scalars, grid }: StratifiedCase,
): { name: string; gradient: number[]; force: readonly number[] }[] {
  const [fx, , fz] = rotationOf(fluid).map((omega) => 2 * omega);
  return [
    { name: 'v', gradient: [fz, 0, -fx], force: [fz, 0, -fx] },
    ...[...scalars].map(([name, scalar]) => {
      const rise = evaluate(derivative(backgroundProfile(scalar, grid), 'z'), { z: wave.height });
      return { name, gradient: scalar.background_gradient.with(2, rise), force: scalar.buoyancy };
    }),
  ];
}

/** The frequency, from omega^2 = sum of (force.e)(gradient.e) for motion along e, and d omega/dm. */
export function dispersionOf(wave: Wave, settings: StratifiedCase): { frequency: number; groupVelocity: number } {
  const [k, m] = [wave.horizontal_wavenumber, variable('m')];
  const motion = [negate(m), 0, k];
  const stiffness = restoring(wave, settings).map(({ gradient, force }) =>
    multiply(dot(force, motion), dot(gradient, motion)),
  );
  const omega = apply('sqrt', divide(add(...stiffness), add(k * k, square(m))));
  const [frequency, groupVelocity] = [omega, derivative(omega, 'm')].map((value) =>
    evaluate(value, { m: wave.vertical_wavenumber }),
  );
  return { frequency, groupVelocity };
}

/** Formulas of x, z and t. Each is a sum of products of a function of x and one of z and t, which can be tabulated. */
export function waveFields(wave: Wave, amplitude: Value, settings: StratifiedCase): Map<string, Expression> {
  const { horizontal_wavenumber: k, vertical_wavenumber: m, height } = wave;
  const { frequency } = dispersionOf(wave, settings);
  const { z: axis } = settings.grid;
  let offset = subtract(variable('z'), height);
  // On a periodic axis the window continues from the other end.
  if (axis?.basis === 'fourier')
    offset = subtract(offset, multiply(spanOf(axis), apply('floor', add(divide(offset, spanOf(axis)), 0.5))));
  const window = multiply(divide(amplitude, k), apply('exp', negate(square(divide(offset, thicknessOf(wave))))));
  const phase = subtract(multiply(m, add(offset, height)), multiply(frequency, variable('t')));
  const ofX = (['sin', 'cos'] as const).map((part) => apply(part, multiply(k, variable('x'))));
  const [cos, sin] = (['cos', 'sin'] as const).map((part) => multiply(window, apply(part, phase)));

  /** a (-d/dz) + c d/dx of the stream function whose factors of sin kx and cos kx are given. */
  const component = ([a, , c]: readonly number[], [first, second]: Expression[]): Expression =>
    dot(ofX, [
      subtract(multiply(-a, derivative(first, 'z')), multiply(c * k, second)),
      add(multiply(-a, derivative(second, 'z')), multiply(c * k, first)),
    ]);
  const displacement = [negate(sin), cos].map((part) => divide(part, frequency));
  return new Map([
    ['u', component([1, 0, 0], [cos, sin])],
    ['w', component([0, 0, 1], [cos, sin])],
    ...restoring(wave, settings).map(({ name, gradient }): [string, Expression] => [
      name,
      component(
        gradient.map((part) => -part),
        displacement,
      ),
    ]),
  ]);
}

export function* waveProblems(wave: Wave, settings: StratifiedCase, path: KeyPath): Iterable<Problem> {
  const { x, z } = settings.grid;
  if (!x || !z) return yield { path, message: 'This wave needs an x and a z axis.' };
  const [low, high] = z.range;
  if (wave.height < low || wave.height > high)
    return yield {
      path: [...path, 'height'],
      message: `z = ${wave.height} lies outside the domain, ${low} to ${high}.`,
    };
  const waves = Math.abs(wave.horizontal_wavenumber * spanOf(x)) / (2 * Math.PI);
  // Every rule of dealiasing keeps the modes below a third of the points.
  if (Math.abs(waves - Math.round(waves)) > 1e-6 || waves < 0.5 || 3 * Math.round(waves) >= x.points) {
    const message = `The box holds ${significant(waves, 7)} such waves. It must be a whole number from 1 to below a third of grid.x.points.`;
    return yield { path: [...path, 'horizontal_wavenumber'], message };
  }
  if (thicknessOf(wave) === Infinity)
    yield { path: [...path, 'thickness'], message: 'With no wavelength along z, the window needs a thickness.' };
  if (!(dispersionOf(wave, settings).frequency > 0)) {
    const message = `Nothing restores this wave at z = ${wave.height}. Give a buoyant scalar a stable background, or change the wavenumbers.`;
    yield { path, message };
  }
}
