import { familyOf, type SolverFamily } from '../case/families';
import type { Case } from '../case/schema';
import type { Machine } from '../numerics/modeSpace';
import { BoxSolver } from './box/boxSolver';
import { kindOfBox } from './box/kinds';
import { LayerSolver } from './layer/layerSolver';
import type { Solver } from './solver';

const SOLVERS: Record<SolverFamily, new (settings: Case, machine: Machine) => Solver> = {
  box: BoxSolver,
  layer: LayerSolver,
};

export const createSolver = (settings: Case, machine: Machine): Solver =>
  new (familyOf(settings) === 'box' ? kindOfBox(settings) : SOLVERS[familyOf(settings)])(settings, machine);
