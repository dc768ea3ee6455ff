/** A laminar layer in a box that is periodic along x: the checks of that, and the force that keeps a layer parallel. */
import { derivative } from '../../formula/derivative';
import { multiply, subtract } from '../../formula/expression';
import { optional } from '../../schema/keys';
import { type InflowCase, inflowOf } from '../inflow/keys';
import { defineTerm, VELOCITY } from '../term';
import { laminarLayer } from './baseFlow';
import { boundaryLayerKey, hasOpenTop, laminarLayerProblems } from './keys';

interface LayerCase extends InflowCase {
  readonly driving?: object;
  readonly given_velocity?: object;
  readonly boundaries: { readonly z_max: { readonly velocity: unknown } };
}

const isPeriodic = ({ grid }: InflowCase): boolean => (grid.x?.basis ?? 'fourier') === 'fourier';

export const boundaryLayer = defineTerm({
  keys: { top: { boundary_layer: optional(boundaryLayerKey) } },
  *problems(settings: LayerCase) {
    const { boundary_layer: layer, start, boundaries } = settings;
    if (!layer) return;
    const faults = [...laminarLayerProblems(layer, settings)];
    if (faults.length || !isPeriodic(settings)) return yield* faults;
    if (layer.growth === 'spatial' && !inflowOf(settings)) {
      const message =
        'To grow along a periodic x, the layer needs a [fringe] or a [window]. Add one, or choose "temporal" or "none".';
      yield { path: ['boundary_layer', 'growth'], message };
    }
    if (hasOpenTop(layer) && boundaries.z_max.velocity !== 'no-slip') {
      const message = 'The top is a free stream. Remove this, or set boundary_layer.top = "wall".';
      yield { path: ['boundaries', 'z_max', 'velocity'], message };
    }
    const message = 'A boundary layer brings its own mean flow. Remove this.';
    for (const name of ['driving', 'given_velocity'] as const) if (settings[name]) yield { path: [name], message };
    if (start.turbulent) yield { path: ['start', 'turbulent'], message };
  },
  /** F = dU/dt - nu U'' (Lundbladh et al. 1999, equation 14). */
  apply(settings: InflowCase, flow, equations) {
    const { boundary_layer: layer, fluid } = settings;
    if (!layer || layer.growth === 'spatial') return;
    laminarLayer(layer, settings).velocity.forEach((profile, i) => {
      const diffusion = multiply(fluid.viscosity, derivative(derivative(profile, 'z'), 'z'));
      equations.addSource(VELOCITY[i], flow.formula(subtract(derivative(profile, 't'), diffusion)));
    });
  },
});
