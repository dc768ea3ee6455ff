/** SIMSON's disturbances (Lundbladh et al. 1999, equations 99 to 112). Its z is our -y. */
import { derivative } from '../../../formula/derivative';
import { evaluate, variable } from '../../../formula/expression';
import { parseFormula, scopeOf } from '../../../formula/parse';
import { type CaseDraft, type ConversionStep, sumOf, term, tidy, turned } from '../caseDraft';
import { isChannel } from './header';
import { type SimsonInput, valueIn } from './input';
import type { ListReader } from './listReader';

type Step = ConversionStep<SimsonInput>;

/** The later release gives the peak of w, which is this share of the stream function's factor over the spanwise scale. */
const PEAK_OF_PAIR = Math.SQRT1_2 * 1.5 ** 1.5 * Math.exp(-2);
const ENERGY_POINTS = 2000;

const valuesOf = (file: ListReader | undefined, switchName: string, names: string): number[] =>
  names.split(' ').map((name) => valueIn(file, `${switchName} ${name}`));
const rangeOf = (draft: CaseDraft, axis: string): number[] => (draft.get(`grid.${axis}.range`) as number[]) ?? [0, 0];
const plateau = (at: string, [start, end, rise, fall]: readonly number[]): string =>
  `(smooth_step((${at} - ${term(start)})/${term(rise)}) - smooth_step((${at} - ${term(end)})/${term(fall)} + 1))`;

const vortexPair: Step = ({ bls, flowType }, draft) => {
  const [kind, amplitude, angle, along, x, up, across, shape] = valuesOf(
    bls,
    'locdi',
    'ditype amp theta xscale xloc0 yscale zscale ipoly',
  );
  const isLater = bls?.names.has('namflo');
  if (kind !== 1 || isChannel(flowType) || !(across > 0) || (isLater && shape !== 4)) return;
  draft.set('start.vortex_pair', {
    amplitude: tidy(isLater ? (amplitude * across) / PEAK_OF_PAIR : amplitude),
    position: [x, 0],
    scales: [along, across, up],
    angle: tidy((angle * 180) / Math.PI),
  });
  if (isLater) draft.carry('bls locdi');
  else
    draft.omit(
      'bls locdi',
      'The paper leaves the wall-normal shape of the localized disturbance open: it is s^3 exp(-s^2).',
    );
};

/** A pair of oblique waves is a standing one across the span, with no wall-normal vorticity. */
const obliqueWaves: Step = ({ bls }, draft) => {
  if (!valueIn(bls, 'waves')) return;
  const [energy, kx, ky, ...heights] = valuesOf(bls, 'waves', 'energy walfa wbeta ystart yend yrise yfall');
  const counts = [kx, ky].map((k, i) => {
    const [low, high] = rangeOf(draft, 'xy'[i]);
    return { waves: Math.abs((k * (high - low)) / (2 * Math.PI)), phase: tidy((Math.abs(k) * low * 180) / Math.PI) };
  });
  if (counts.some(({ waves }) => Math.abs(waves - Math.round(waves)) > 1e-3) || !(heights[2] > 0 && heights[3] > 0))
    return;
  const [shape, [low, high]] = [plateau('z', heights), rangeOf(draft, 'z')];
  const profile = parseFormula(shape, scopeOf({ z: variable('z') }));
  const slope = derivative(profile, 'z');
  let meanSquare = 0;
  for (let j = 0.5; j < ENERGY_POINTS; j++) {
    const z = low + ((high - low) * j) / ENERGY_POINTS;
    meanSquare += (evaluate(profile, { z }) ** 2 + evaluate(slope, { z }) ** 2 / (kx ** 2 + ky ** 2)) / ENERGY_POINTS;
  }
  const amplitude = Math.sqrt(((kx && ky ? 8 : 4) * energy) / meanSquare);
  if (!(amplitude < Infinity)) return;
  const [x, y] = counts;
  const mode = { waves_x: Math.round(x.waves), waves_y: Math.round(y.waves), phase_x: x.phase, phase_y: y.phase };
  draft.set('start.discrete', { shape, modes: [{ amplitude: tidy(amplitude), ...mode }] });
  draft.carry('bls waves');
};

