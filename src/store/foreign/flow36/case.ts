/** From FLOW36's parameters to a case. More physics is one more step, in a file of its own, in `STEPS`. */
import { AXES } from '../../../case/axes';
import { MAX_POINTS } from '../../../case/schema';
import type { TomlTable } from '../../../schema/keys';
import { CaseDraft, type ConversionStep, sumOf, tidy } from '../caseDraft';
import type { InputFormat } from '../format';
import { attempt } from '../sourceFolder';
import { directionOf, isScript, isValueList, Parameters } from './parameters';
import { phaseField, phaseStarts, surfactant } from './phases';

type Step = ConversionStep<Parameters>;

const MAX_SETS = 16;

const grid: Step = (input, draft) => {
  draft.set('title', 'FLOW36 channel');
  draft.set('constants.Re', input.required('re').positive());
  draft.set('fluid.viscosity', '1/Re');
  for (const name of AXES) {
    const given = input.entry(`i${name}`) && !input.entry(`n${name}`) ? undefined : input.required(`n${name}`);
    const points = given?.whole(1, MAX_POINTS) ?? 2 ** input.required(`i${name}`).whole(0, 15) + Number(name === 'z');
    const range = name === 'z' ? [-1, 1] : [0, sumOf([input.required(`l${name}`).positive(), 'pi'])];
    // Two points carry no wave.
    if (points > 2) draft.set(['grid', name], { basis: name === 'z' ? 'chebyshev' : 'fourier', points, range });
  }
  draft.set('grid.dealias', '2/3');
  draft.omit('schemes', 'The scheme is Runge-Kutta, and not Adams-Bashforth; all Chebyshev modes are kept.');
};

const walls: Step = (input, draft) => {
  for (const [side, name, speed] of [['z_min', 'bc_lb', -1] as const, ['z_max', 'bc_upb', 1] as const]) {
    const kinds: (string | TomlTable)[] = ['no-slip', 'free-slip', { v: speed }, { u: speed }];
    draft.set(['boundaries', side, 'velocity'], kinds[input.required(name).whole(0, 3)]);
  }
};

const driving: Step = (input, draft) => {
  const [along, across] = [input.required('gradpx').number(), input.number('gradpy')];
  if (input.number('cpi_flag')) draft.set('driving.power', `3/${input.required('repow').positive()}`);
  else if (along || across) draft.set('driving.pressure_gradient', across ? tidy(-Math.hypot(along, across)) : along);
  if (across) draft.set('driving.angle', tidy((Math.atan2(-across, -along) * 180) / Math.PI));
};

/** The step at which the run begins. */
const firstStep = (input: Parameters): number => input.number(input.number('restart') ? 'nt_restart' : 'nstart');

const velocityStart: Step = (input, draft) => {
  const kind = input.required('incond').whole(0, 6);
  const poiseuille = (gradient: string): string => sumOf([-input.number(gradient) / 2, 'Re*(1 - z^2)']);
  if (kind === 1) draft.set('initial.u', poiseuille('gradpx'));
  if (kind === 2) draft.set('initial.v', poiseuille('gradpy'));
  if (kind >= 5) draft.set(kind === 5 ? 'initial.v' : 'initial.u', 'z');
};

const temperature: Step = (input, draft) => {
  if (!input.number('temp_flag')) return;
  draft.set('constants.Pr', input.required('pr').positive());
  draft.set('scalars.T.diffusivity', '1/(Re*Pr)');
  for (const [side, names] of Object.entries({ z_min: 'abc', z_max: 'def' })) {
    const [a, b, c] = [...names].map((name) => input.required(name).number());
    const pure: TomlTable = b ? { gradient: tidy(c / b) } : { value: tidy(c / a) };
    draft.set(['boundaries', side, 'T'], !a !== !b ? pure : { value_weight: a, gradient_weight: b, equals: c });
  }
  if (input.number('boussinnesq')) {
    draft.set('constants.Ra', input.required('ra').number());
    const down = directionOf(input.number('gravdir', -2));
    draft.set(
      'scalars.T.buoyancy',
      down.map((part) => part && sumOf([-part, 'Ra/(16*Pr*Re^2)'])),
    );
  } else if (!input.entry('boussinnesq'))
    draft.omit(
      'Boussinesq',
      'Only compile.sh says whether the temperature is buoyant, and what it starts at: it is passive, from 0.',
    );
  if (input.number('in_cond_temp') === 0) draft.set('initial.T', input.number('temp_mean'));
  else
    draft.omit('temperature start', `The first temperature (in_cond_temp = ${input.number('in_cond_temp')}): it is 0.`);
};

