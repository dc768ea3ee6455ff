/** FLOW36's phase field and surfactant, and their starts. */
import { AXES } from '../../../case/axes';
import type { TomlTable } from '../../../schema/keys';
import { type CaseDraft, type ConversionStep, sumOf, term, tidy } from '../caseDraft';
import { Entry, inputLines, wordsOf } from '../fortranText';
import { attempt } from '../sourceFolder';
import { directionOf, type Parameters } from './parameters';

type Step = ConversionStep<Parameters>;

/** By `phicor_flag`. */
const MODELS: readonly (TomlTable | undefined)[] = [
  {},
  { model: 'profile-corrected' },
  { model: 'flux-corrected' },
  { model: 'profile-corrected', wall_clearance: 0.025 },
  { model: 'profile-corrected', gradient_threshold: 0.02 },
  { model: 'flux-corrected', gradient_threshold: 0.02 },
  undefined,
  { model: 'allen-cahn', mobility: 'sqrt(2)*Ch/Pe' },
];

/** The lines of input_phase_field.f90, by `in_condphi`. */
const SHAPE_LINES: Readonly<Record<number, readonly string[]>> = {
  3: ['radius', 'height'],
  4: ['radius', 'height'],
  5: ['height', 'wave_amp_x', 'wave_freq_x', 'wave_amp_y', 'wave_freq_y', 'pert_amp'],
  6: ['radius', 'height', 'num_x', 'num_y', 'num_z'],
  7: ['radius'],
  8: ['radius', 'ygap', 'zgap'],
  9: ['thickness', 'height'],
};

/** The share of the interface's surfactant that each `in_condpsi` from 2 up keeps. */
const coverages = (width: number): (string | undefined)[] => [
  undefined,
  `1 - tanh(y - ${tidy(0.48 * width)}*pi)`,
  '(1 - z)/2',
  `(1 - cos(atan2(z, y - ${tidy(width / 2)}*pi)))/2`,
];

const along = (code: number, size: string): (string | number)[] =>
  directionOf(code).map((part) => part && sumOf([part, size]));

