import { max, min } from 'd3-array';
import { valuesOf } from '../analysis/dataset';
import { type Axis, coordinates, lengthOf, spacingOf } from '../case/axes';
import { overrideCase, requireCase } from '../case/check';
import { inletLayer } from '../case/inflowKeys';
import type { Case } from '../case/schema';
import type { TurbulentLayer } from '../physics/lawOfTheWall';
import { addRescaled, outerWeight, rescaleMean } from '../solvers/inflow/recycling';
import { SyntheticTurbulence } from '../solvers/inflow/synthetic';
import { inflowSpectrum, principalStresses, syntheticModes } from '../solvers/inflow/syntheticModes';
import { readPreset } from '../store/caseFiles';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import { largest } from './planeValues';
import { blasiusNumbers, furthestFrom, laminarPlate } from './simens';

const paper = 'ferrante-elghobashi-2004';

/** The paper's auxiliary run, which is checked here but not started, with the thickness that is the paper's unit. */
function auxiliaryRun(...overrides: string[]): { settings: Case; layer: TurbulentLayer; y: Axis; z: Axis } {
  const text = overrideCase(readPreset('recycled-layer-8000').text, ['inflow.thickness=1', ...overrides]);
  const { settings } = requireCase(text, paper, { sampleFormulas: false });
  return {
    settings,
    layer: inletLayer(settings) as TurbulentLayer,
    y: settings.grid.y as Axis,
    z: settings.grid.z as Axis,
  };
}

const REALISATIONS = 200;

/** Each realisation is sampled at four times, over more than one shift of the phases. */
function syntheticStresses(): Comparison[] {
  const { settings, layer, y } = auxiliaryRun(
    'grid.y.points=32',
    'grid.z.points=25',
    'inflow.synthetic.frequencies=12',
  );
  const points = { y: coordinates(y), z: Float64Array.of(0.01, 0.04, 0.15, 0.4, 0.8) };
  const [u, v, w] = [0, 1, 2].map(() => new Float64Array(y.points * points.z.length));
  const products = { uu: [u, u], vv: [v, v], ww: [w, w], uw: [u, w] };
  const ratios = Object.values(products).map(() => new Float64Array(points.z.length));
  const targets = Array.from(points.z, layer.stresses);
  for (let seed = 1; seed <= REALISATIONS; seed++) {
    const keys = { ...settings.inflow?.synthetic, seed } as ConstructorParameters<typeof SyntheticTurbulence>[1];
    const turbulence = new SyntheticTurbulence(settings, keys, layer, [points, points, points]);
    for (const time of [0, 0.2, 0.45, 0.7]) {
      turbulence.write(
        time,
        [u, v, w].map((plane) => plane.fill(0)),
      );
      Object.entries(products).forEach(([name, [a, b]], n) =>
        a.forEach((value, at) => {
          const k = Math.floor(at / y.points);
          ratios[n][k] += (value * b[at]) / (4 * REALISATIONS * y.points * targets[k][name as keyof typeof products]);
        }),
      );
    }
  }
  return Object.keys(products).map((name, n) =>
    withinPercent(
      `${name} over its target, at the worst height`,
      furthestFrom(ratios[n], 1),
      1,
      name === 'uw' ? 10 : 5,
    ),
  );
}

function rescalingIdentity(): number {
  const { layer, z } = auxiliaryRun();
  const [heights, scaling] = [coordinates(z), { gamma: 1, thickness: 1, recycledThickness: 1 }];
  const [mean, plane] = [
    heights.map(layer.velocity),
    Float64Array.from({ length: 7 * z.points }, (_, n) => Math.sin(n * n)),
  ];
  const [newMean, newPlane] = [mean, plane].map(({ length }) => new Float64Array(length));
  rescaleMean(heights, mean, scaling, 1, newMean);
  addRescaled(heights, plane, scaling, 1, newPlane);
  return Math.max(largest(newMean.map((u, k) => u - mean[k])), largest(newPlane.map((u, n) => u - plane[n])));
}

/** Schlatter and Örlü's (2010) layer at this Reynolds number. */
const REFERENCE = { re_theta: 677.452, skin_friction: 4.777e-3, shape_factor: 1.474 };
/** The stations whose Re_theta is within this share of it are averaged. */
const NEAR = 0.02;

