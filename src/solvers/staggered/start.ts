/** The fields with which a run starts. */
import { AXES, lengthOf } from '../../case/axes';
import { startFormulas } from '../../case/perturbations';
import { laminarVelocity } from '../../case/openBoundaries';
import { add, apply, type Expression, isZero, multiply, square, subtract, variable } from '../../formula/expression';
import { sampleInto } from '../../numerics/mesh/formulas';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import { type MeshAssignment, MeshProgram } from '../../numerics/mesh/program';
import { resamplingMatrix, resamplingReader } from '../../numerics/mesh/resampling';
import { uniformStream } from '../../numerics/random';
import { VELOCITY } from '../../physics/term';
import type { SavedFields } from '../solver';
import { refuseKey } from '../spectral/initialFields';
import { locationOf, type StaggeredGrid } from './staggeredGrid';

const NOISE_WAVES = 24;
/** The shortest wave of the noise spans this many cells, or a sixteenth of its axis. */
const NOISE_CELLS = 6;

function addArray({ mesh }: StaggeredGrid, target: MeshArray, more: MeshArray): void {
  MeshProgram.compile(mesh, (program) => program.assign([target, add(target.value, more.value)]))();
}

/** The solver's own steps, which a start needs. */
export interface Starter {
  /** Makes the velocity solenoidal. */
  project(): void;
  /** Sets the boundary points of t = 0, and then projects. */
  setBoundaries(): void;
  /** What the inflow suggests for a field, by the indices of a point. */
  fromInflow(name: string): ((i: number, j: number, k: number) => number) | undefined;
}

export class Start {
  /** `spare` gives an array that is free between steps. */
  constructor(
    private readonly grid: StaggeredGrid,
    private readonly spare: () => MeshArray,
  ) {}

  private sampled(name: string, formula: Expression): MeshArray {
    return sampleInto(this.grid.mesh, this.spare(), formula, this.grid.pointsAt(locationOf(name)));
  }

  addFormula(name: string): void {
    const { settings } = this.grid;
    // A saved field has the laminar layer in it already.
    const laminar = settings.start.field ? undefined : laminarVelocity(settings);
    const base = laminar?.[(VELOCITY as readonly string[]).indexOf(name)] ?? 0;
    const formula = add(base, startFormulas(settings).get(name) ?? 0);
    if (!isZero(formula)) addArray(this.grid, this.grid.array(name), this.sampled(name, formula));
  }

  /** A snapshot of any solver, stretched onto this box. Where it is periodic in x, it is one period. */
  private addSaved(name: string, saved: SavedFields): void {
    const { grid } = this;
    const path = ['start', 'field', 'path'];
    if (saved.grid.y && !grid.settings.grid.y)
      throw refuseKey(path, 'The snapshot has a y axis, and this grid has none.');
    const points = grid.pointsAt(locationOf(name));
    const matrices = AXES.map((axis) => {
      const [theirs, ours] = [saved.grid[axis], grid.settings.grid[axis]];
      const mapped = (at: number): number =>
        theirs && ours ? theirs.range[0] + ((at - ours.range[0]) * lengthOf(theirs)) / lengthOf(ours) : 0;
      return resamplingMatrix(theirs, points[axis].map(mapped));
    });
    const [array, shape] = [this.spare(), AXES.map((axis) => saved.grid[axis]?.points ?? 1)];
    grid.mesh.spread(array).scatter(resamplingReader(saved.reader(name), shape, matrices));
    const [total] = MeshProgram.compile(grid.mesh, (program) => program.reduce('sum', [array.value]))();
    if (!Number.isFinite(total)) throw refuseKey(path, `The snapshot's ${name} is not finite. Choose an earlier one.`);
    addArray(grid, grid.array(name), array);
  }

  /** Random products of sines that vanish on the boundaries. */
  private noiseFormula(seed: number, component: number): Expression {
    const { grid } = this.grid.settings;
    const waves = Array.from({ length: NOISE_WAVES }, (_, wave) => {
      const random = uniformStream(seed, component, wave);
      const factors = AXES.map((name) => {
        const axis = grid[name];
        if (!axis) return 1;
        const most = Math.max(1, Math.min(16, Math.floor(axis.points / NOISE_CELLS)));
        const angle = multiply(Math.PI / lengthOf(axis), subtract(variable(name), axis.range[0]));
        if (name !== 'y') return apply('sin', multiply(1 + Math.floor(2 * most * random()), angle));
        return apply('sin', add(multiply(2 + 2 * Math.floor(most * random()), angle), 2 * Math.PI * random()));
      });
      return multiply(2 * random() - 1, ...factors.reverse());
    });
    return add(...waves);
  }

  private setNoise({ amplitude, seed }: { amplitude: number; seed: number }, project: () => void): void {
    const { grid } = this;
    const arrays = VELOCITY.map((name, i) =>
      sampleInto(grid.mesh, grid.array(name), this.noiseFormula(seed, i), grid.pointsAt(locationOf(name))),
    );
    project();
    const squares = VELOCITY.map((name, i) => grid.weighted(square(arrays[i].value), locationOf(name)));
    const [meanSquare] = MeshProgram.compile(grid.mesh, (program) => program.reduce('sum', [add(...squares)]))();
    const scaled = arrays.map((array): MeshAssignment => [
      array,
      multiply(amplitude / Math.sqrt(meanSquare), array.value),
    ]);
    MeshProgram.compile(grid.mesh, (program) => program.assign(...scaled))();
  }

  /** Where neither a formula nor a snapshot gives the velocity, an inflow of planes gives it and the scalars that it has. */
  run(starter: Starter, saved?: SavedFields): void {
    const { grid } = this;
    const { start, scalars, initial } = grid.settings;
    for (const array of grid.fields.values()) array.values.fill(0);
    if (start.noise?.amplitude) this.setNoise(start.noise, starter.project);
    const isUnset = !saved && VELOCITY.every((name) => isZero(initial[name]));
    for (const [name, array] of grid.fields) {
      if (!scalars.get(name)?.release_time) this.addFormula(name);
      if (saved?.names.includes(name)) this.addSaved(name, saved);
      const suggested = isUnset && isZero(initial.scalars.get(name) ?? 0) && starter.fromInflow(name);
      if (suggested) addArray(grid, array, grid.mesh.fill(this.spare(), suggested));
    }
    starter.setBoundaries();
  }
}