/** The values of a start: from the file that a run keeps, one a line, or else from compile.sh. */
function startValues(input: Parameters, file: string, names: readonly string[]): Record<string, number> | undefined {
  const path = /\.f90$/i.test(input.path)
    ? [`sc_compiled/${file}`, file].map((name) => attempt(() => input.home.find(name)).value).find(Boolean)
    : undefined;
  const lines = (path ? inputLines(path) : []).flatMap((line, index) => {
    const [word] = wordsOf(line.replace(/[!#].*/, ''));
    return word ? [new Entry(word, `${path}:${index + 1}`)] : [];
  });
  const entries = names.map((name, i) => lines[i] ?? input.entry(name));
  return entries[0] && Object.fromEntries(names.map((name, i) => [name, entries[i]?.number() ?? 0]));
}

export const phaseField: Step = (input, draft) => {
  if (!input.number('phi_flag')) return;
  for (const name of ['We', 'Ch', 'Pe']) draft.set(`constants.${name}`, input.required(name.toLowerCase()).positive());
  const code = input.entry('phicor_flag')?.whole(0, 8) ?? 0;
  const phases: TomlTable = { thickness: 'Ch', mobility: '1/Pe', surface_tension: '1/We', ...MODELS[code] };
  if (!MODELS[code]) draft.omit('phicor_flag', `The interface model phicor_flag = ${code}: it is plain Cahn-Hilliard.`);
  if (code >= 1 && code <= 5) phases.correction = input.required('lamcorphi').positive();
  if (input.number('matchedrho', 1) !== 1) phases.density_ratio = input.required('rhor').positive();
  if (input.number('non_newtonian')) {
    phases.carreau = {
      exponent: input.required('exp_non_new').positive(),
      high_shear_ratio: input.required('muinfmuzero').number(),
    };
  } else if (input.number('matchedvis', 1) !== 1) phases.viscosity_ratio = input.required('visr').positive();
  // FLOW36 has gravity only where the densities differ.
  if (input.number('buoyancy') && phases.density_ratio) {
    draft.set('constants.Fr', input.required('fr').positive());
    phases.gravity = along(input.number('gravdir', -2), '1/Fr^2');
    if (input.number('buoyancy') === 1) phases.weight = 'full';
  }
  if (input.number('body_flag'))
    phases.drop_force = directionOf(input.number('bodydir')).map((part) => tidy(part * input.required('bd').number()));
  if (input.number('sgradp_flag')) phases.opposed_force = directionOf(input.number('sgradpdir')).with(2, 0);
  if (input.number('ele_flag')) phases.repulsion = input.required('stuart').number();
  draft.set('phase_field', phases);
};

export const surfactant: Step = (input, draft) => {
  if (!input.number('psi_flag') || !input.number('phi_flag')) return;
  draft.set('surfactant', {
    mobility: `1/${input.required('pe_psi').positive()}`,
    diffusion: input.required('pi').positive(),
    solubility: input.required('ex').positive(),
    elasticity: input.required('el').number(),
  });
  const factors = AXES.flatMap((name) => {
    const [points, factor] = [draft.get(`grid.${name}.points`), input.entry(`exp_${name}`)?.whole(1, 64) ?? 1];
    const ends = Number(name === 'z');
    if (typeof points !== 'number') return [];
    draft.set(`grid.${name}.points`, (points - ends) * factor + ends);
    return ends ? [] : [factor];
  });
  const common = [8, 7, 6, 5, 4, 3, 2].find((n) => factors.length && factors.every((factor) => factor % n === 0));
  if (common) draft.set('grid.velocity_coarsening', common);
};

function placeShapes(kind: number, given: Record<string, number>, input: Parameters, draft: CaseDraft): void {
  const { radius, height } = given;
  const [length, width] = ['lx', 'ly'].map((name) => input.required(name).positive());
  const middle = (side: number, shift = 0): string => sumOf([side / 2, 'pi'], [shift]);
  const cylinder = (z: number, shift?: number): TomlTable => ({
    centre: [0, middle(width, shift), z],
    radius,
    along: 'x',
  });
  if (kind === 3 || kind === 7) draft.set('start.drops', [cylinder(kind === 3 ? height : -1)]);
  if (kind === 4) draft.set('start.drops', [{ centre: [middle(length), middle(width), height], radius }]);
  if (kind === 8)
    draft.set(
      'start.drops',
      [0.5, -0.5].map((half) => cylinder(tidy(-half * given.zgap), half * given.ygap)),
    );
  if (kind === 9)
    draft.set('start.layers', [
      { bottom: tidy(height - given.thickness / 2), top: tidy(height + given.thickness / 2) },
    ]);
  if (kind === 5) {
    const waves = ['x', 'y'].map((name) => {
      const amplitude = draft.get(`grid.${name}`) ? given[`wave_amp_${name}`] : 0;
      return [amplitude, `sin(${term(given[`wave_freq_${name}`])}*${name})`] as const;
    });
    draft.set('start.layers', [{ bottom: sumOf([height], ...waves) }]);
    // Even noise in +-a has the r.m.s. a/sqrt 3.
    if (given.pert_amp)
      draft.set('start.phase_noise', { of: 'position', amplitude: `${Math.abs(given.pert_amp)}/sqrt(3)`, spectrum: 1 });
  }
  if (kind === 6) {
    // FLOW36 leaves out drops until there is this much room for each.
    const room = 2 * (radius + Math.sqrt(8) * input.required('ch').positive());
    const counts = [length * Math.PI, width * Math.PI, 2].map((side, i) =>
      Math.min(given[`num_${AXES[i]}`] || 1, Math.ceil(side / room) - 1),
    );
    draft.set('start.drop_array', { counts, radius, ...(counts[2] === 1 && { height }) });
  }
}

/** Comes after the saved start, whose snapshot may hold these fields already. */
export const phaseStarts: Step = (input, draft) => {
  if (!draft.get('phase_field')) return;
  const step = /\d{8}(?=\.dat$)/.exec(draft.startFile ?? '')?.[0];
  const isSaved = (field: string): boolean =>
    !!step &&
    ['', 'c', '_fg', 'c_fg'].some(
      (form) => attempt(() => input.home.find(`results/${field}${form}_${step}.dat`)).value,
    );
  const kind = input.required('in_condphi').whole(0, 9);
  if (!isSaved('phi')) {
    const given = SHAPE_LINES[kind] && startValues(input, 'input_phase_field.f90', SHAPE_LINES[kind]);
    if (given) placeShapes(kind, given, input, draft);
    else draft.set('initial.phi', -1);
    const source = SHAPE_LINES[kind] ? 'input_phase_field.f90' : 'its saved field';
    if (kind && !given)
      draft.omit('phase start', `The start of the phase field: ${source} is not here, so there are no drops.`);
  }
  if (!draft.get('surfactant') || isSaved('psi')) return;
  const way = input.required('in_condpsi').whole(0, 6);
  const name = way ? 'psi_bulk' : 'psi_mean';
  const amount = way === 1 || way === 6 ? undefined : startValues(input, 'input_surfactant.f90', [name])?.[name];
  const coverage = coverages(input.required('ly').positive())[way - 2];
  if (amount === undefined)
    draft.omit(
      'surfactant start',
      `The start of the surfactant (in_condpsi = ${way}): its file is not here, so it is 0.`,
    );
  else if (way === 0) draft.set('initial.psi', amount);
  else draft.set('start.surfactant', { bulk: amount, ...(coverage && { coverage }) });
};
