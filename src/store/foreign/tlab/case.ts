/** From tlab.ini to a case. More physics is one more step, in a file of its own, in `STEPS`. */
import { dirname } from 'node:path';
import { AXES, coordinates, spacingOf } from '../../../case/axes';
import { FormulaError } from '../../../formula/parse';
import { InputError } from '../../../schema/problem';
import { axisKey, CaseDraft, tidy } from '../caseDraft';
import type { InputFormat } from '../format';
import { someOf, SourceFolder } from '../sourceFolder';
import { gravity, particles, rotation, sponges } from './forces';
import { readInput, type Step, type TlabInput } from './input';
import { functionOf } from './profiles';
import { scalarStarts, velocityStart, walls } from './starts';

/** The largest modified wavenumber of the compact first derivative, and how far each scheme is stable for waves. */
const LARGEST_WAVENUMBER = 1.989;
const STABILITY_LIMIT = { rk3: Math.sqrt(3), rk4: 3.3407 };

const grid: Step = ({ ini, axes, reynolds, schmidt }, draft) => {
  draft.set('title', 'TLab case');
  draft.set('constants.Re', tidy(reynolds));
  draft.set('fluid.viscosity', '1/Re');
  schmidt.forEach((number, i) =>
    draft.set(`scalars.s${i + 1}.diffusivity`, number === 1 ? '1/Re' : `1/(${number}*Re)`),
  );
  for (const name of AXES.filter((one) => axes[one].points > 1)) {
    const axis = axes[name];
    const isWalled = name !== 'z' && axis.basis !== 'fourier';
    if (isWalled) draft.omit(`bounded ${name}`, `The ends of ${name}: it is periodic, and evenly spaced.`);
    draft.set(['grid', name], isWalled ? axisKey({ ...axis, basis: 'fourier', nodes: undefined }) : axis.key);
  }
  for (const [key, name] of Object.entries({ Imax: 'x', Jmax: 'z', Kmax: 'y' } as const)) {
    if (ini.number('Grid', key, axes[name].points) !== axes[name].points)
      draft.omit(key, `${key} disagrees with the grid's own section, whose ${axes[name].points} points are used.`);
  }
  const order = ini.word('Main', 'SpaceOrder', 'compactjacobian6');
  if (draft.get('grid.z.basis') === 'compact6') {
    if (order.endsWith('4')) draft.set('grid.z.basis', 'compact4');
    else if (!order.includes('direct')) draft.set('grid.z.hyperviscous', true);
  }
  draft.omit('schemes', 'The schemes: periodic axes have dealiased Fourier series, and diffusion is implicit.');
};

const equations: Step = ({ ini, schmidt }, draft) => {
  const kind = ini.choice('Main', 'Equations', ['internal', 'total', 'incompressible', 'anelastic']);
  if (kind !== 'incompressible') draft.omit('equations', `The ${kind} equations: the case is incompressible.`);
  else ini.ignore(/^\[flow\] (density|pressure)$/);
  if (ini.choice('Main', 'Type', ['temporal', 'spatial']) === 'spatial')
    draft.omit('spatial', 'The inflow and the outflow.');
  if (!ini.isYes('Main', 'CalculateFlow', true)) draft.omit('frozen flow', 'CalculateFlow=no: the flow is solved for.');
  if (ini.isYes('Control', 'ScalLimit', true) && schmidt.length)
    draft.omit('ScalLimit', 'The clipping of scalars (ScalLimit).');
};

/** The step that TLab takes first, and the longest that its explicit diffusion allows. */
function stepsOf(
  { axes, reynolds, schmidt }: TlabInput,
  draft: CaseDraft,
  cfl: number,
  isExplicit: boolean,
): { first: number; longest: number } {
  const z = coordinates(axes.z);
  const finest = z.reduce((least, at, j) => (j ? Math.min(least, at - z[j - 1]) : least), Infinity);
  const spacings = [axes.x, axes.y].map((axis) => (axis.points > 1 ? spacingOf(axis) : Infinity)).concat(finest);
  const diffusivity = 1 / (reynolds * Math.min(1, ...schmidt));
  const longest = isExplicit ? cfl / 4 / (diffusivity * spacings.reduce((sum, h) => sum + h ** -2, 0)) : Infinity;
  const [u, v] = ['u', 'v'].map((name) => functionOf(String(draft.get(`initial.${name}`) ?? 0)));
  const mean = z.reduce((most, at) => Math.max(most, Math.abs(u(at)) / spacings[0] + Math.abs(v(at)) / spacings[1]), 0);
  const speed = Math.sqrt(
    (2 * Number(draft.get('start.broadband.peak_energy') ?? 0)) / spacings.filter(Number.isFinite).length,
  );
  return { first: Math.min(longest, cfl / spacings.reduce((sum, h) => sum + speed / h, mean)), longest };
}

