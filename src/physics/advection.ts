import { add, cross, dot, type Expression, multiply, square } from '../formula/expression';
import { choice, optional, table } from '../schema/keys';
import { isConvected } from './phases/mixture';
import { defineTerm, VELOCITY } from './term';

/** The share of each form that is a flux, -div(u f); the rest is -u.grad f. */
const FLUX_SHARE = { rotational: 1, divergence: 1, 'skew-symmetric': 0.5, convective: 0 };

/**
 * The forms are equal where products do not alias and derivatives obey the product rule. Elsewhere the rotational
 * form, u x omega, still conserves energy; the divergence form, momentum and the means of scalars; and the
 * skew-symmetric form, their variances too. With the rotational form, scalars take the divergence form.
 */
export const advection = defineTerm({
  keys: {
    top: {
      advection: table(
        { label: 'Advection', default: {} },
        {
          form: optional(
            choice(
              {
                label: 'Form',
                help: 'If left out: skew-symmetric with second-order differences, and otherwise rotational, which is the fastest.',
                example: 'skew-symmetric',
              },
              ['rotational', 'skew-symmetric', 'divergence', 'convective'],
            ),
          ),
        },
      ),
    },
  },
  apply(whole, flow, equations) {
    const { scalars, advection: settings } = whole;
    const { velocity } = flow;
    const form = settings.form ?? (flow.isLowOrder ? 'skew-symmetric' : 'rotational');
    const share = FLUX_SHARE[form];
    const carry = (name: string, flux: readonly Expression[], inFlux = share): void => {
      equations.addFlux(name, flux);
      equations.addSource(name, multiply(inFlux - 1, dot(velocity, flow.gradient(name))));
    };
    if (form === 'rotational') {
      cross(velocity, flow.vorticity).forEach((force, i) => equations.addSource(VELOCITY[i], force));
      equations.addToPressure(multiply(0.5, add(...velocity.map(square))));
    } else {
      // One expression for both places of the symmetric stress, so that it is transformed once.
      const upper = velocity.map((first) => velocity.map((second) => multiply(share, first, second)));
      VELOCITY.forEach((name, i) =>
        carry(
          name,
          velocity.map((_, j) => upper[Math.min(i, j)][Math.max(i, j)]),
        ),
      );
    }
    for (const name of scalars.keys()) {
      const own = isConvected(whole, name) ? 0 : share;
      carry(
        name,
        velocity.map((component) => multiply(own, flow.field(name), component)),
        own,
      );
    }
  },
});
