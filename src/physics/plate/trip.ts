/** A strip of random wall-normal force across the span (Lundbladh et al. 1999, equations 108 to 110). */
import {
  abs,
  add,
  apply,
  divide,
  type Expression,
  type Lookup,
  lookup,
  multiply,
  negate,
  square,
  subtract,
  variable,
} from '../../formula/expression';
import { uniformStream } from '../../formula/random';
import { number, optional, table, type ValueOf } from '../../schema/keys';
import { nearestOffset, spanOf } from '../domain';
import { defineTerm } from '../term';

const key = table(
  {
    label: 'Trip',
    help: 'A strip of random force along z, on the bottom wall, which sets off transition as sandpaper does.',
    equation: String.raw`F_z = e^{-(x - x_0)^2/l^2 - z^2/h^2}\,(A_s\,g(y) + A\,h(y, t))`,
    families: ['layer'],
    example: { position: 1, length: 0.4, height: 0.1, amplitude: 0.2, modes: 5, interval: 4 },
  },
  {
    position: number({ label: 'Position x₀', unit: 'L' }),
    length: number({ label: 'Length l', unit: 'L', above: 0 }),
    height: number({ label: 'Height h', unit: 'L', above: 0 }),
    amplitude: number({
      label: 'Amplitude A',
      help: 'The sum of the amplitudes of the unsteady modes, and so the most that they can reach.',
      unit: 'L/T²',
      least: 0,
    }),
    steady_amplitude: number({ label: 'Steady amplitude', unit: 'L/T²', least: 0, default: 0 }),
    modes: number({
      label: 'Modes along y',
      help: 'The first so many have equal amplitudes and random phases.',
      integer: true,
      least: 1,
      most: 1024,
    }),
    interval: number({
      label: 'Interval',
      help: 'In this time one random shape fades into the next.',
      unit: 'T',
      above: 0,
    }),
    seed: number({ label: 'Seed', integer: true, least: 0, most: 2 ** 32 - 1, default: 1 }),
  },
);

/** The random shape, at most 1, at a phase along y, that has a number; or a derivative of it by the phase. */
function shapes(trip: ValueOf<typeof key>, order = 0): Lookup {
  const { modes, seed } = trip;
  return {
    at(phase, number) {
      const uniform = uniformStream(seed, number);
      let sum = 0;
      for (let n = 1; n <= modes; n++) sum += n ** order * Math.cos(n * phase + 2 * Math.PI * (uniform() + order / 4));
      return sum / modes;
    },
    slope: () => shapes(trip, order + 1),
  };
}

export const trip = defineTerm({
  keys: { top: { trip: optional(key) } },
  *problems({ trip: strip, grid }) {
    if (!strip) return;
    if (!grid.x || !grid.y) return yield { path: ['trip'], message: 'A trip needs all three axes.' };
    const [[low, high], most] = [grid.x.range, Math.floor((grid.y.points - 1) / 2)];
    if (strip.position < low || strip.position > high)
      yield { path: ['trip', 'position'], message: `Give an x inside the axis, ${low} to ${high}.` };
    if (strip.modes > most) yield { path: ['trip', 'modes'], message: `The y axis holds at most ${most} modes.` };
  },
  apply({ trip: strip, grid }, flow, equations) {
    if (!strip || !grid.x || !grid.y || !grid.z) return;
    const bell = (offset: Expression, scale: number): Expression => apply('exp', negate(square(divide(offset, scale))));
    const phase = multiply((2 * Math.PI) / spanOf(grid.y), subtract(variable('y'), grid.y.range[0]));
    const shape = (number: Expression | number): Expression => lookup(shapes(strip), phase, number);
    const count = divide(variable('t'), strip.interval);
    const passed = apply('floor', count);
    const fraction = subtract(count, passed);
    const fade = multiply(square(fraction), subtract(3, multiply(2, fraction)));
    const unsteady = add(multiply(subtract(1, fade), shape(passed)), multiply(fade, shape(add(passed, 1))));
    const force = flow.formula(
      multiply(
        add(multiply(strip.steady_amplitude, shape(-1)), multiply(strip.amplitude, unsteady)),
        bell(subtract(variable('z'), grid.z.range[0]), strip.height),
        bell(nearestOffset('x', strip.position, grid), strip.length),
      ),
    );
    equations.addSource('w', force);
    equations.addAcceleration(abs(force));
    if (strip.amplitude) equations.addFrequency(Math.PI / strip.interval);
  },
});
