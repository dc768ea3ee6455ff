/** The closures: their kernels, a second calculation of each, and the decay of grid turbulence. */
import { valuesOf } from '../analysis/dataset';
import { evaluate } from '../formula/expression';
import { localBalance } from '../physics/closures/stretchedVortex';
import { approximateIntegral, exactIntegral } from '../physics/closures/structureIntegral';
import { COMPONENTS } from '../physics/closures/tensor';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import { plainDynamic, PlainFlow, plainSmagorinsky, plainStretchedVortex, type PlainSubgrid } from './plainClosures';
import { largest } from './planeValues';
import type { Trial } from './trial';

interface Model {
  readonly paper: string;
  readonly name: string;
  readonly keys: readonly string[];
  readonly plain: (flow: PlainFlow) => PlainSubgrid;
  /** Of the comparison with the plain calculation, relative to the largest stress. */
  readonly tolerance?: number;
}

const vortex = (name: string, ...keys: string[]): Model => ({
  paper: 'voelkl-2000',
  name: `stretched vortex, ${name}`,
  keys: ['les.model=stretched-vortex', ...keys],
  plain: plainStretchedVortex,
});

const MODELS: readonly Model[] = [
  { paper: 'garg-1997', name: 'Smagorinsky', keys: ['les.model=smagorinsky'], plain: plainSmagorinsky },
  { paper: 'garg-1997', name: 'dynamic', keys: ['les.model=dynamic'], plain: plainDynamic },
  {
    paper: 'langmuir-les',
    name: 'dynamic mixed',
    keys: ['les.model=dynamic-mixed'],
    plain: (flow) => plainDynamic(flow, true),
  },
  vortex('e3'),
  vortex('e2+e3', 'les.alignment="e2+e3"'),
  vortex('J = 1', 'les.spectrum_cutoff=1'),
  { ...vortex('exact Q', 'les.structure_integral=exact'), tolerance: 1e-4 },
  { paper: 'chung-pullin-2010', name: 'spiral vortex', keys: ['les.model=spiral-vortex'], plain: plainStretchedVortex },
];

const CUBE = `
  fluid.viscosity = 0.004
  scalars.T.diffusivity = 0.005
  time = { end = 0.02, step = 0.002 }
  les.saved_fields = "all"
  [grid]
  x = { points = 16 }
  y = { points = 16, range = [0, 4] }
  z = { points = 16, range = [0, 5] }`;
const SEEDED = [
  'start.broadband={ spectrum = "1/(1 + k^2)", peak_energy = 1, seed = 7 }',
  'initial={ u = "z*(5 - z)/4", T = "sin(x + 2*pi*z/5)*cos(pi*y) + cos(3*x)" }',
  'energy_budget={}',
  // A last, tiny step, over which a dynamic coefficient does not change.
  'output.fields_every=0.02',
  'time.end=0.020001',
];
const GRIDS = { box: [], layer: ['grid.z.basis=chebyshev'] };

function disagreement(trial: Trial, { plain }: Model): number {
  const flow = new PlainFlow(trial);
  const { stress, flux } = plain(flow);
  const groups = [
    COMPONENTS.map(({ i, j, name }) => [`subgrid_${name}`, stress[3 * i + j]] as const),
    ['x', 'y', 'z'].map((axis, i) => [`subgrid_T_flux_${axis}`, flux[i]] as const),
    [['subgrid_dissipation', flow.dot(stress, flow.strain).map((work) => -work)] as const],
  ];
  const errors = groups.flatMap((group) => {
    const expected = group.map(([, values]) => values.map((value, n) => (flow.isOnWall(n) ? 0 : value)));
    const size = Math.max(...expected.map(largest));
    return group.map(([name], c) => largest(trial.field(name).map((value, n) => value - expected[c][n])) / size);
  });
  return Math.max(...errors);
}

const secondCalculation = (model: Model): Check => ({
  paper: model.paper,
  name: `Closure, ${model.name}`,
  source: 'plain loops over a seeded 16^3 field; the energy balance',
  run({ trial }) {
    return Object.entries(GRIDS).flatMap(([place, grid]): Comparison[] => {
      const turbulent = trial(CUBE, ...model.keys, ...grid, ...SEEDED).run();
      const calm = ['{}', '{ u = 3, v = -0.7, T = 2 }'].map((initial) => {
        const walls = grid.length ? ['z_min', 'z_max'].map((wall) => `boundaries.${wall}.velocity=free-slip`) : [];
        const still = trial(CUBE, ...model.keys, ...grid, ...walls, `initial=${initial}`).run(0.004);
        const fields = ['subgrid_uu', 'subgrid_uw', 'subgrid_T_flux_z'].map((name) => largest(still.field(name)));
        return Math.max(...fields, Math.abs(still.value('subgrid_dissipation')));
      });
      const residual = turbulent.value('kinetic_residual') / turbulent.value('subgrid_dissipation');
      return [
        below(`${place}: stress, flux and dissipation`, disagreement(turbulent, model), model.tolerance ?? 1e-7),
        below(`${place}: stress in still and in uniform flow`, Math.max(...calm), 1e-12),
        ...(grid.length ? [] : [below('energy lost other than as reported, over the subgrid loss', residual, 1e-3)]),
      ];
    });
  },
});

