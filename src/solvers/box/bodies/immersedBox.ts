/**
 * Bodies in a periodic box of two axes (Sabetghadam et al.). There is no forcing term: after each stage the velocity is
 * overwritten in the solids and made solenoidal again. The momentum that this adds gives the forces, and the gradient
 * that it removes is part of the pressure.
 */
import { AXES } from '../../../case/axes';
import { bodiesOf, bodyStep, methodOf, type Plane, planeOf, SOLID_FIELD } from '../../../case/bodies/body';
import type { Pair } from '../../../case/bodies/rings';
import { escapeOf } from '../../../case/bodies/rules';
import type { Case } from '../../../case/schema';
import { isZero } from '../../../formula/expression';
import { significant } from '../../../formula/rounding';
import { Parameter } from '../../../kernels/pointwise';
import { type Column, Columns, pseudoInverse } from '../../../numerics/columns';
import { replicated, type SpreadArray } from '../../../numerics/communicator';
import { combination, minus, plus, scaled, timesI } from '../../../numerics/complex';
import type { Machine } from '../../../numerics/modeSpace';
import { VELOCITY } from '../../../physics/term';
import { BlowUp, type SavedFields, type StepLimits } from '../../solver';
import { accurateStep } from '../../spectral/accurateStep';
import { lazily } from '../../spectral/discretisation';
import { VORTICITY } from '../../spectral/explicitTerms';
import { refuseKey } from '../../spectral/initialFields';
import { BoxSolver } from '../boxSolver';
import { Footprint } from './footprint';
import { fillFluidShare, halfSquareSum, inertiaOf, slipOf, wettedPoints } from './measures';

/** Two forces and a torque. */
const LOADS = 3;

export class ImmersedBox extends BoxSolver {
  private readonly plane: Plane;
  private readonly footprints: Footprint[];
  /** Which of u, v and w lie along the plane's first and second axes, and which across it. */
  private readonly components: number[];
  /** u, v and w on the grid. */
  private readonly onGrid: Float64Array[];
  private readonly toGrid: (() => void)[];
  /** What a component must gain on the grid; zero between uses. */
  private readonly gain: Float64Array;
  private readonly isClaimed: Uint8Array;
  private readonly addGain: (() => void)[];
  private readonly gained: Float64Array[];
  private readonly project: () => void;
  /** Means over the last step: the loads that the overwriting put on each body, and its share of the pressure. */
  private readonly loads: Float64Array;
  private readonly wallPressure: Float64Array;
  private readonly perStep: Parameter;
  private rate = 0;
  private readonly followMotion: (time: number) => number;
  private readonly fluidShare = lazily(() => new Float64Array(this.gain.length));
  private readonly fixedWalls = new Map<Footprint, Pair[]>();

  constructor(settings: Case, machine: Machine) {
    if (machine.communicator.size > 1) throw refuseKey(['bodies'], 'Bodies do not run on several ranks. Use threads.');
    super(settings, machine);
    const { space, saved, buffer } = this.discretisation;
    this.plane = planeOf(settings.grid);
    this.footprints = bodiesOf(settings).map((body) => new Footprint(body, methodOf(settings)));
    const inPlane = this.plane.names.map((name) => AXES.indexOf(name));
    this.components = [...inPlane, 3 - inPlane[0] - inPlane[1]];
    this.onGrid = VELOCITY.map(() => space.kernels.allocate(buffer.length));
    this.toGrid = VELOCITY.map((name, i) => {
      const put = Columns.compile(space, (columns) => this.discretisation.putQuantities(columns, saved, [name]));
      const store = saved.compile({ inputs: 1, target: this.onGrid[i], compute: ({ inputs }) => inputs });
      return () => [put, store].forEach((pass) => pass());
    });
    this.gain = space.kernels.allocate(buffer.length);
    this.isClaimed = new Uint8Array(buffer.length);
    this.gained = VELOCITY.map(() => space.allocate());
    const forward = saved.compile({ source: this.gain, compute: ({ inputs }) => inputs });
    this.addGain = this.gained.map((modes) => {
      const take = Columns.compile(space, (columns) => saved.take(columns, 0, columns.of(modes)));
      return () => [forward, take].forEach((pass) => pass());
    });
    this.wallPressure = space.allocate();
    this.perStep = new Parameter(space.kernels);
    this.project = Columns.compile(space, (columns) => this.addSolenoidalGain(columns));
    this.loads = new Float64Array(LOADS * this.footprints.length);
    this.state.set(':body loads', replicated(this.loads, space.world));
    this.state.set(':wall pressure', space.spread(this.wallPressure));
    const motions = this.footprints.flatMap(({ body }) => [...body.settings.position, ...body.velocity]);
    this.followMotion = accurateStep(settings, 0, motions);
  }

  private addSolenoidalGain(columns: Columns): void {
    const { k, kSquared } = columns;
    const [velocity, gained] = [this.velocity, this.gained].map((arrays) => arrays.map((array) => columns.of(array)));
    const potential = scaled(pseudoInverse(kSquared), combination(k, gained));
    const pressure = columns.of(this.wallPressure);
    columns.assign([
      ...velocity.map((part, i) => [part, minus(plus(part, gained[i]), scaled(k[i], potential))] as const),
      [pressure, minus(pressure, scaled(this.perStep.expression, timesI(potential)))],
    ]);
  }

