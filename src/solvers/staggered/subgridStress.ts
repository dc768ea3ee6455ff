/**
 * A closure on the staggered grid. The model is evaluated at the centres of the cells. Its eddy viscosity then acts on
 * the shear of the edges themselves, which damps the shortest waves; whatever else it has is interpolated.
 */
import { AXES, spacingOf } from '../../case/axes';
import { boundaryConditions } from '../../case/openBoundaries';
import { gradientOf } from '../../formula/derivative';
import {
  abs,
  add,
  constant,
  type Expression,
  multiply,
  negate,
  select,
  subtract,
  type Value,
} from '../../formula/expression';
import type { MeshArray } from '../../numerics/mesh/meshArray';
import { type MeshAssignment, MeshProgram } from '../../numerics/mesh/program';
import { wholeBackground } from '../../physics/background';
import type { Closure, Subgrid } from '../../physics/closures/closure';
import type { LesSettings } from '../../physics/closures/keys';
import { componentIndex, COMPONENTS, contraction, type Tensor } from '../../physics/closures/tensor';
import { VELOCITY } from '../../physics/term';
import { type ClosureGeometry, MeshFlow, type Profiles } from '../mesh/meshFlow';
import { lazily } from '../spectral/discretisation';
import { CENTRE } from './staggeredAxis';
import { CENTRES, DIRECTIONS, locationOf, type StaggeredGrid, Stencils, toggled } from './staggeredGrid';

function geometryOf({ settings, axes: [x, , z] }: StaggeredGrid): ClosureGeometry {
  const hasFreeTop = !!settings.open_top || (settings.boundary_layer?.top ?? 'wall') !== 'wall';
  const conditions = boundaryConditions(settings, 'u', 'z');
  const walls = [0, 1].filter((side) => conditions[side].valueWeight !== 0 && !(side && hasFreeTop));
  const nearest = Array.from(z.points[CENTRE], (at) => {
    const found = walls.map((side) => ({ distance: Math.abs(at - z.axis.range[side]), plane: side ? z.cells : 1 }));
    return found.sort((a, b) => a.distance - b.distance)[0];
  });
  const spanwise = spacingOf(settings.grid.y) * (settings.grid.dealias === '2/3' ? 1.5 : 1);
  return {
    extent: [x, z].map(({ cells }) => [1, cells]),
    spacing: (i, k) => [x.widths[CENTRE][i], spanwise, z.widths[CENTRE][k]],
    nearestWall: (_, k) => nearest[k],
  };
}

type Model = Subgrid & { readonly strain: Tensor };