/** FLOW36 gives particles in wall units, whose length and time are 1/Re. */
const particles: Step = (input, draft) => {
  if (!input.number('part_flag')) return;
  const [stokes, densities] = ['stokes', 'dens_part'].map((name) => input.entry(name)?.numbers() ?? []);
  const [placing, planes] = [input.number('in_cond_part_pos'), input.number('part_height')];
  for (let set = 0; set < (input.entry('nset')?.whole(1, MAX_SETS) ?? 1); set++) {
    const key = `particles.set${set + 1}`;
    const count = input.required('part_number').whole(1);
    draft.set(`${key}.random`, { count, ...(placing === 2 ? { heights: [planes] } : {}) });
    const [number, density] = [stokes[set], densities[set]];
    if (input.number('tracer') || !(number > 0 && density > 0)) continue;
    const weight = input.number('part_gravity') ? (1 - 1 / density) / input.required('fr').positive() ** 2 : 0;
    draft.set(`${key}.inertia`, {
      response_time: `${number}/Re`,
      drag: input.number('stokes_drag', 1) ? 'stokes' : 'schiller-naumann',
      diameter: `sqrt(18*${number}/${density})/Re`,
      gravity: directionOf(input.number('gravdir', -2)).map((part) => tidy(part * weight)),
      ...(input.number('in_cond_part_vel') === 0 ? { velocity: [0, 0, 0] } : {}),
    });
  }
  if (!input.entry('tracer'))
    draft.omit('inertia', 'Only compile.sh gives the inertia of the particles: they are floats.');
  if (placing % 2)
    draft.omit(
      'particle start',
      'The places of the particles, from a file or on several planes: they start at random.',
    );
  if (input.number('twoway')) draft.omit('twoway', 'The particles do not act back on the flow.');
};

/** A run that started from files has saved them again as its first snapshot. */
const savedStart: Step = (input, draft) => {
  if (!input.number('restart') && ![3, 4].includes(input.number('incond'))) return;
  const step = String(firstStep(input)).padStart(8, '0');
  const found = ['u', 'uc'].map((name) => attempt(() => input.home.find(`results/${name}_${step}.dat`)).value);
  draft.startFile = found.find(Boolean);
  if (!draft.startFile)
    return draft.omit('start', `The start from files: results/u_${step}.dat is not here. Set start.field.path.`);
  draft.set('initial', undefined);
  draft.carry('temperature start');
};

const time: Step = (input, draft) => {
  const steps = (count: number): string => `${count}*dt`;
  draft.set('constants.dt', input.required('dt').positive());
  draft.set('time.end', steps(Math.max(0, input.required('nend').whole(0) - firstStep(input))));
  draft.set('time.step', 'dt');
  const saves = ['dump', 'sdump'].map((name) => input.number(name)).filter((count) => count > 0);
  if (saves.length) draft.set('output.fields_every', steps(Math.min(...saves)));
  if (draft.get('particles') && input.number('part_dump') > 0)
    draft.set('output.tracks_every', steps(input.number('part_dump')));
  if (input.number('st_dump') <= 0) return draft.set('statistics.enabled', false);
  draft.set('statistics.every_steps', input.required('st_dump').whole());
  draft.set('statistics.start', steps(Math.max(0, input.number('start_stats') - firstStep(input))));
};

const STEPS: readonly Step[] = [
  grid,
  walls,
  driving,
  velocityStart,
  temperature,
  particles,
  phaseField,
  surfactant,
  savedStart,
  phaseStarts,
  time,
];

export const flow36Input: InputFormat = {
  paths: ['sc_compiled/input.f90', 'set_run/sc_compiled/input.f90', 'compile.sh', 'input.f90'],
  recognises: (text) => isScript(text) || isValueList(text),
  convert: (file) => new CaseDraft('FLOW36').apply(STEPS, Parameters.read(file)),
};