export const ferranteChecks: Check[] = [
  {
    paper,
    name: 'Law of the wall at Re_delta 8000',
    source: 'Ferrante and Elghobashi (2004), appendix A',
    run() {
      const { frictionVelocity, pieces } = auxiliaryRun().layer;
      const u = Float64Array.from({ length: 20_000 }, (_, n) => pieces((n + 0.5) / 20_000));
      const [displacement, momentum] = [0, 1].map(
        (power) => u.reduce((sum, value) => sum + value ** power * (1 - value), 0) / u.length,
      );
      return [
        within('friction velocity', frictionVelocity, 0.0454176, 1e-6),
        withinPercent('U+ at z+ = 100', pieces(100 / (8000 * frictionVelocity)) / frictionVelocity, 16.8603, 1),
        withinPercent('Re_theta', 8000 * momentum, 925, 1),
        withinPercent('shape factor', displacement / momentum, 1.493, 1),
      ];
    },
  },
  {
    paper,
    name: 'Grid of the auxiliary run',
    source: 'Ferrante and Elghobashi (2004), section 2.5.1',
    run() {
      const { settings, layer, y, z } = auxiliaryRun();
      const [unit, faces] = [settings.fluid.viscosity / layer.frictionVelocity, coordinates(z)];
      return [
        withinPercent('dx+', spacingOf(settings.grid.x) / unit, 14, 4),
        withinPercent('dy+', spacingOf(y) / unit, 7, 4),
        withinPercent('z+ of the first centre', faces[1] / 2 / unit, 0.58, 4),
        withinPercent('largest dz+', (faces[z.points - 1] - faces[z.points - 2]) / unit, 34, 4),
        withinPercent("the paper's step, 0.15 nu/u_tau^2", (0.15 * unit) / layer.frictionVelocity, 0.00909, 4),
      ];
    },
  },
  {
    paper,
    name: 'Spectrum and principal stresses of the synthetic inflow',
    source: 'Ferrante and Elghobashi (2004), equations 11 to 21',
    run() {
      const { settings, layer, y, z } = auxiliaryRun();
      const lengths = [(96 * 0.15 * settings.fluid.viscosity) / layer.frictionVelocity ** 2, lengthOf(y), lengthOf(z)];
      const { highest, counts, lines } = syntheticModes({
        lengths,
        points: [96, y.points, z.points - 1],
        peakWavenumber: 4,
      });
      // Each mode stands for its conjugate too. The three components together have 3/2 of this energy.
      const errors = Float64Array.from(counts, (_, k) => -inflowSpectrum(k, 4));
      for (const { frequency, spanwise, reach, amplitudes } of lines)
        amplitudes.forEach((amplitude, n) => {
          const k = Math.hypot(frequency / lengths[0], spanwise / lengths[1], (n - reach) / lengths[2]) * lengths[1];
          errors[Math.floor(k + 1e-9)] += 2 * amplitude ** 2;
        });
      const { angle, variances } = principalStresses(4, 1, -0.8);
      return [
        below('largest error of a shell sum', largest(errors), 1e-12),
        within('highest shell', highest, 66, 0),
        ...[8, 12, 10, 24].map((count, n) => within(`modes in shell ${n + 1}`, counts[n + 1], count, 0)),
        within('angle of the principal axes', angle, 0.244979, 1e-6),
        within('larger principal stress', variances[0], 4.2, 1e-6),
        within('smaller principal stress', variances[1], 0.8, 1e-6),
      ];
    },
  },
  {
    paper,
    name: 'Synthetic and rescaled planes',
    source: 'Ferrante and Elghobashi (2004), section 2.3; Lund, Wu and Squires (1998)',
    run: () => [
      ...syntheticStresses(),
      below('change by a rescaling with gamma = 1', rescalingIdentity(), 1e-14),
      within('weight W(0.1)', outerWeight(0.1), 0.043763, 1e-6),
      within('weight W(0.2)', outerWeight(0.2), 0.5, 1e-6),
    ],
  },
  {
    paper,
    name: 'Laminar plate under an open top, with upwinding',
    source: 'Blasius (1908)',
    run({ trial }) {
      const flowWith = (velocity: string, points: number): ReturnType<typeof trial> =>
        trial(
          laminarPlate('second-order'),
          'open_top.free_stream=1',
          `upwinding.velocity="${velocity}"`,
          `grid.x.points=${points}`,
        );
      const flows = [33, 65].map((points) =>
        ['tanh(0.6*z)', '0.5*tanh(0.4*z)'].map((velocity) => flowWith(velocity, points)),
      );
      const frictions = flows.map((pair) => pair.map((flow) => blasiusNumbers(flow).friction));
      const [coarse, fine] = frictions.map(([a, b]) => largest(a.map((value, i) => value / b[i] - 1)));
      return [
        withinPercent('worst Cf sqrt(Re_x)', furthestFrom(frictions[1][0], 0.664), 0.664, 2),
        below('largest divergence', flows[1][0].value('divergence_max'), 1e-11),
        below('change of Cf with another reference profile', fine, 1e-3),
        below('that change over the one with twice the spacing', fine / coarse, 0.5),
      ];
    },
  },
  {
    paper,
    name: 'Turbulent layer sustained by recycling, as an implicit large-eddy simulation',
    source: 'Schlatter and Örlü (2010)',
    long: true,
    run({ preset, progress }) {
      const statistics = preset('turbulent-boundary-layer').run(Infinity, progress).statistics();
      const reynolds = valuesOf(statistics, 're_theta');
      const stations = [...reynolds.keys()].filter((i) => Math.abs(reynolds[i] / REFERENCE.re_theta - 1) < NEAR);
      if (stations.length === 0)
        throw new Error(
          `Re_theta runs from ${min(reynolds)?.toFixed(0)} to ${max(reynolds)?.toFixed(0)}, and misses that of the reference`,
        );
      const compare = (name: keyof typeof REFERENCE, percent: number): Comparison => {
        const mean = stations.reduce((sum, i) => sum + valuesOf(statistics, name)[i], 0) / stations.length;
        return withinPercent(name.replace('_', ' '), mean, REFERENCE[name], percent);
      };
      return [compare('re_theta', 1), compare('skin_friction', 8), compare('shape_factor', 5)];
    },
  },
];
