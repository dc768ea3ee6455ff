/** The columns of the history, and the watch on the resolution. */
import { AXES, lengthOf } from '../../case/axes';
import { inletLayer } from '../../case/inflowKeys';
import { SIDES } from '../../case/walls';
import { derivative } from '../../formula/derivative';
import { abs, add, evaluate, type Expression, multiply, square, subtract } from '../../formula/expression';
import type { SparseMatrix } from '../../kernels/linear';
import { between } from '../../numerics/compactSchemes';
import { MeshProgram } from '../../numerics/mesh/program';
import { wholeBackground } from '../../physics/background';
import { VELOCITY } from '../../physics/term';
import type { BoundedAxis } from './boundedAxis';
import { CENTRE } from './staggeredAxis';
import { CENTRES, DIRECTIONS, locationOf, type StaggeredGrid, Stencils, toggled } from './staggeredGrid';

/** The skewness is that of the inner part of a turbulent layer, up to this share of its thickness. */
const SKEWNESS_HEIGHT = 0.6;
const FLUX_NAMES = [['left', 'right'], [], ['bottom', 'top']];

/** Each square is summed where it is formed, with no interpolation. */
function volumeTerms(grid: StaggeredGrid, stencils: Stencils): Map<string, Expression> {
  const { settings, mesh, axes } = grid;
  const slope = (i: number, j: number): Expression =>
    stencils.derivative(grid.array(VELOCITY[i]).value, locationOf(VELOCITY[i]), j);
  const stretching = DIRECTIONS.map((i) => slope(i, i));
  const onEdges = (combine: (a: Expression, b: Expression) => Expression): Expression =>
    add(
      ...DIRECTIONS.map((i) => {
        const j = (i + 1) % 3;
        return grid.weighted(square(combine(slope(i, j), slope(j, i))), toggled(locationOf(VELOCITY[i]), j));
      }),
    );
  const terms = new Map([
    ['speed', add(...VELOCITY.map((name) => grid.weighted(square(grid.array(name).value), locationOf(name))))],
    ['strain', add(grid.weighted(multiply(2, add(...stretching.map(square))), CENTRES), onEdges(add))],
    ['vorticity', onEdges(subtract)],
    ['divergence', grid.weighted(square(stencils.divergence()), CENTRES)],
  ]);
  if (settings.inflow && inletLayer(settings)) {
    const top = axes[2].axis.range[0] + SKEWNESS_HEIGHT * settings.inflow.thickness;
    const weights = axes[2].weights[CENTRE].map((weight, k) => (axes[2].points[CENTRE][k] <= top ? weight : 0));
    const total = 3 * axes[1].size * weights.reduce((a, b) => a + b) || 1;
    const inner = multiply(
      mesh.profile(0, axes[0].weights[CENTRE]),
      mesh.profile(
        2,
        weights.map((weight) => weight / total),
      ),
    );
    terms.set('squares', multiply(add(...stretching.map(square)), inner));
    terms.set('cubes', multiply(add(...stretching.map((rate) => multiply(square(rate), rate))), inner));
  }
  for (const name of settings.scalars.keys()) {
    terms.set(`mean:${name}`, grid.weighted(grid.array(name).value, CENTRES));
    terms.set(`square:${name}`, grid.weighted(square(grid.array(name).value), CENTRES));
  }
  return terms;
}

/** A column that is a factor times the mean, over a boundary, of a row of weights times the values across it; plus a constant. */
type BoundaryColumn = [
  name: string,
  field: string,
  axis: BoundedAxis,
  row: SparseMatrix[number],
  factor: number,
  offset: number,
];

function boundaryColumns(grid: StaggeredGrid): BoundaryColumn[] {
  const {
    settings,
    axes: [x, , z],
  } = grid;
  const ends = [x, z].flatMap((axis) => [0, 1].map((side) => ({ axis, side, other: axis === x ? z : x })));
  const middle = Object.fromEntries(
    AXES.map((name) => [name, (settings.grid[name]?.range ?? [0]).reduce((a, b) => a + b) / 2]),
  );
  return [
    ...ends.map(({ axis, side, other }): BoundaryColumn => {
      const name = `flow_${SIDES[axis === x ? 'x' : 'z'][side]}`;
      return [name, VELOCITY[axis.direction], axis, [[side * axis.cells, 1]], lengthOf(other.axis), 0];
    }),
    ...[0, 1].map((side): BoundaryColumn => [
      `wall_stress_${FLUX_NAMES[2][side]}`,
      'u',
      z,
      z.slopeWeights(CENTRE, side),
      (side ? -1 : 1) * settings.fluid.viscosity,
      0,
    ]),
    ...[...settings.scalars].flatMap(([name, scalar]) =>
      ends.map(({ axis, side }): BoundaryColumn => {
        const [across, factor] = [AXES[axis.direction], -grid.diffusivities(name)[axis.direction]];
        const background = evaluate(derivative(wholeBackground(scalar), across), {
          ...middle,
          [across]: axis.axis.range[side],
        });
        return [
          `${name}_flux_${FLUX_NAMES[axis.direction][side]}`,
          name,
          axis,
          axis.slopeWeights(CENTRE, side),
          factor,
          factor * background,
        ];
      }),
    ),
  ];
}

