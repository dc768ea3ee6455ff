import type { Case } from '../../case/schema';
import { BoxSolver } from './boxSolver';
import { GivenFlowBox } from './givenFlowBox';

/** The plain box, or the kind that sets some of its fields directly. */
export function kindOfBox(settings: Case): typeof BoxSolver {
  return settings.given_velocity ? GivenFlowBox : BoxSolver;
}