/** x, as the nearest of its periodic images to a position. */
function nearX(draft: CaseDraft, position: number): string {
  const [low, high] = rangeOf(draft, 'x');
  const first = position - (high - low) / 2;
  return `(${sumOf([1, `mod(${sumOf([1, 'x'], [-first])}, ${tidy(high - low)})`], [first])})`;
}

const volumeForce: Step = ({ bla }, draft) => {
  if (valueIn(bla, 'loctyp') !== 1) return;
  const [along, x, up, across, skew, time] = valuesOf(bla, 'loctyp', 'xscale xloc0 yscale zscale lskew tscale');
  const [near, hasSpan] = [nearX(draft, x), draft.get('grid.y') !== undefined];
  const y = hasSpan ? 'y' : '0';
  const shape = [
    `exp(-((${near} - ${term(x)})/${term(along)})^2 - (z/${term(up)})^2)`,
    ...(across > 0 && hasSpan ? [`exp(-(y/${across})^2)`] : []),
    ...(across < 0 ? [`cos(2*pi*(${sumOf([1, y], [skew, near])})/${-across})`] : []),
    ...(time > 0 ? [`exp(-(t/${time})^2)`] : time < 0 ? [`smooth_step(t/${-time})`] : []),
  ].join('*');
  turned(valuesOf(bla, 'loctyp', 'ampx ampy ampz')).forEach((amplitude, i) => {
    if (amplitude) draft.set(['forcing', 'uvw'[i]], sumOf([amplitude, shape]));
  });
  draft.carry('bla loctyp');
};

const trip: Step = ({ bla, flowType }, draft) => {
  if (!valueIn(bla, 'tripf') || isChannel(flowType) || !draft.get('grid.y')) return;
  const [steady, amplitude, length, x, height, count, interval, seed] = valuesOf(
    bla,
    'tripf',
    'tamps tampt txsc tx0 tysc nzt tdt seed',
  );
  const [low, high] = rangeOf(draft, 'x');
  draft.set('trip', {
    ...{ position: x < low ? tidy(x + high - low) : x, length, height, amplitude, steady_amplitude: steady },
    // SIMSON counts the real coefficients.
    ...{ modes: Math.max(1, Math.floor(count / 2)), interval, seed: Math.min(2 ** 31, Math.abs(Math.round(seed))) },
  });
  draft.omit('bla tripf', 'The trip has other random phases.');
};

const blowing: Step = ({ bla }, draft) => {
  if (valueIn(bla, 'wbci') !== 1) return;
  const [amplitude, damping, ky, frequency, ...strip] = valuesOf(
    bla,
    'wbci',
    'amp damp zbet tomeg xstart xend xrise xfall',
  );
  const shape = [
    plateau(nearX(draft, (strip[0] + strip[1]) / 2), strip),
    ...(ky ? [`cos(${term(ky)}*y)`] : []),
    `sin(${term(frequency)}*t)`,
  ];
  draft.set('boundaries.z_min.velocity.w', sumOf([amplitude, shape.join('*')]));
  if (damping > 1) draft.omit('bla wbci', 'The damping of the blowing at the wall (damp).');
  else draft.carry('bla wbci');
};

const modeAmplitudes: Step = ({ bla }, draft) => {
  for (let n = 1; n <= valueIn(bla, 'mwave'); n++) {
    const [x, z] = valuesOf(bla, `wave ${n}`, 'x z');
    draft.set(['mode_amplitudes', `wave_${x}_${z}`], { waves_x: x, waves_y: tidy(-z) });
  }
  draft.carry('bla mwave');
};

export const disturbances: readonly Step[] = [vortexPair, obliqueWaves, volumeForce, trip, blowing, modeAmplitudes];
