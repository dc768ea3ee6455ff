import { advection } from './advection';
import { background, backgroundDiffusion } from './background';
import { buoyancy } from './buoyancy';
import { buoyancyFunction } from './buoyancyFunction';
import { closures } from './closures';
import { drift } from './drift';
import { eddyDiffusivity } from './eddyDiffusivity';
import { energyBudget } from './energyBudget';
import { forcing } from './forcing';
import { geostrophic } from './geostrophic';
import { givenVelocity } from './givenVelocity';
import { heldFlow } from './heldFlow';
import { fringe } from './inflow/fringe';
import { windowing } from './inflow/windowing';
import { mixingPatches } from './mixingPatches';
import { boundaryLayer } from './plate/boundaryLayer';
import { twoPhases } from './phases';
import { trip } from './plate/trip';
import { reaction } from './reaction';
import { rotation } from './rotation';
import { sponge } from './sponge';
import { stokesDrift } from './stokesDrift';
import type { Term, TermKeys } from './term';
import { waveForcing } from './waveForcing';
import { waveMaker } from './waveMaker';

/** Every term. A line here gives it its keys, its form and its place in each solver. */
export const terms = [
  advection, //
  rotation,
  buoyancy,
  background,
  backgroundDiffusion,
  heldFlow,
  givenVelocity,
  forcing,
  waveForcing,
  mixingPatches,
  waveMaker,
  buoyancyFunction,
  geostrophic,
  stokesDrift,
  sponge,
  boundaryLayer,
  fringe,
  windowing,
  trip,
  reaction,
  closures,
  twoPhases,
  drift,
  eddyDiffusivity,
  energyBudget,
] as const;

type Intersection<Union> = (Union extends unknown ? (part: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type KeysIn<Place extends keyof TermKeys, T> = T extends { keys: Record<Place, infer Found> } ? Found : never;

/** The keys that all terms together add to one place of the case. */
export function termKeys<Place extends keyof TermKeys>(
  place: Place,
): Intersection<KeysIn<Place, (typeof terms)[number]>> {
  return Object.assign({}, ...terms.map((term) => (term.keys as Term['keys'])[place]));
}