export class SubgridStress {
  private readonly geometry: ClosureGeometry;
  private readonly profiles: Profiles = [];
  /** The shear stresses are held less their part from the eddy viscosity. All are 0 on the boundaries. */
  private readonly stress: MeshArray[];
  private readonly viscosity?: MeshArray;
  private readonly fluxes: Map<string, MeshArray[]>;
  private readonly firstStage: () => { names: string[]; means: Float64Array; peak: Float64Array };
  private prepared?: ReturnType<SubgridStress['firstStage']>;
  private readonly laterStage = lazily(() =>
    MeshProgram.compile(this.grid.mesh, (program) => void this.store(program, false)),
  );

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly closure: Closure,
    private readonly les: LesSettings,
  ) {
    const { mesh, settings, axes } = grid;
    this.geometry = geometryOf(grid);
    this.stress = COMPONENTS.map(() => mesh.array());
    this.viscosity = closure.measures.includes('viscosity') ? mesh.array() : undefined;
    this.fluxes = new Map([...settings.scalars.keys()].map((name) => [name, DIRECTIONS.map(() => mesh.array())]));
    this.firstStage = MeshProgram.compile(mesh, (program) => {
      const { model, diffusivity, measured } = this.store(program, true);
      const stiffness = add(...axes.map((axis, direction) => mesh.profile(direction, axis.stiffness)));
      const values = [...measured.values(), contraction(model.stress, model.stress)];
      return {
        names: [...measured.keys()],
        means: program.reduce(
          'sum',
          values.map((value) => grid.weighted(this.inCells(value), CENTRES)),
        ),
        peak: program.reduce('maximum', [this.inCells(multiply(stiffness, abs(diffusivity)))]),
      };
    });
  }

  private inCells(value: Value): Expression {
    const [x, z] = [0, 2].map((direction) =>
      this.grid.mesh.profile(direction, this.grid.axes[direction].weights[CENTRE].map(Math.sign)),
    );
    return select(x, select(z, value, 0), 0);
  }

  private model(stencils: Stencils, updatesProfiles: boolean): Model {
    const { fluid, scalars } = this.grid.settings;
    const flow = new MeshFlow(
      stencils.program,
      this.geometry,
      {
        viscosity: fluid.viscosity,
        scalars: new Map([...scalars].map(([name, { diffusivity }]) => [name, diffusivity])),
        field: (name) => stencils.field(name, CENTRES),
        gradient: (name, axis) => stencils.gradient(name, axis, CENTRES),
        backgroundGradient(name) {
          const scalar = scalars.get(name);
          return gradientOf(scalar ? wholeBackground(scalar) : constant(0)).map((slope) =>
            stencils.bind(slope, CENTRES),
          );
        },
      },
      this.profiles,
      updatesProfiles,
    );
    return { ...this.closure.model(this.les, flow), strain: flow.strain };
  }

  /** What the closure can show, by name. */
  private fieldsOf({ stress, strain, measures, fluxes }: Model): Map<string, Expression> {
    return new Map([
      ['subgrid_dissipation', negate(contraction(stress, strain))],
      ...Object.entries(measures).map(([name, value]) => [`subgrid_${name}`, value] as const),
      ...stress.map((value, n) => [`subgrid_${COMPONENTS[n].name}`, value] as const),
      ...[...fluxes].flatMap(([name, flux]) =>
        flux.map((value, axis) => [`subgrid_${name}_flux_${AXES[axis]}`, value] as const),
      ),
    ]);
  }

  /** Also gives the model in terms of what is stored, so that nothing is computed twice. */
  private store(
    program: MeshProgram,
    isFirst: boolean,
  ): { model: Model; diffusivity: Expression; measured: Map<string, Expression> } {
    const model = this.model(new Stencils(this.grid, program), isFirst);
    const eddyPart = (viscosity: Value, n: number): Expression => multiply(n < 3 ? 0 : -2, viscosity, model.strain[n]);
    const { viscosity = 0 } = model.measures;
    const others = isFirst ? [model.diffusivity, ...Object.values(model.measures)] : [];
    const kept = others.map(() => program.workArray());
    const assignments: MeshAssignment[] = [
      ...this.stress.map((array, n): MeshAssignment => [array, subtract(model.stress[n], eddyPart(viscosity, n))]),
      ...(this.viscosity ? [[this.viscosity, viscosity] as const] : []),
      ...[...this.fluxes].flatMap(([name, arrays]) =>
        arrays.map((array, axis): MeshAssignment => [array, model.fluxes.get(name)?.[axis] ?? 0]),
      ),
      ...kept.map((array, n): MeshAssignment => [array, others[n]]),
    ];
    program.assign(...assignments.map(([array, value]): MeshAssignment => [array, this.inCells(value)]));
    const stress = this.stress.map(({ value }, n) => add(value, eddyPart(this.viscosity?.value ?? 0, n)));
    const measures = Object.fromEntries(Object.keys(model.measures).map((name, n) => [name, kept[n + 1]?.value]));
    const stored = { ...model, stress, measures };
    return {
      model: stored,
      diffusivity: kept[0]?.value,
      measured: new Map([...this.fieldsOf(stored)].slice(0, kept.length)),
    };
  }

  /** The flux of a field along an axis, at the points across which that is differenced. */
  flux(name: string, direction: number, stencils: Stencils): Expression {
    const [component, across] = [VELOCITY.findIndex((other) => other === name), toggled(locationOf(name), direction)];
    const held = this.fluxes.get(name)?.[direction] ?? this.stress[componentIndex(component, direction)];
    const moved = stencils.move(held.value, CENTRES, across);
    if (component < 0 || component === direction || !this.viscosity) return moved;
    const shear = add(
      stencils.gradient(name, direction, across),
      stencils.gradient(VELOCITY[direction], component, across),
    );
    return subtract(moved, multiply(stencils.move(this.viscosity.value, CENTRES, across), shear));
  }

  /** To be called when the fields have changed. */
  forget(): void {
    this.prepared = undefined;
  }

  /** Forms the stress of a state between steps, with fresh coefficients. The history and the next step share it. */
  prepare(): ReturnType<SubgridStress['firstStage']> {
    return (this.prepared ??= this.firstStage());
  }

  /** Forms the stress of a later stage, with the coefficients of the first. */
  form(): void {
    this.laterStage()();
  }

  /** The fastest rate at which the closure damps. */
  relaxation(): number {
    return this.prepare().peak[0];
  }

  history(): [string, number][] {
    const { names, means } = this.prepare();
    return [
      ...names.map((name, n): [string, number] => [name, means[n]]),
      ['subgrid_stress_rms', Math.sqrt(Math.max(0, means[names.length]))],
    ];
  }

  /** At the centres, in a program that is run after `prepare`. */
  fields(stencils: Stencils): Map<string, Expression> {
    return new Map([...this.fieldsOf(this.model(stencils, false))].map(([name, value]) => [name, this.inCells(value)]));
  }
}
