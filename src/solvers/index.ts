import { familyOf, type SolverFamily } from '../case/families';
import type { Case } from '../case/schema';
import type { Machine } from '../numerics/modeSpace';
import { kindOfBox } from './box/kinds';
import { DensitySolver } from './density/densitySolver';
import type { PlaneRecord } from './inflow/recorded';
import { EnclosureSolver } from './enclosure/enclosureSolver';
import { LayerSolver } from './layer/layerSolver';
import type { Solver } from './solver';
import { StaggeredSolver } from './staggered/staggeredSolver';

const SOLVERS: Record<SolverFamily, (settings: Case, machine: Machine, record?: PlaneRecord) => Solver> = {
  box: (settings, machine) => new (kindOfBox(settings))(settings, machine),
  layer: (settings, machine) => new LayerSolver(settings, machine),
  enclosure: (settings, machine) => new EnclosureSolver(settings, machine),
  'variable-density': (settings, machine) => new DensitySolver(settings, machine),
  staggered: (settings, machine, record) => new StaggeredSolver(settings, machine, record),
};

/** `record` holds the planes that `[inflow.record]` names. */
export const createSolver = (settings: Case, machine: Machine, record?: PlaneRecord): Solver =>
  SOLVERS[familyOf(settings)](settings, machine, record);
