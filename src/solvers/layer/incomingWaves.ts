/** Linear modes of the inflow profile, as formulas that a fringe or a window lets in. */
import { type Mode, spatialModes } from '../../analysis/stability';
import { coordinates } from '../../case/axes';
import type { Case } from '../../case/schema';
import { add, apply, evaluate, type Expression, lookup, multiply, subtract, variable } from '../../formula/expression';
import { spline } from '../../formula/piecewise';
import { inflowName, inflowOf } from '../../physics/inflow/keys';
import { layoutOf } from '../../physics/inflow/layout';
import { laminarLayer } from '../../physics/plate/baseFlow';
import { VELOCITY } from '../../physics/term';
import { refuseKey } from '../spectral/initialFields';

/** The free stream has waves of its own, which it carries along and hardly damps. A layer's lag by at least this factor. */
const LAG = 1.25;

function isInLayer({ boundary_layer: layer, ...settings }: Case, { kx, ky, omega }: Mode): boolean {
  if (!layer) return true;
  const speed = evaluate(laminarLayer({ ...layer, growth: 'none' }, settings).freeStream);
  return Math.abs(kx.re * speed + ky * layer.spanwise_velocity) > LAG * omega.re;
}

/** Each is the real part of amplitude shape(z) exp(i (kx d + ky y - omega t)), at the distance d from the inflow. */
export function withIncomingWaves(settings: Case): Case {
  const [inflow, layout, { x, z }] = [inflowOf(settings), layoutOf(settings), settings.grid];
  if (!inflow?.waves.length || !layout || !x || !z) return settings;
  const [low, high] = x.range;
  const isUpstream = apply('less', (layout.useful[0] + layout.useful[1]) / 2, variable('x'));
  const distance = subtract(variable('x'), add(low, multiply(high - low, isUpstream)));
  const heights = [...coordinates({ ...z, basis: 'chebyshev' })];
  const waves = inflow.waves.map(({ frequency, ky, amplitude }) => {
    const [mode] = spatialModes(
      settings,
      frequency,
      ky,
      1,
      (found) => found.fields.includes('w') && isInLayer(settings, found),
    );
    if (!mode) {
      const message = `The inflow has no wave of frequency ${frequency} on this grid. Raise grid.z.points, or see what whorl stability finds.`;
      throw refuseKey([inflowName(settings), 'waves'], message);
    }
    // A damped wave is not followed far upstream, where it would be large.
    const size = multiply(amplitude, apply('exp', apply('min', multiply(-mode.kx.im, distance), 1)));
    const turn = (phase: Expression): Expression[] => [apply('cos', phase), apply('sin', phase)];
    const [cos, sin] = turn(multiply(mode.kx.re, distance)).map((part) => multiply(size, part));
    const clock = turn(subtract(multiply(ky, variable('y')), multiply(frequency, variable('t'))));
    const shape = mode.shape();
    return VELOCITY.map((name) => {
      const [re, im] = (['re', 'im'] as const).map((part) =>
        lookup(spline(heights, [...(shape.get(name)?.[part] ?? [])]), variable('z')),
      );
      const [real, imaginary] = [
        subtract(multiply(re, cos), multiply(im, sin)),
        add(multiply(re, sin), multiply(im, cos)),
      ];
      return subtract(multiply(real, clock[0]), multiply(imaginary, clock[1]));
    });
  });
  const waveVelocity = VELOCITY.map((_, i) => add(...waves.map((wave) => wave[i])));
  return { ...settings, [inflowName(settings)]: { ...inflow, waveVelocity } };
}