/** TLab counts steps, and a case gives times. */
const time: Step = (input, draft) => {
  const { ini } = input;
  const order = ini.word('Main', 'TimeOrder', 'rungekuttaexplicit4');
  const scheme = order.endsWith('4') ? 'rk4' : 'rk3';
  const cfl = ini.number('Main', 'TimeCFL', scheme === 'rk4' ? 1.2 : 0.6);
  const begin = ini.entry('Iteration', 'Start')?.whole(0) ?? 0;
  const count = Math.max(0, ini.required('Iteration', 'End').whole(0) - begin);
  const fixed = cfl > 0 ? undefined : ini.required('Main', 'TimeStep').positive();
  const { first, longest } = fixed
    ? { first: fixed, longest: fixed }
    : stepsOf(input, draft, cfl, !order.includes('diffusion'));
  draft.set('constants.dt', Number.isFinite(first) ? tidy(first) : 1);
  draft.set('time.end', `${count}*dt`);
  draft.set('time.scheme', scheme);
  if (fixed) draft.set('time.step', 'dt');
  else {
    draft.set(
      'time.cfl',
      Math.min(0.95, Number(((cfl * LARGEST_WAVENUMBER) / STABILITY_LIMIT[scheme]).toPrecision(2))),
    );
    if (Number.isFinite(longest)) draft.set('time.max_step', first === longest ? 'dt' : tidy(longest));
    draft.omit(
      'steps',
      `The run lasts ${count} times dt, which is ${first === longest ? '' : 'about '}TLab's first step, and may take more steps.`,
    );
  }
  const [saves, samples] = ['Restart', 'Statistics'].map((name) => ini.entry('Iteration', name)?.whole() ?? 0);
  if (saves > 0) draft.set('output.fields_every', `${saves}*dt`);
  if (samples > 0) draft.set('statistics.every_steps', samples);
  if (begin === 0) return;
  const folder = new SourceFolder(dirname(ini.path));
  if (!folder.has(`flow.${begin}.1`))
    return draft.omit('start', `The start, flow.${begin}.*, is not here: the case starts afresh.`);
  draft.startFile = folder.pathOf(`flow.${begin}.1`);
  for (const key of ['start', ...input.schmidt.map((_, i) => `scalars.s${i + 1}.perturbation`)])
    draft.set(key, undefined);
  draft.carry('random');
  if (draft.get('sponges'))
    draft.omit('sponge targets', 'The sponges relax toward 0, since there are no initial formulas.');
  draft.set('initial', undefined);
};

/** Keys that say how TLab does its work, and not what the flow is. */
const OF_NO_CONSEQUENCE =
  /^\[(version|grid|postprocessing)\]|^\[main\] (term(advection|viscous|diffusion)|ellipticorder|timestep|file\w+)$|^\[iteration\] iteralog$|^\[statistics\] averages$/;

const leftovers: Step = ({ ini }, draft) => {
  ini.ignore(OF_NO_CONSEQUENCE);
  for (const [section, keys] of ini.unused()) draft.omit(section, `In ${section}: ${someOf(keys, 20)}.`);
  if (ini.repeated.length)
    draft.omit('repeated', `The later values of keys that are given twice: ${someOf(ini.repeated)}.`);
};

/** A key that a step has asked for counts as carried over, so `leftovers` is last. */
const STEPS: readonly Step[] = [
  ...[grid, equations, velocityStart, scalarStarts, walls, gravity, rotation, sponges, particles],
  ...[time, leftovers],
];

function convert(file: string): CaseDraft {
  try {
    return new CaseDraft('TLab').apply(STEPS, readInput(file));
  } catch (error) {
    throw error instanceof FormulaError ? new InputError(`${file} has numbers out of range. ${error.message}`) : error;
  }
}

export const tlabInput: InputFormat = {
  paths: ['tlab.ini', 'dns.ini'],
  recognises: (text) =>
    /^[ \t]*\[[ \t]*(main|inigrido[xyz])[ \t]*\]/im.test(text) &&
    /^[ \t]*(reynolds|timecfl|points_1)[ \t]*=/im.test(text),
  convert,
};
