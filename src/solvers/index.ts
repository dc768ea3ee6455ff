import { familyOf, type SolverFamily } from '../case/families';
import type { Case } from '../case/schema';
import type { Machine } from '../numerics/modeSpace';
import { BoxSolver } from './box/boxSolver';
import { kindOfBox } from './box/kinds';
import { DensitySolver } from './density/densitySolver';
import type { PlaneRecord } from './inflow/recorded';
import { EnclosureSolver } from './enclosure/enclosureSolver';
import { LayerSolver } from './layer/layerSolver';
import type { Solver } from './solver';
import { StaggeredSolver } from './staggered/staggeredSolver';

const SOLVERS: Record<SolverFamily, new (settings: Case, machine: Machine, record?: PlaneRecord) => Solver> = {
  box: BoxSolver,
  layer: LayerSolver,
  enclosure: EnclosureSolver,
  'variable-density': DensitySolver,
  staggered: StaggeredSolver,
};

/** `record` holds the planes that `[inflow.record]` names. */
export const createSolver = (settings: Case, machine: Machine, record?: PlaneRecord): Solver =>
  new (familyOf(settings) === 'box' ? kindOfBox(settings) : SOLVERS[familyOf(settings)])(settings, machine, record);
