/** The switch for the energy budget, and what it means by potential energy. It adds nothing to the equations. */
import { gradientOf } from '../formula/derivative';
import { divide, dot, type Expression } from '../formula/expression';
import { SPECTRAL } from '../schema/families';
import { choice, optional, table, type ValueOf } from '../schema/keys';
import { buoyantScalars, type StratifiedCase, type StratifiedScalar, wholeBackground } from './background';
import { extremesOf } from './domain';
import { defineTerm } from './term';

const key = table(
  {
    label: 'Energy budget',
    help: 'Adds to the history the rate at which each term changes the kinetic and the potential energy. It costs about one more stage in each step.',
    example: { potential_energy: 'total' },
  },
  {
    potential_energy: choice(
      {
        label: 'Potential energy',
        help: '"total" is buoyancy times height. "available" is the quadratic energy of waves, and needs a stable background.',
        equation: String.raw`E_p = -\langle b\,z\rangle \quad\text{or}\quad \langle b^2/2N^2\rangle`,
        default: 'total',
      },
      ['total', 'available'],
    ),
  },
);

const stratificationOf = (scalar: StratifiedScalar): Expression =>
  dot(scalar.buoyancy, gradientOf(wholeBackground(scalar)));

/** The c of the available energy c T^2/2: |b|^2/N^2, as a formula of x, y and z. */
export const stiffnessOf = (scalar: StratifiedScalar): Expression =>
  divide(dot(scalar.buoyancy, scalar.buoyancy), stratificationOf(scalar));

export const energyBudget = defineTerm({
  keys: { top: { energy_budget: optional({ ...key, families: SPECTRAL }) } },
  *problems(settings: StratifiedCase & { readonly energy_budget: ValueOf<typeof key> | undefined }) {
    const [path, kind] = [['energy_budget', 'potential_energy'], settings.energy_budget?.potential_energy];
    for (const [name, scalar] of buoyantScalars(settings)) {
      if (kind === 'available' && !(extremesOf(stratificationOf(scalar), settings.grid)[0] > 0))
        yield {
          path,
          message: `Available energy needs a background of ${name} that is stable everywhere. Give it one, or choose "total".`,
        };
    }
  },
  apply: () => undefined,
});
