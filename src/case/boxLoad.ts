/** What a box holds and does, with its bodies or its Gaussian particles. */
import { hasBodies, methodOf } from './bodies/body';
import type { Load } from './families';
import { gaussianLoad, gaussianScalars } from './gaussians/layout';
import type { Case } from './schema';
import { spectralLoad, spectralSizes } from './spectralLoad';

/** Bodies take this many more fields, and each of their passes this share of a stage. */
const BODIES = { fields: 14, perPass: 0.35 };

export function boxLoad(settings: Case): Load {
  const [plain, particles] = [spectralLoad(settings), gaussianLoad(settings)];
  const { fieldBytes } = spectralSizes(settings.grid);
  const bodies = Number(hasBodies(settings));
  const onGrid = settings.scalars.size - gaussianScalars(settings).length;
  // A given velocity is not transformed, and leaves the grid only its scalars.
  const gridShare = settings.given_velocity
    ? 0.1 + (0.5 * onGrid) / (1 + onGrid)
    : 1 + bodies * BODIES.perPass * methodOf(settings).passes;
  return {
    ...plain,
    memoryBytes: plain.memoryBytes + particles.memoryBytes + bodies * BODIES.fields * fieldBytes,
    stateBytes: plain.stateBytes + particles.stateBytes + bodies * fieldBytes,
    relativeCost: plain.relativeCost * gridShare + particles.equivalentPoints / plain.productPoints,
  };
}
