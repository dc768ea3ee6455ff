/** The columns of an enclosure's history. Means are over the volume, or over the area of a wall. */
import type { Matrix } from 'ml-matrix';
import { AXES, type AxisName, lengthOf } from '../../case/axes';
import { diffusivitiesOf, endConditions, hasStreamfunction, isProjected } from '../../case/enclosureGrid';
import { derivative } from '../../formula/derivative';
import {
  add,
  constant,
  evaluate,
  type Expression,
  multiply,
  negate,
  select,
  square,
  substitute,
  type Value,
} from '../../formula/expression';
import { interpolationFrom } from '../../numerics/tensor/axisOperators';
import { appliedAlong } from '../../numerics/tensor/matrices';
import { wholeBackground } from '../../physics/background';
import { eddyDiffusivityOf } from '../../physics/eddyDiffusivity';
import { isCurved } from '../../physics/geometry';
import { VELOCITY } from '../../physics/term';
import { curlOfGradient } from './calculus';
import type { CornerFlow } from './cornerFlow';
import { NODES } from './mesh';
import { type Output, streamfunction } from './output';

const WALL_NAMES = new Map([
  [2, ['bottom', 'top']],
  [0, ['left', 'right']],
]);
const sumOfSquares = (parts: readonly Expression[]): Expression => add(...parts.map(square));

function probeReader(output: Output, corners: CornerFlow | undefined): (time: number) => [string, number][] {
  const { settings } = output.mesh;
  const fields = [...VELOCITY, ...settings.scalars.keys()];
  const probes = [...settings.probes].map(([name, position]) => {
    const along = (axis: AxisName, i: number): Matrix | undefined =>
      settings.grid[axis] && interpolationFrom(settings.grid[axis], [position[i]]);
    const ofCorners = fields.map((field) =>
      substitute(corners?.fields.get(field) ?? constant(0), { x: position[0], z: position[2] }),
    );
    return { name, weights: AXES.map(along), ofCorners };
  });
  return (time) => {
    if (probes.length === 0) return [];
    const samples = fields.map((field, f) => {
      const values = output.field(field, time, corners ? 'smooth' : 'with corners');
      return probes.map(
        ({ weights, ofCorners }) =>
          appliedAlong(weights, values, output.counts)[0] + evaluate(ofCorners[f], { t: time }),
      );
    });
    return probes.flatMap(({ name }, p) =>
      fields.map((field, f): [string, number] => [`${name}:${field}`, samples[f][p]]),
    );
  };
}

export function historyReader(output: Output, isBeforeJumps: boolean): (time: number) => Map<string, number> {
  const { mesh, unknowns } = output;
  const { settings } = mesh;
  const flow = output.newFlow(isBeforeJumps);
  const { calculus } = flow;
  const totals: ['sum' | 'maximum', Value][] = [];
  let results: (() => number)[] = [];
  const total = (kind: 'sum' | 'maximum', value: Value): (() => number) => {
    const index = totals.push([kind, value]) - 1;
    return () => results[index]();
  };
  const volume = mesh.meanWeights(NODES);
  const mean = (value: Value, weights = volume): (() => number) =>
    total('sum', select(weights, multiply(weights, value), 0));

  const gradient = flow.velocityGradient();
  const strain = gradient.flatMap((row, i) => row.map((entry, j) => multiply(0.5, add(entry, gradient[j][i]))));
  const viscosity = flow.formula(add(settings.fluid.viscosity, eddyDiffusivityOf(settings, 'u')));
  // Continuity is imposed away from the walls, by the operator of the projection.
  const divergence = isProjected(settings)
    ? mean(
        square(calculus.divergence(VELOCITY.map((name) => flow.own(name).value))),
        mesh.meanWeights(mesh.centres, unknowns.pressureSolver?.interiorFormula),
      )
    : mean(square(add(...gradient.map((row, i) => row[i]))));
  const columns = new Map([
    ['kinetic_energy', mean(multiply(0.5, sumOfSquares(VELOCITY.map(flow.field))))],
    ['dissipation', mean(multiply(2, viscosity, sumOfSquares(strain)))],
    ['divergence', () => Math.sqrt(divergence())],
    ['enstrophy', mean(multiply(0.5, sumOfSquares(curlOfGradient(gradient))))],
  ]);
  if (hasStreamfunction(settings)) {
    const [psi, everywhere] = [streamfunction(flow), mesh.byIndex(NODES, () => 1)];
    const least = total('maximum', select(everywhere, negate(psi), 0));
    columns
      .set('streamfunction_min', () => 0 - least())
      .set('streamfunction_max', total('maximum', select(everywhere, psi, 0)));
  }

  const walls = [...WALL_NAMES].flatMap(([axis, names]) => {
    const along = mesh.axes[axis]?.axis;
    if (!along || along.basis === 'fourier') return [];
    return [
      {
        axis,
        names,
        length: lengthOf(along),
        weights: [0, 1].map((side) => mesh.meanWeights(NODES, mesh.atEnd(axis, side), axis)),
      },
    ];
  });
  for (const [name, scalar] of settings.scalars) {
    const [value, background] = [flow.field(name), wholeBackground(scalar)];
    const [average, squared] = [mean(value), mean(square(value))];
    columns.set(`${name}_mean`, average).set(`${name}_variance`, () => Math.max(0, squared() - average() ** 2));
    const slopes = walls.map(({ axis }) =>
      add(flow.gradient(name)[axis], flow.formula(derivative(background, AXES[axis]))),
    );
    walls.forEach(({ axis, names, weights }, i) => {
      const diffusivity = add(
        diffusivitiesOf(settings, name)[axis],
        axis === 2 ? eddyDiffusivityOf(settings, name) : 0,
      );
      const flux = negate(multiply(flow.formula(diffusivity), slopes[i]));
      names.forEach((wall, side) => columns.set(`${name}_flux_${wall}`, mean(flux, weights[side])));
    });
    // The mean flux over that of conduction, between the one pair of flat walls whose values are given.
    const held = walls.filter(
      ({ axis }) => endConditions(settings, name, AXES[axis]).filter((end) => end?.gradientWeight === 0).length === 2,
    );
    if (held.length !== 1 || isCurved(settings.grid.geometry)) continue;
    const { weights, length } = held[0];
    const [ends, atEnds] = [add(value, flow.formula(background)), slopes[walls.indexOf(held[0])]].map((part) =>
      weights.map((wall) => mean(part, wall)),
    );
    columns.set(`${name}_nusselt`, () => {
      const rise = ends[1]() - ends[0]();
      return Math.abs(rise) > 1e-10 * Math.sqrt(squared()) ? ((atEnds[0]() + atEnds[1]()) * length) / (2 * rise) : 0;
    });
  }
  // A program has room for a limited number of arrays.
  for (let first = 0; first < totals.length; first += 32)
    results = [...results, ...calculus.program.assign([], totals.slice(first, first + 32))];
  const probes = probeReader(output, flow.corners);

  return (time) => {
    output.setTime(time);
    calculus.program.run();
    const row = new Map<string, number>();
    for (const [name, read] of columns) row.set(name, read());
    for (const [name, value] of probes(time)) row.set(name, value);
    return row;
  };
}
