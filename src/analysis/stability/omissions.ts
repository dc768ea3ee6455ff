/** A mode of equations that lack one of the case's terms would be wrong without a sign of it, so such a case is refused. */
import type { Case } from '../../case/schema';
import { dependsOn, type Expression, lift, type Value, variable } from '../../formula/expression';
import { terms } from '../../physics';
import { advection } from '../../physics/advection';
import { background } from '../../physics/background';
import { buoyancy } from '../../physics/buoyancy';
import { fringe } from '../../physics/inflow/fringe';
import { windowing } from '../../physics/inflow/windowing';
import { rotation } from '../../physics/rotation';
import { directionOf, sponge } from '../../physics/sponge';
import { stokesDrift } from '../../physics/stokesDrift';
import type { Equations, Flow, Term } from '../../physics/term';
import type { KeyPath } from '../../schema/keys';

/** A fringe or a window leaves alone the part of the box that the modes are meant for. */
const LINEARISED: readonly object[] = [
  fringe,
  windowing,
  advection,
  rotation,
  buoyancy,
  background,
  stokesDrift,
  sponge,
];

/** The fields to which a term adds something that depends on the flow. A given force has no part in a mode. */
function respondingFields(term: Term, settings: Case): string[] {
  const any = variable('flow');
  const vector: Expression[] = [any, any, any];
  const flow: Flow = {
    velocity: vector,
    vorticity: vector,
    field: () => any,
    gradient: () => vector,
    isLowOrder: false,
    hydrostaticPart: () => 0,
    formula: (formula) => formula,
  };
  const fields: string[] = [];
  const note = (field: string, values: Value | readonly Value[]): void => {
    if ([values].flat().some((value) => dependsOn(lift(value), any.name))) fields.push(field);
  };
  // All else that a term says is about the step or the pressure.
  const equations = new Proxy({} as Equations, {
    get: (_, name) => (name === 'addSource' || name === 'addFlux' ? note : () => {}),
  });
  term.apply(settings, flow, equations);
  return fields;
}

/** The key of the first term that linear modes would leave out. */
export function omittedKey(settings: Case): KeyPath | undefined {
  if (settings.hyperviscosity) return ['hyperviscosity'];
  if (settings.fluid.horizontal_viscosity !== undefined) return ['fluid', 'horizontal_viscosity'];
  for (const [name, scalar] of settings.scalars)
    if (scalar.horizontal_diffusivity !== undefined) return ['scalars', name, 'horizontal_diffusivity'];
  for (const [name, layer] of settings.sponges) if (directionOf(layer) !== 'z') return ['sponges', name];
  for (const term of terms as readonly object[] as readonly Term[]) {
    const [field] = LINEARISED.includes(term) ? [] : respondingFields(term, settings);
    if (field === undefined) continue;
    const [top, scalar, fluid] = [term.keys.top, term.keys.scalar, term.keys.fluid].map(
      (keys) => Object.keys(keys ?? {})[0],
    );
    return top ? [top] : scalar ? ['scalars', field, scalar] : ['fluid', fluid];
  }
  return undefined;
}
