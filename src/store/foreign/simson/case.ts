/** From SIMSON's input to a case. More physics is one more step, in a file of its own, in `STEPS`. */
import { basename } from 'node:path';
import { significant } from '../../../formula/rounding';
import { CaseDraft, type ConversionStep, sumOf, tidy, turned } from '../caseDraft';
import type { InputFormat } from '../format';
import { disturbances } from './disturbances';
import { isChannel, isSpatial } from './header';
import { makesStart, readInput, type SimsonInput, valueIn } from './input';
import { fringe, plate } from './plate';
import { subgridModel } from './subgridModel';

type Step = ConversionStep<SimsonInput>;

/** Those of the example in Lundbladh et al. (1999). */
const USUAL_POINTS = { x: 32, y: 32, z: 33 };
const USUAL_PRANDTL = 0.71;

const isCouette = (flowType: number): boolean => flowType === 2 || flowType === 5;

const grid: Step = ({ bla, compiled, startFile, flowType, reynolds, box: [given, height, span] }, draft) => {
  const kind = isCouette(flowType) ? 'Couette flow' : isChannel(flowType) ? 'channel flow' : 'boundary layer';
  draft.set('title', `SIMSON ${kind}`);
  draft.set('constants.Re', tidy(reynolds));
  draft.set('fluid.viscosity', '1/Re');
  if (valueIn(bla, 'rot')) draft.set('fluid.rotation', turned([0, 0, valueIn(bla, 'rot')]));
  const length = valueIn(bla, 'xl') > given * (1 + 1e-6) ? valueIn(bla, 'xl') : given;
  const [inflow, wall] = [isSpatial(flowType) ? 0 : -length / 2, isChannel(flowType) ? -height / 2 : 0];
  const axes = [
    ['x', 'nx', 'fourier', inflow, length],
    ['y', 'nz', 'fourier', -span / 2, span],
    ['z', 'ny', 'chebyshev', wall, height],
  ] as const;
  for (const [name, key, basis, low, side] of axes) {
    const points = compiled.get(key) ?? startFile?.axes[name].points ?? USUAL_POINTS[name];
    if (points > 1) draft.set(['grid', name], { basis, points, range: [low, low + side].map(tidy) });
  }
  if (!compiled.has('nx') && !startFile)
    draft.omit('points', 'The grid is in par.f or a velocity file, and neither is here: it is set to 32 x 32 x 33.');
  if (compiled.get('nfxd') === 0 && !compiled.get('nfzd')) draft.set('grid.dealias', 'none');
  if (compiled.get('nfyd')) draft.set('grid.dealias_z', true);
  if (compiled.get('nfzsym') || startFile?.isSymmetric) draft.omit('symmetry', 'Spanwise symmetry is not imposed.');
};

const channel: Step = ({ bls, bla, flowType, startFile, box }, draft) => {
  if (!isChannel(flowType)) return;
  const tilt = valueIn(bls, 'tangle');
  // A negative angle is in degrees. It turns the flow toward SIMSON's z.
  const angle = tilt < 0 ? (-tilt * Math.PI) / 180 : tilt;
  const [along, across] = turned([Math.cos(angle), 0, Math.sin(angle)]);
  const height = box[1] === 2 ? 'z' : `(${sumOf([2 / box[1], 'z'])})`;
  const profile = isCouette(flowType) ? height : `(1 - ${height}^2)`;
  draft.set('initial.u', sumOf([along, profile]).replace(/^\((1 - z\^2)\)$/, '$1'));
  if (across) draft.set('initial.v', sumOf([across, profile]));
  if (isCouette(flowType)) {
    draft.set('boundaries.z_min.velocity', { u: tidy(-along), v: tidy(-across) });
    draft.set('boundaries.z_max.velocity', { u: along, v: across });
  } else if (bla?.values.has('retau')) draft.set('driving.pressure_gradient', `-(${valueIn(bla, 'retau')}/Re)^2`);
  else if (startFile && !makesStart({ bls, bla }))
    draft.set('driving.bulk_velocity', significant(startFile.bulkVelocity, 12));
  else draft.set('driving.bulk_velocity', '2/3');
  if (angle && !isCouette(flowType)) draft.set('driving.angle', tidy((-angle * 180) / Math.PI));
  if (![0, 100].includes(valueIn(bla, 'ibc')))
    draft.omit('top', `The top condition ibc = ${valueIn(bla, 'ibc')}: the top is a no-slip wall.`);
};

const scalars: Step = ({ bla, startFile }, draft) => {
  const [low, high] = draft.get('grid.z.range') as number[];
  for (let n = 1; n <= valueIn(bla, 'scalars'); n++) {
    const prandtl = startFile?.prandtl[n - 1];
    if (!prandtl)
      draft.omit('Prandtl', `The Prandtl numbers are in the velocity file: they are set to ${USUAL_PRANDTL}.`);
    draft.set(`scalars.s${n}.diffusivity`, `1/(${tidy(prandtl || USUAL_PRANDTL)}*Re)`);
    const [kind, lower, upper] = ['', ' lower', ' upper'].map((part) => valueIn(bla, `tbc ${n}${part}`));
    draft.set(`boundaries.z_min.s${n}`, { [kind % 2 ? 'gradient' : 'value']: lower });
    draft.set(`boundaries.z_max.s${n}`, { [kind >= 2 ? 'gradient' : 'value']: upper });
    const slope = (upper - lower) / (high - low);
    if (kind === 0) draft.set(`initial.s${n}`, sumOf([lower - slope * low], [slope, 'z']));
    draft.omit(
      'scalar start',
      'The first scalar profiles are compiled into bls: they are linear between given values, or 0.',
    );
  }
};