function boundaryMeans(grid: StaggeredGrid, columns: readonly BoundaryColumn[]): [string, number][] {
  const {
    mesh,
    axes: [x, y, z],
  } = grid;
  const sums = Float64Array.from(columns, ([, field, axis, row]) => {
    const [array, [[end]]] = [grid.array(field), row];
    const [weights, stride] = [
      (axis === x ? z : x).weights[locationOf(field)[axis === x ? 2 : 0]],
      array.strides[axis.direction],
    ];
    let sum = 0;
    mesh.forSlice(array, axis.direction, end, (at, n) => {
      const weight = weights[axis === x ? Math.floor(n / y.size) : n % x.size];
      if (weight) for (const entry of row) sum += weight * entry[1] * array.values[at + (entry[0] - end) * stride];
    });
    return sum / y.size;
  });
  mesh.world.reduce(sums, 'sum');
  return columns.map(([name, , , , factor, offset], n) => [name, factor * sums[n] + offset]);
}

export function historyReader(grid: StaggeredGrid): () => Map<string, number> {
  const { settings, mesh } = grid;
  const columns = boundaryColumns(grid);
  const run = MeshProgram.compile(mesh, (program) => {
    const stencils = new Stencils(grid, program);
    const terms = volumeTerms(grid, stencils);
    const inCells = [0, 2].map((direction) =>
      mesh.profile(direction, grid.axes[direction].weights[CENTRE].map(Math.sign)),
    );
    const peak = program.reduce('maximum', [multiply(abs(stencils.divergence()), ...inCells)]);
    return { names: [...terms.keys()], sums: program.reduce('sum', [...terms.values()]), peak };
  });
  return () => {
    const { names, sums, peak } = run();
    const mean = (name: string): number => sums[names.indexOf(name)];
    const row = new Map([
      ['kinetic_energy', mean('speed') / 2],
      ['dissipation', settings.fluid.viscosity * mean('strain')],
      ['divergence', Math.sqrt(mean('divergence'))],
      ['divergence_max', peak[0]],
      ['enstrophy', mean('vorticity') / 2],
      ...boundaryMeans(grid, columns),
    ]);
    if (names.includes('cubes')) row.set('derivative_skewness', mean('cubes') / mean('squares') ** 1.5 || 0);
    for (const name of settings.scalars.keys()) {
      row.set(`${name}_mean`, mean(`mean:${name}`));
      row.set(`${name}_variance`, Math.max(0, mean(`square:${name}`) - mean(`mean:${name}`) ** 2));
    }
    return row;
  };
}

/**
 * A field is too rough along an axis if its differences lie mostly in waves under four cells long, and its zigzag is
 * more than this share of its r.m.s.
 */
const ZIGZAG = 0.02;

export function resolutionCheck(grid: StaggeredGrid): () => Map<string, string> {
  const { mesh, axes, settings } = grid;
  const groups: [string, readonly string[]][] = [
    ['the velocity', VELOCITY],
    ...[...settings.scalars.keys()].map((name): [string, string[]] => [name, [name]]),
  ];
  const tests = groups.flatMap(([label, names]) =>
    DIRECTIONS.filter((direction) => axes[direction].size > 1).map((direction) => ({ label, names, direction })),
  );
  const inner = [0, 2].map((direction) =>
    mesh.profile(
      direction,
      between(0, axes[direction].size - 4).map((n) => Number(n >= 2)),
    ),
  );
  const run = MeshProgram.compile(mesh, (program) =>
    tests.map(({ names, direction }) =>
      program.reduce(
        'sum',
        [
          [0, 1, 0],
          [0, -0.5, 0.5],
          [0.25, -0.5, 0.25],
        ].map((weights) =>
          multiply(
            add(...names.map((name) => square(program.stencil(grid.array(name).value, direction, -1, weights)))),
            ...inner,
          ),
        ),
      ),
    ),
  );
  return () => {
    const found = run().flatMap(([whole, differences, zigzag], n): [string, string][] => {
      if (!(zigzag > differences / 2 && zigzag > ZIGZAG ** 2 * whole)) return [];
      const [{ label }, name] = [tests[n], AXES[tests[n].direction]];
      return [[name, `Along ${name}, ${label} zigzags from point to point: raise grid.${name}.points.`]];
    });
    return new Map(found);
  };
}
