import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readyPlots, tableOf } from '../../src/analysis/curves/columns';
import { valuesOf } from '../../src/analysis/dataset';
import { momentKey, plateMoments, plateStatistics } from '../../src/analysis/plateStatistics';
import { waveMoments } from '../../src/analysis/plateWaves';
import { RunningAverages } from '../../src/analysis/runningAverages';
import { derivative } from '../../src/formula/derivative';
import { add, constant, evaluate, multiply } from '../../src/formula/expression';
import { spline } from '../../src/formula/piecewise';
import { planeSampler } from '../../src/formula/sample';
import { laminarLayer } from '../../src/physics/plate/baseFlow';
import { similarity } from '../../src/physics/plate/similarity';

const viscosity = 1e-3;
const grid = {
  x: { basis: 'fourier', points: 8, range: [50, 250] },
  y: undefined,
  z: { basis: 'chebyshev', points: 9, range: [2, 14] },
};
const layerWith = (keys) =>
  laminarLayer(
    {
      displacement_thickness: 1,
      free_stream_velocity: constant(1),
      exponent: 0,
      spanwise_velocity: 0,
      growth: 'spatial',
      reference_speed: 0,
      top: 'asymptotic',
      ...keys,
    },
    { grid, fluid: { viscosity } },
  );

test("stagnation flow has Hiemenz's wall shear, and Cooke's cross-flow", () => {
  const { wallShear, displacement, g } = similarity(1);
  expect([wallShear, displacement, g.slope(0).at(0, 0)]).toEqual(
    [1.232588, 0.6479, 0.570465].map((value) => expect.closeTo(value, 5)),
  );
});

test.for([-0.0904, 0, 0.34, 4])('with exponent %d the layer solves the boundary-layer equations', (exponent) => {
  const { velocity, freeStream } = layerWith({ exponent, spanwise_velocity: 0.7, free_stream_velocity: constant(1.3) });
  const [u, v, w] = velocity;
  const balance = (field) =>
    add(
      multiply(u, derivative(field, 'x')),
      multiply(w, derivative(field, 'z')),
      multiply(-viscosity, derivative(derivative(field, 'z'), 'z')),
    );
  const pressure = multiply(-1, freeStream, derivative(freeStream, 'x'));
  for (const z of [2, 2.3, 3.7, 6, 30]) {
    for (const residual of [add(balance(u), pressure), balance(v), add(derivative(u, 'x'), derivative(w, 'z'))])
      expect(evaluate(residual, { x: 120, z })).toBeCloseTo(0, 12);
  }
  expect(velocity.slice(0, 2).map((part) => evaluate(part, { x: 50, z: 60 }))).toEqual([1.3, 0.7]);
});

test('a spline passes through its table with a continuous slope and curvature', () => {
  const rows = fc.array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: -9, max: 9 })), { minLength: 2 });
  fc.assert(
    fc.property(rows, (table) => {
      let x = 0;
      const points = table.map(([width]) => (x += width));
      const curve = spline(
        points,
        table.map(([, value]) => value),
      );
      points.forEach((point, i) => {
        expect(curve.at(point, 0)).toBe(table[i][1]);
        for (const part of [curve, curve.slope(0), curve.slope(0).slope(0)])
          expect(part.at(point - 1e-9, 0)).toBeCloseTo(part.at(point, 0), 5);
      });
    }),
    { seed: 9 },
  );
});

test.for([0, 0.5])('statistics on points %d of a cell off the wall give the integrals and a wave', (offset) => {
  const x = Float64Array.from({ length: 100 }, (_, i) => 50 + 2 * i);
  const z = Float64Array.from({ length: offset ? 80 : 81 }, (_, j) => 2 + 12 * ((j + offset) / 80) ** 1.5);
  const { velocity, leadingEdge } = layerWith({});
  const sample = planeSampler(velocity[0], { x, y: Float64Array.of(0), z });
  const laminar = Float64Array.from([...z.keys()].flatMap((j) => [...sample(j)]));
  const averages = new RunningAverages();
  for (const time of [0, 7, 15, 31, 40]) {
    const u = laminar.map((value, n) => {
      const [along, up] = [x[n % x.length], z[Math.floor(n / x.length)] - 2];
      return value + 1e-6 * up * Math.exp(0.01 * along - up) * Math.cos(0.3 * along - 0.1 * time);
    });
    const moments = plateMoments([]).map((fields) => [
      momentKey(...fields),
      u.map((value) => fields.reduce((product, field) => product * (field === 'u' ? value : 0), 1)),
    ]);
    averages.add(new Map([...moments, ...waveMoments([0.1], time, u)] as [string, Float64Array][]), time, 1);
  }
  const plate = { x, z, range: [2, 14], viscosity, scalars: [], means: averages.means, hasFreeStream: true };
  const statistics = plateStatistics({ ...plate, frequencies: [0.1], useful: [50, 200], stations: [80, 161.2] });
  const at = (name) => valuesOf(statistics, name)[40];
  const root = Math.sqrt((x[40] - leadingEdge) / viscosity);
  expect(at('skin_friction') * root).toBeCloseTo(0.6641, 3);
  expect(at('shape_factor')).toBeCloseTo(2.5911, 3);
  expect(at('re_theta') / root).toBeCloseTo(0.6641, 3);
  expect(at('thickness_99') / viscosity / root).toBeCloseTo(4.91, 2);
  expect([at('wave_wavenumber_1'), at('wave_growth_rate_1')]).toEqual([0.3, 0.01].map((k) => expect.closeTo(k, 7)));
  expect(valuesOf(statistics, 'shape_factor')[90]).toBeNaN();
  expect([...valuesOf(statistics, 'station')]).toEqual([80, 162]);
  expect(valuesOf(statistics, 'u_mean_plus_2')[2]).toBeCloseTo(valuesOf(statistics, 'z_plus_2')[2], 4);
  const plot = readyPlots(tableOf(statistics).columns).find(({ title }) => title === 'Mean u, wall units');
  expect(plot?.ys.map(({ against }) => against)).toEqual(['z_plus_1', 'z_plus_2']);
});
