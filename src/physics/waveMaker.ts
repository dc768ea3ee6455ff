import { type Expression, multiply } from '../formula/expression';
import { formula, optional, table, type ValueOf } from '../schema/keys';
import type { StratifiedCase } from './background';
import { dispersionOf, thicknessOf, waveFields, waveKeys, waveProblems } from './internalWave';
import { defineTerm } from './term';

/** A wave that takes more periods than this to leave its window piles up in it instead. */
const MOST_PERIODS_TO_LEAVE = 1e4;

const key = table(
  {
    label: 'Wave maker',
    help: 'Emits a steady train of internal waves to one side, by forcing every field in the pattern of the wave.',
    equation: String.raw`F_w = \frac{W\,|c_{gz}|}{\sqrt{\pi}\,d}\,e^{-(z - z_0)^2/d^2}\cos(kx + mz - \omega t)`,
    example: { amplitude: 0.01, horizontal_wavenumber: 1, vertical_wavenumber: 6, height: 0 },
  },
  {
    amplitude: formula(
      { label: 'Amplitude W', help: 'Of w in the waves that leave. A formula of t can ramp it up.', unit: 'L/T' },
      ['t'],
    ),
    ...waveKeys,
  },
);

type Maker = ValueOf<typeof key>;
type MakerCase = StratifiedCase & { readonly wave_maker: Maker | undefined };

/** The A of Slinn and Riley (1998). A wave that crosses the window at c_gz gathers A sqrt(pi) d/|c_gz|. */
export const forceAmplitude = (maker: Maker, settings: StratifiedCase): Expression =>
  multiply(
    maker.amplitude,
    Math.abs(dispersionOf(maker, settings).groupVelocity) / (Math.sqrt(Math.PI) * thicknessOf(maker)),
  );

export const waveMaker = defineTerm({
  keys: { top: { wave_maker: optional(key) } },
  *problems(settings: MakerCase) {
    const { wave_maker: maker } = settings;
    if (!maker) return;
    const problems = [...waveProblems(maker, settings, ['wave_maker'])];
    if (problems.length) return yield* problems;
    const { frequency, groupVelocity } = dispersionOf(maker, settings);
    if (frequency * thicknessOf(maker) > 2 * Math.PI * MOST_PERIODS_TO_LEAVE * Math.abs(groupVelocity)) {
      const message =
        'The energy of this wave does not move along z, so it cannot leave the maker. Change the wavenumbers.';
      yield { path: ['wave_maker', 'vertical_wavenumber'], message };
    }
  },
  apply(settings: MakerCase, flow, equations) {
    const { wave_maker: maker } = settings;
    if (!maker) return;
    for (const [field, force] of waveFields(maker, forceAmplitude(maker, settings), settings))
      equations.addSource(field, flow.formula(force));
  },
});
