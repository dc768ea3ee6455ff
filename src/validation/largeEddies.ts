/** Large-eddy simulations between walls, which take minutes each. */
import { type Dataset, valuesOf } from '../analysis/dataset';
import { below, type Check, type Comparison, within, withinPercent } from './check';
import { largest } from './planeValues';

const nearest = (z: Float64Array, height: number): number =>
  z.reduce((best, at, j) => (Math.abs(at - height) < Math.abs(z[best] - height) ? j : best), 0);
const isTrue = (name: string, condition: boolean): Comparison => within(name, Number(condition), 1, 0);

function stressError(statistics: Dataset, exact: (z: number) => number): number {
  const z = valuesOf(statistics, 'z');
  return largest(valuesOf(statistics, 'total_stress').map((stress, j) => stress - exact(z[j])));
}

const channel = (paper: string, model: string): Check => ({
  paper,
  name: `Channel LES at Re_tau 180, ${model}`,
  source: 'Moser, Kim and Mansour (1999); momentum balance',
  long: true,
  run({ preset, progress }) {
    const statistics = preset('channel-les-180', `les.model=${model}`).run(Infinity, progress).statistics();
    return [
      withinPercent('bulk velocity', statistics.attributes.bulk_velocity as number, 15.68, 7),
      below(
        'departure of the total stress from -z',
        stressError(statistics, (z) => -z),
        0.05,
      ),
    ];
  },
});

export const largeEddyChecks: Check[] = [
  channel('garg-1997', 'dynamic'),
  channel('voelkl-2000', 'stretched-vortex'),
  {
    paper: 'garg-1997',
    name: 'Stratified channel LES at Ri_tau 18 (G6)',
    source: 'Garg, Ferziger and Monismith (1997): it stays turbulent, with no pile-up',
    long: true,
    run({ preset, progress }) {
      const run = preset('stratified-channel-les').run(Infinity, progress);
      const statistics = run.statistics();
      const spectra = valuesOf(statistics, 'w_spectrum_x');
      const decades = [spectra.subarray(0, spectra.length / 2), spectra.subarray(spectra.length / 2)].map((spectrum) =>
        Math.log10(largest(spectrum) / spectrum[spectrum.length - 1]),
      );
      // A flow that relaminarises loses its Reynolds stress at once, and its wall stress falls by half before it speeds up.
      return [
        within('peak Reynolds shear stress', largest(valuesOf(statistics, 'uw')), 0.65, 0.15),
        withinPercent('Re_tau at the end', run.value('re_tau'), 180, 10),
        ...decades.map((fall, i) =>
          isTrue(`the spectrum of w falls a decade or more at z+ = ${i ? 144 : 37}`, fall > 1),
        ),
      ];
    },
  },
  {
    paper: 'langmuir-les',
    name: 'Langmuir turbulence (L6) on 24 x 48 x 65',
    source: 'momentum balance; The LES Code: cells as deep as the water, and no shear at mid-depth',
    long: true,
    run({ preset, progress }) {
      // The current takes some 13 time units to answer the bed, so a long run counts for more than a fine grid.
      const run = preset('langmuir-turbulence', 'grid.x.points=24', 'grid.y.points=48', 'grid.z.points=65').run(
        Infinity,
        progress,
      );
      const statistics = run.statistics();
      const [z, mean] = ['z', 'u_mean'].map((name) => valuesOf(statistics, name));
      // The cells are what is left of w after a mean along the wind.
      const [w, { x, y }] = [run.field('w'), run.settings.grid];
      const [columns, rows] = [x?.points ?? 1, y?.points ?? 1];
      const cells = (height: number): Float64Array =>
        Float64Array.from({ length: rows }, (_, row) => {
          const first = (nearest(z, height) * rows + row) * columns;
          return w.subarray(first, first + columns).reduce((sum, value) => sum + value / columns, 0);
        });
      const product = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, n) => sum + value * b[n], 0);
      const [low, middle, high] = [0.4, 1, 1.6].map(cells);
      return [
        below(
          'departure of the total stress from 1',
          stressError(statistics, () => 1),
          0.05,
        ),
        within(
          'correlation of the cells at 20% and 80% of the depth',
          product(low, high) / Math.sqrt(product(low, low) * product(high, high)),
          1,
          0.5,
        ),
        within(
          'their share of the variance of w at mid-depth',
          product(middle, middle) / rows / valuesOf(statistics, 'ww')[nearest(z, 1)],
          1,
          0.5,
        ),
        below('shear at mid-depth', (mean[nearest(z, 1.25)] - mean[nearest(z, 0.75)]) / 0.5, 1),
      ];
    },
  },
];