/** The switches that no other step takes up, and what they stand for. */
const BLS_SWITCHES = {
  locdi: 'The localized disturbance',
  gaussian: 'The Gaussian disturbance',
  waves: 'The oblique waves',
  os: 'The tabulated eigenmodes',
  specm: 'The single mode',
  pertfromfile: 'The disturbance from a file',
};
const BLA_SWITCHES = {
  pert: 'The perturbation form of the equations',
  suction: 'Suction',
  spat: 'The fringe',
  tabfre: 'The tabulated free stream',
  rbfl: 'The base flow from a file',
  ampob: 'The oblique waves in the fringe',
  amp2d: 'The plane wave in the fringe',
  osmod: 'The eigenmodes in the fringe',
  streak: 'The streaks in the fringe',
  waves: 'The waves in the fringe',
  cdev: 'The growth of the temporal layer',
  isfd: 'Selective frequency damping',
  imhd: 'The magnetic field',
  loctyp: 'The volume force',
  tripf: 'The trip',
  wbci: 'The forcing at the wall',
  iext: 'The file of extrema',
  mwave: 'The amplitudes of single waves',
  npl: 'The saved planes',
};

/** Their topics are `bls NAME` and `bla NAME`. */
const switches: Step = ({ bls, bla }, draft) => {
  for (const [topic, file, table] of [['bls', bls, BLS_SWITCHES] as const, ['bla', bla, BLA_SWITCHES] as const]) {
    for (const [name, what] of Object.entries(table))
      if (valueIn(file, name)) draft.omit(`${topic} ${name}`, `${what} (${name} in ${topic}.i).`);
  }
  if (valueIn(bls, 'ushift')) draft.omit('ushift', 'The moving frame (ushift): the case is in that of the wall.');
};

/** SIMSON's own start file is used unless the case says all that bls.i does. */
const start: Step = (input, draft) => {
  const { bls, bla, startFile } = input;
  const isDescribed = makesStart(input) && !bls?.names.has('namnin');
  const lacking = [...Object.keys(BLS_SWITCHES).map((name) => `bls ${name}`), 'scalar start', 'base flow'].filter(
    (topic) => draft.omits(topic),
  );
  if (startFile && (!isDescribed || lacking.length)) {
    draft.startFile = startFile.path;
    for (const key of ['initial', 'start']) draft.set(key, undefined);
    for (const topic of lacking) draft.carry(topic);
    return;
  }
  const wanted = (makesStart(input) ? bls : bla)?.names.get('namnin');
  if (wanted)
    draft.omit('start', `The start, ${basename(wanted)}, is not here or is damaged. Set start.field.path to it.`);
  if (!valueIn(bls, 'noise')) return;
  const seed = Math.min(2 ** 31, Math.abs(Math.round(valueIn(bls, 'noise seed'))));
  draft.set('start.noise', { amplitude: `sqrt(2*${Math.abs(valueIn(bls, 'noise ed'))})`, seed });
  draft.omit(
    'noise',
    "The noise has the same energy, and other shapes. For SIMSON's own, start from its velocity file.",
  );
};

const time: Step = ({ bla, startFile }, draft) => {
  if (!bla) {
    draft.set('time.end', 100);
    return draft.omit('time', 'There is no bla.i: the end time is set to 100.');
  }
  const [step, stages, saves] = ['dt', 'nst', 'msave'].map((name) => valueIn(bla, name));
  const begin = draft.startFile ? (startFile?.time ?? 0) : 0;
  const limit = step > 0 ? step * Math.ceil(valueIn(bla, 'maxit') / stages) : Infinity;
  draft.set('time.end', tidy(Math.max(0, Math.min(limit, valueIn(bla, 'tmax') - begin))));
  if (begin) draft.omit('clock', `The clock starts at 0, and not at ${tidy(begin)}.`);
  if (step > 0) draft.set('time.step', step);
  else {
    draft.set('time.cfl', bla.values.get('cflmaxin') ?? 0.9);
    if (step < 0) draft.set('time.max_step', -step);
    draft.omit('maxit', `The limit of ${valueIn(bla, 'maxit')} stages (maxit): the run goes on to its end time.`);
  }
  if (stages === 4) draft.set('time.scheme', 'rk3-four-stage');
  if (valueIn(bla, 'wallmax') > 0) draft.set('time.wall_clock_minutes', tidy(valueIn(bla, 'wallmax') / 60));
  if (valueIn(bla, 'ixys') > 0) {
    draft.set('statistics.start', tidy(Math.max(0, valueIn(bla, 'txys') - begin)));
    draft.set('statistics.every_steps', Math.ceil(valueIn(bla, 'ixys') / stages));
  }
  if (!saves) return;
  const listed = saves > 1 ? valueIn(bla, 'tsave 2') - valueIn(bla, 'tsave 1') : valueIn(bla, 'tsave 1') - begin;
  const interval =
    saves < 0 ? (2 * Math.PI) / Math.abs(saves * valueIn(bla, 'omga')) : (bla.values.get('dsave') ?? listed);
  if (interval > 0 && interval < Infinity) draft.set('output.fields_every', tidy(interval));
  draft.omit('msave', 'The times of saved fields (msave): they are saved at even intervals from the start.');
};

/** A step that carries a switch over comes after `switches` and before `start`, and calls `draft.carry`. */
const STEPS: readonly Step[] = [
  grid,
  channel,
  scalars,
  subgridModel,
  switches,
  plate,
  fringe,
  ...disturbances,
  start,
  time,
];

export const simsonInput: InputFormat = {
  paths: ['bla.i', 'bls.i'],
  recognises: (text) => (text.match(/^[ \t]*\.(true|false|t|f)\./gim)?.length ?? 0) >= 3,
  convert: (file) => new CaseDraft('SIMSON').apply(STEPS, readInput(file)),
};
