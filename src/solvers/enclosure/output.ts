/** Saved and derived fields on the case's grid. */
import { AXES, coordinates } from '../../case/axes';
import { hasStreamfunction, STREAMFUNCTION } from '../../case/enclosureGrid';
import { add, constant, type Expression, multiply, negate, select } from '../../formula/expression';
import { tabulated } from '../../numerics/tensor/matrices';
import { Program } from '../../numerics/tensor/tensorGrid';
import { stratifiedFields } from '../../physics/stratifiedFields';
import { quantity } from '../spectral/explicitTerms';
import { DERIVED } from '../spectral/fieldOutput';
import { Calculus, type MetricOperators } from './calculus';
import { Formulas, type Mesh, NODES } from './mesh';
import { NodeFlow } from './nodeFlow';
import type { Unknowns } from './unknowns';

/**
 * The flux between the lower left corner and each node, for a unit of y or a radian of azimuth: u = dψ/dz and w = -dψ/dx,
 * each over the distance from the axis if there is one.
 */
export function streamfunction(flow: NodeFlow): Expression {
  const { calculus } = flow;
  const { mesh } = calculus;
  const [{ spread, scale }, [x, , z]] = [mesh.metric, mesh.axes];
  if (!x || !z) return constant(0);
  const [u, w] = [flow.own('u'), flow.own('w')];
  const up = calculus.along(2, z.integral(), multiply(mesh.table(multiply(spread, scale), u.place), u.value));
  const along = calculus.along(0, x.integral(), multiply(mesh.table(multiply(spread, scale, scale), w.place), w.value));
  const bottomRow = tabulated(z.axis.points, 1, () => 1);
  return add(
    up,
    negate(calculus.along(2, bottomRow, along)),
    flow.formula(flow.corners?.streamfunction ?? constant(0)),
  );
}

export class Output {
  readonly mesh: Mesh;
  /** The case's numbers of points. */
  readonly counts: readonly number[];
  private readonly formulas: Formulas;
  private readonly readers = new Map<string, () => Float64Array>();
  private readonly buffer: Float64Array;

  constructor(
    private readonly operators: MetricOperators,
    readonly unknowns: Unknowns,
  ) {
    this.mesh = operators.mesh;
    this.formulas = new Formulas(this.mesh);
    this.counts = AXES.map((name) => this.mesh.settings.grid[name]?.points ?? 1);
    this.buffer = new Float64Array(this.counts.reduce((a, b) => a * b));
  }

  /** A view of the state with a program of its own, which is for the caller to run. */
  newFlow(isBeforeJumps = false): NodeFlow {
    return new NodeFlow(new Calculus(this.operators, new Program(this.mesh.grid)), this.unknowns, this.formulas, {
      isBeforeJumps,
    });
  }

  setTime(time: number): void {
    this.formulas.setTime(time);
  }

  private valueOf(name: string, flow: NodeFlow): Expression {
    const { settings } = this.mesh;
    if (flow.own(name)) return flow.field(name);
    if (name === STREAMFUNCTION && hasStreamfunction(settings)) return streamfunction(flow);
    return stratifiedFields(settings).get(name)?.build(flow) ?? flow.bind(DERIVED.get(name) ?? quantity(name));
  }

  private reader(name: string, isSmooth: boolean): () => Float64Array {
    const flow = this.newFlow();
    const { program } = flow.calculus;
    const value = isSmooth ? flow.smooth(name) : this.valueOf(name, flow);
    const isFloating = name === 'p' && this.unknowns.pressureSolver?.isSingular;
    const weights = isFloating ? this.mesh.meanWeights(NODES) : undefined;
    const [mean] = weights ? program.assign([], [['sum', select(weights, multiply(weights, value), 0)]]) : [];
    const saved = this.mesh.axes.reduce(
      (rest, along, axis) =>
        along && along.nodes.points.length !== along.axis.points
          ? program.along(axis, along.interpolation(coordinates(along.axis)), rest)
          : rest,
      value,
    );
    const array = program.store(saved);
    return () => {
      program.run();
      const values = this.mesh.grid.pack(array, this.counts, this.buffer);
      const level = mean?.();
      if (level) for (let n = 0; n < values.length; n++) values[n] -= level;
      return values;
    };
  }

  /** With x fastest. The pressure has no mean, unless an open end sets it. Valid until the next call. */
  field(name: string, time: number, corners: 'with corners' | 'smooth' = 'with corners'): Float64Array {
    const key = `${corners}:${name}`;
    const read = this.readers.get(key) ?? this.reader(name, corners === 'smooth');
    this.readers.set(key, read);
    this.setTime(time);
    return read();
  }
}