  private moveBodies(time: number): void {
    for (const footprint of this.footprints) {
      const { body } = footprint;
      const escape = body.isMoving && escapeOf(body, body.poseAt(time));
      if (escape)
        throw new BlowUp(
          `The body ${body.name} ${escape} at t = ${significant(time, 6)}. Change its motion, or widen the box.`,
        );
      footprint.moveTo(time);
    }
  }

  /** Sets `gain` for a component, by its role, and adds to the loads. Later bodies claim shared points. */
  private formGain(role: number): void {
    const { gain, isClaimed, loads, footprints } = this;
    const velocity = this.onGrid[this.components[role]];
    const perPoint = this.rate * this.plane.spacing[0] * this.plane.spacing[1];
    for (let index = footprints.length - 1; index >= 0; index--) {
      const { nodes, solid, given, termEnds, termNodes, termWeights, places, pose } = footprints[index];
      const [own, arms, pivot] = [given[this.components[role]], places[role ? 0 : 1], pose.centre[role ? 0 : 1]];
      let force = 0;
      let moment = 0;
      for (let n = 0, term = 0; n < solid.length; n++) {
        const node = nodes[solid[n]];
        let change = own[n] - velocity[node];
        for (; term < termEnds[n]; term++) change += termWeights[term] * velocity[termNodes[term]];
        if (isClaimed[node]) continue;
        isClaimed[node] = 1;
        gain[node] = change;
        force -= change;
        moment -= change * (arms[solid[n]] - pivot);
      }
      if (role === 2) continue;
      loads[LOADS * index + role] += force * perPoint;
      loads[LOADS * index + 2] += (role ? moment : -moment) * perPoint;
    }
  }

  /** The component across the plane costs nothing while it is zero. */
  private get roles(): number {
    const across = this.components[2];
    if (this.footprints.some(({ body }) => !isZero(body.velocity[across]))) return 3;
    const modes = this.velocity[across];
    for (let n = 0; n < modes.length; n++) if (modes[n] !== 0) return 3;
    return 2;
  }

  protected override endStage(time: number): void {
    this.moveBodies(time);
    const { roles } = this;
    if (roles === 2) this.gained[this.components[2]].fill(0);
    for (let pass = 0; pass < methodOf(this.settings).passes; pass++) {
      for (let role = 0; role < roles; role++) {
        this.toGrid[this.components[role]]();
        this.formGain(role);
        this.addGain[this.components[role]]();
        this.gain.fill(0);
        this.isClaimed.fill(0);
      }
      this.project();
    }
    this.isPrimed = false;
  }

  private beginMeans(rate: number): void {
    this.perStep.set((this.rate = rate));
    this.loads.fill(0);
    this.wallPressure.fill(0);
  }

  override start(saved?: SavedFields): void {
    super.start(saved);
    this.beginMeans(0);
    this.endStage(0);
  }

  override beginStep(time: number): StepLimits {
    const { stable, accurate } = super.beginStep(time);
    return { stable, accurate: Math.min(accurate, bodyStep(this.settings), this.followMotion(time)) };
  }

  override finishStep(time: number, step: number, onSampled?: (stage: number) => void): void {
    this.beginMeans(1 / step);
    super.finishStep(time, step, onSampled);
  }

  protected override pressure(columns: Columns): Column {
    return columns.evaluate([plus(super.pressure(columns), columns.of(this.wallPressure))])[0];
  }

  override field(name: string, time: number): SpreadArray {
    if (name !== SOLID_FIELD) return super.field(name, time);
    const { buffer } = this.discretisation;
    this.moveBodies(time);
    fillFluidShare(buffer.values, this.footprints).forEach((share, n) => (buffer.values[n] = 1 - share));
    return buffer;
  }

  private wetted(footprint: Footprint, time: number): Pair[] {
    const points = this.fixedWalls.get(footprint) ?? wettedPoints(footprint, this.footprints, time);
    if (!footprint.body.isMoving) this.fixedWalls.set(footprint, points);
    return points;
  }

  override measure(time = 0): Map<string, number> {
    const { plane, footprints, components, onGrid, roles } = this;
    const row = super.measure();
    this.moveBodies(time);
    const [share, area] = [fillFluidShare(this.fluidShare(), footprints), plane.spacing[0] * plane.spacing[1]];
    onGrid[components[2]].fill(0);
    for (const component of components.slice(0, roles)) this.toGrid[component]();
    row.set('fluid_energy', area * halfSquareSum(onGrid, share));
    const enstrophies = components.slice(roles === 2 ? 2 : 0).map((component) => {
      super.field(VORTICITY[component], time);
      return area * halfSquareSum([this.discretisation.buffer.values], share);
    });
    row.set(
      'fluid_enstrophy',
      enstrophies.reduce((a, b) => a + b),
    );
    footprints.forEach((footprint, index) => {
      const inertia = time > 0 ? inertiaOf(footprint, time) : [0, 0, 0];
      [...plane.names.map((axis) => `force_${axis}`), 'torque'].forEach((load, i) =>
        row.set(`${footprint.body.name}:${load}`, this.loads[LOADS * index + i] + inertia[i]),
      );
      row.set(`${footprint.body.name}:slip`, slipOf(footprint, this.wetted(footprint, time), onGrid, time));
    });
    return row;
  }
}
