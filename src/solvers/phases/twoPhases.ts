/** What the box and the layer do besides their own work when the flow has two phases. */
import { hasShapes, isPhaseScalar } from '../../case/phases';
import type { Case } from '../../case/schema';
import { add, type Expression, multiply, subtract } from '../../formula/expression';
import { sparseRow } from '../../kernels/linear';
import type { BoundedBasis } from '../../numerics/boundedBasis';
import { type Column, Columns } from '../../numerics/columns';
import type { SpreadArray } from '../../numerics/communicator';
import { type Complex, minus, plus, scaled, ZERO } from '../../numerics/complex';
import { type Stage, TIME_SCHEMES, type TimeScheme } from '../../numerics/timeSchemes';
import { applied } from '../../numerics/wallConditions';
import { PHASE, type PhaseField, SURFACTANT } from '../../physics/phases/keys';
import { equilibriumSurfactant, leastDensity } from '../../physics/phases/mixture';
import { isWhollyImplicit } from '../../physics/phases/rates';
import type { SavedFields } from '../solver';
import { type Discretisation, lazily } from '../spectral/discretisation';
import type { Pressure } from '../spectral/fieldOutput';
import { addTransformed, refuseKey } from '../spectral/initialFields';
import type { Products } from '../spectral/products';
import { explicitStage } from '../spectral/stageUpdate';
import { cahnHilliardStage } from './cahnHilliardStage';
import { PhaseDiagnostics } from './diagnostics';
import type { PhaseModes } from './phaseModes';

/** Whether a field is advanced here, and not as its family advances scalars. */
export const hasOwnStage = ({ phase_field }: Case, field: string): boolean =>
  field === PHASE && !!phase_field && phase_field.model !== 'allen-cahn';

export function schemeBetweenWalls(settings: Case): TimeScheme {
  const scheme = TIME_SCHEMES[settings.time.scheme];
  if (!isWhollyImplicit(settings)) return scheme;
  return { ...scheme, stages: scheme.stages.map((stage) => ({ ...stage, implicitShare: 1 })) };
}

/** The parts of its solver that this works with. */
export interface Host {
  readonly discretisation: Discretisation;
  readonly products: Products;
  readonly scalars: ReadonlyMap<string, Float64Array>;
  readonly step: Expression;
  /** The one that keeps the velocity solenoidal. */
  readonly pressure: Pressure;
  /** The mean pressure gradient along x and y. */
  driving?(): readonly number[] | undefined;
}

export class TwoPhases {
  readonly state: ReadonlyMap<string, SpreadArray>;
  /** Over the carrier's density. */
  readonly pressure: Pressure;
  /** All of its calls use the work arrays. */
  readonly diagnostics: PhaseDiagnostics;
  private readonly phases: PhaseField;
  private readonly register: Float64Array;
  private readonly noted: ReadonlyMap<string, Float64Array>;
  private readonly noteMeans = lazily(() => {
    const { basis } = this.modes;
    return (
      basis &&
      Columns.compile(this.host.discretisation.space, (columns) =>
        columns.assign(this.means(columns, basis).map(({ noted, mean }) => [noted, mean])),
      )
    );
  });

  constructor(
    private readonly modes: PhaseModes,
    private readonly host: Host,
  ) {
    const { settings, space } = host.discretisation;
    this.phases = settings.phase_field as PhaseField;
    this.state = modes.lagged?.state ?? new Map();
    this.register = space.allocate();
    const conserved = [...settings.scalars.keys()].filter((name) => isPhaseScalar(settings, name));
    this.noted = new Map(conserved.map((name) => [name, space.allocate(1)]));
    this.diagnostics = new PhaseDiagnostics(host.discretisation, this.phases);
    this.pressure = {
      prepare: (time) => {
        this.ready(time);
        host.pressure.prepare(time);
      },
      modes: (columns) => columns.evaluate([scaled(leastDensity(settings), host.pressure.modes(columns))])[0],
    };
  }

  /** After the initial fields are loaded. */
  start(saved?: SavedFields): void {
    const { discretisation, scalars } = this.host;
    const { settings, space } = discretisation;
    if (saved?.names.includes(PHASE) && hasShapes(settings)) {
      const message =
        'The snapshot has a phase field already. Remove the drops and layers, or start from a snapshot of one phase.';
      throw refuseKey(['start', 'field', 'path'], message);
    }
    const [{ surfactant }, given] = [settings, settings.start.surfactant];
    if (!surfactant || !given) return;
    Columns.compile(space, (columns) => discretisation.putQuantities(columns, discretisation.saved, [PHASE]))();
    discretisation.saved.compile({
      inputs: 1,
      compute(tile) {
        const bulk = tile.formula(given.bulk);
        const excess = subtract(equilibriumSurfactant(surfactant, tile.inputs[0], bulk), bulk);
        return [add(bulk, multiply(tile.formula(given.coverage), excess))];
      },
    })();
    addTransformed(discretisation.saved, scalars.get(SURFACTANT) as Float64Array, false);
  }

  /** Before the products of a step's first stage are primed. Returns whether it used the work arrays. */
  ready(time: number): boolean {
    return this.modes.lagged?.ready(time, this.host.pressure, this.host.driving?.() ?? [0, 0]) ?? false;
  }

  /** Between a stage's products and its update. */
  beginStage(stage: Stage, step: number): void {
    this.modes.lagged?.beginStage(stage, step);
    if (stage.from === 0) this.noteMeans()?.();
  }

  /** Follows the family's own part of a stage, for one tile. */
  emit(columns: Columns, stage: Stage): void {
    const { discretisation, scalars, products, step } = this.host;
    const { basis } = this.modes;
    if (hasOwnStage(discretisation.settings, PHASE)) {
      columns.pass.scope(() => {
        const [phi, kept] = [scalars.get(PHASE) as Float64Array, this.register].map((array) => columns.of(array));
        const given = columns.temporary();
        const { advanced, register } = explicitStage(stage, step, ZERO, products.tendency(columns, PHASE), kept);
        columns.assign([[given, advanced], ...(register ? [[kept, register] as const] : [])]);
        columns.assign([[phi, cahnHilliardStage(columns, basis, this.phases, stage, step, phi, given)]]);
      });
    }
    if (!basis || stage.to < 1) return;
    // The convective form, and tau and compact solves, keep a mean only to their truncation error. A step gives the rest back as a constant.
    for (const { field, mean, noted } of this.means(columns, basis)) {
      const lost = minus(columns.row(noted, 0), mean);
      columns.assign([[field, plus(field, scaled(multiply(columns.isMean, basis.unit(columns)), lost))]]);
    }
  }

  /** For phi and psi: the mean down each column, and the place for it at the start of the step. */
  private means(columns: Columns, basis: BoundedBasis): { field: Column; mean: Complex; noted: Column }[] {
    return [...this.noted].map(([name, noted]) => {
      const field = columns.of(this.host.scalars.get(name) as Float64Array);
      return { field, mean: applied(columns, [sparseRow(basis.meanWeights)], field)[0], noted: columns.of(noted, 1) };
    });
  }
}