/** The energy of shells 1 to 15, and the slope of the spectrum over the last third of them. */
function resolvedSpectrum(trial: Trial): { energy: number; slope: number } {
  const spectrum = valuesOf(
    trial.simulation.solver.curves(trial.time).spectra ?? trial.statistics(),
    'energy_spectrum',
  );
  const band = (from: number, to: number): number => spectrum.subarray(from, to + 1).reduce((a, b) => a + b);
  return { energy: band(1, 15), slope: Math.log(band(13, 15) / band(9, 11)) / Math.log(14 / 10) };
}

/** The second and third stations. */
const MEASURED = [
  { time: 0.8697, energy: 0.219 },
  { time: 2.0034, energy: 0.117 },
];

function decay(run: Trial): { energy: number; slope: number }[] {
  return MEASURED.map(({ time }) => resolvedSpectrum(run.run(time - 1e-9)));
}
const DECAY_KEYS = ['output.fields_every=0.8697', 'time.end=2.0034'];

const gridTurbulence = ({ paper, name, keys }: Model): Check => ({
  paper,
  name: `Decay of grid turbulence on 32^3, ${name}`,
  source: 'Comte-Bellot and Corrsin (1971)',
  run: ({ preset }) =>
    decay(preset('decaying-turbulence', ...DECAY_KEYS, ...keys)).flatMap(({ energy, slope }, station) => [
      withinPercent(`resolved energy at t = ${MEASURED[station].time}`, energy, MEASURED[station].energy, 25),
      // The measured slope there is -1.2. A spectrum that piles up flattens, and then rises.
      within(`slope at the cut-off at t = ${MEASURED[station].time}, to be below -0.7`, slope, -2.7, 2),
    ]),
});

const ASPECTS = [1, 2, 5, 10, 20, 50];
const PRINTED_Q = [
  ['exact', exactIntegral, 0.5, [3.37, 8.62, 19.38, 33.34, 55.49, 105.92]],
  ['approximate', approximateIntegral, 0.5, [2.71, 7.19, 19.26, 34.54, 57.78, 109.17]],
  ['exact', exactIntegral, 1, [2.27, 6.01, 14.45, 25.45, 42.93, 82.76]],
  ['approximate', approximateIntegral, 1, [1.94, 5.42, 15.46, 28.47, 48.25, 91.75]],
] as const;

const VORTEX = `
  grid = { x = { points = 16 }, y = { points = 16 }, z = { points = 16 } }
  fluid.viscosity = 0.01
  initial = { u = "sin(x)*cos(z)", w = "-cos(x)*sin(z)" }
  les.model = "stretched-vortex"
  time.end = 0`;

export const closureChecks: Check[] = [
  {
    paper: 'voelkl-2000',
    name: 'The structure integral Q (A)',
    source: 'Voelkl (2000), appendix B',
    run: () =>
      PRINTED_Q.flatMap(([kind, integral, sigma, printed]) =>
        ASPECTS.map((d, i) =>
          within(`${kind}, sigma = ${sigma}, d = ${d}`, evaluate(integral((at) => at(d), sigma)), printed[i], 0.011),
        ),
      ),
  },
  {
    paper: 'voelkl-2000',
    name: 'Kernels of the stretched vortex (B)',
    source: 'exact',
    run({ trial }) {
      const atOrigin = Object.entries({ approximate: 0.28279, exact: 0.241544 }).flatMap(([kind, energy]) => {
        const vortices = trial(VORTEX, `les.structure_integral=${kind}`);
        return Object.entries({ uu: 0, vv: energy, ww: energy, uw: 0 }).map(([name, expected]) =>
          within(
            `${kind} Q: stress ${name}`,
            vortices.field(`subgrid_${name}`)[0] / Math.sin(Math.PI / 8) ** 2,
            expected,
            1e-5,
          ),
        );
      });
      const backscatter = ['e3', 'e2+e3'].map((alignment) =>
        trial(VORTEX, 'start.noise.amplitude=1', `les.alignment="${alignment}"`)
          .field('subgrid_dissipation')
          .reduce((least, value) => Math.min(least, value), 0),
      );
      return [
        ...atOrigin,
        below('energy in a parallel flow', trial(VORTEX, 'initial={ u = "sin(z)" }').value('subgrid_energy'), 1e-20),
        below('backscatter in a random field', Math.min(...backscatter), 1e-14),
        within('root X of the local balance', evaluate(localBalance(10, -5, 1).root) ** -1.5, 0.50398, 1e-5),
      ];
    },
  },
  ...MODELS.map(secondCalculation),
  ...MODELS.map(gridTurbulence),
  {
    paper: 'voelkl-2000',
    name: 'Decay of grid turbulence on 32^3, no model',
    source: 'Comte-Bellot and Corrsin (1971), which it must miss',
    run: ({ preset }) =>
      decay(preset('decaying-turbulence', ...DECAY_KEYS, 'les.model=none')).flatMap(({ energy, slope }, station) => {
        const measured = MEASURED[station];
        return [
          within(`energy at t = ${measured.time} is over 25% high`, Number(energy > 1.25 * measured.energy), 1, 0),
          within(`energy piles up at t = ${measured.time}`, Number(slope > 0), 1, 0),
        ];
      }),
  },
];
