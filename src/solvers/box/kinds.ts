import { hasBodies } from '../../case/bodies/body';
import { gaussianScalars } from '../../case/gaussians/layout';
import type { Case } from '../../case/schema';
import { ImmersedBox } from './bodies/immersedBox';
import { BoxSolver } from './boxSolver';
import { GaussianBox } from './gaussians/gaussianBox';
import { GivenFlowBox } from './givenFlowBox';

/** The plain box, or the kind that sets some of its fields directly. */
export function kindOfBox(settings: Case): typeof BoxSolver {
  if (hasBodies(settings)) return ImmersedBox;
  if (gaussianScalars(settings).length) return GaussianBox;
  return settings.given_velocity ? GivenFlowBox : BoxSolver;
}
