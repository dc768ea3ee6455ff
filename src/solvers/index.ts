import { familyOf } from '../case/axes';
import type { Case } from '../case/schema';
import type { Machine } from '../numerics/modeSpace';
import { BoxSolver } from './box/boxSolver';
import { LayerSolver } from './layer/layerSolver';
import type { Solver } from './solver';

const SOLVERS = { box: BoxSolver, layer: LayerSolver };

/** Users choose physics and a grid; the family follows from them. */
export const createSolver = (settings: Case, machine: Machine): Solver =>
  new SOLVERS[familyOf(settings.grid)](settings, machine);
