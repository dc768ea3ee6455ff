import { familyOf, type SolverFamily } from '../case/families';
import type { Case } from '../case/schema';
import type { Machine } from '../numerics/modeSpace';
import { BoxSolver } from './box/boxSolver';
import { kindOfBox } from './box/kinds';
import { DensitySolver } from './density/densitySolver';
import { LayerSolver } from './layer/layerSolver';
import type { Solver } from './solver';

const SOLVERS: Record<SolverFamily, new (settings: Case, machine: Machine) => Solver> = {
  box: BoxSolver,
  layer: LayerSolver,
  'variable-density': DensitySolver,
};

export const createSolver = (settings: Case, machine: Machine): Solver =>
  new (familyOf(settings) === 'box' ? kindOfBox(settings) : SOLVERS[familyOf(settings)])(settings, machine);
