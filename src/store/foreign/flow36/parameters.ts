/**
 * FLOW36's parameters, under the names that compile.sh gives them, in lower case. Both files are read as text:
 * compile.sh, which the user edits, and input.f90, in which a run keeps most of its values, one a line.
 */
import { basename, dirname } from 'node:path';
import { InputError } from '../../../schema/problem';
import { Entry, inputLines } from '../fortranText';
import { attempt, SourceFolder } from '../sourceFolder';

/** The lines of input.f90 in their order, each with words of its comment. */
const LINES: readonly (readonly [name: string, comment: RegExp])[] = Object.entries({
  restart: /restart flag/,
  nt_restart: /iteration.*restart/,
  incond: /^initial conditions?$/,
  nx: /points in x/,
  ny: /points in y/,
  nz: /points in z/,
  re: /^reynolds/,
  co: /courant/,
  gradpx: /mean pressure gradient x/,
  gradpy: /mean pressure gradient y/,
  cpi_flag: /cpi/,
  repow: /power reynolds/,
  lx: /^lx/,
  ly: /^ly/,
  nstart: /^starting time/,
  nend: /^end time/,
  dump: /physical space/,
  sdump: /spectral space/,
  failure_dump: /spectral space|crash/,
  st_dump: /atistics dumping/,
  start_stats: /starting statistics/,
  dt: /^dt\b/,
  bc_upb: /condition at z ?= ?\+?1/,
  bc_lb: /condition at z ?= ?-1/,
  phi_flag: /phase field activated/,
  phicor_flag: /corrected/,
  lamcorphi: /lambda/,
  matchedrho: /matched dens/,
  rhor: /density ratio/,
  matchedvis: /matched visc/,
  visr: /viscosity ratio/,
  non_newtonian: /^non-newtonian/,
  muinfmuzero: /shear rate/,
  exp_non_new: /exponent/,
  we: /weber/,
  ch: /cahn/,
  pe: /^peclet number$/,
  fr: /froud/,
  in_condphi: /initial.*phase/,
  gravdir: /direction of gravity/,
  buoyancy: /buoyancy/,
  body_flag: /body force activated/,
  bd: /coefficient of body/,
  bodydir: /direction of body/,
  sgradp_flag: /s-shaped.*activated/,
  sgradpdir: /direction of s-shaped/,
  ele_flag: /electric/,
  stuart: /stuart/,
  psi_flag: /surfactant activated/,
  pe_psi: /peclet.*surfactant/,
  ex: /^ex number/,
  pi: /^pi number/,
  el: /elasticity/,
  in_condpsi: /initial.*surfactant/,
  temp_flag: /temperature activated/,
  ra: /rayleigh/,
  pr: /prandtl/,
  ...Object.fromEntries([...'abc'].map((name) => [name, /condition at z ?= ?-1/])),
  ...Object.fromEntries([...'def'].map((name) => [name, /condition at z ?= ?\+?1/])),
  in_cond_temp: /initial.*temperature/,
  part_flag: /particles activated/,
  part_number: /total number of particles/,
  nset: /sets of particles/,
  in_cond_part_pos: /condition position/,
  in_cond_part_vel: /condition velocity/,
  part_dump: /particle saving/,
  subiterations: /subiteration/,
});

const MAX_COMMENT_LENGTH = 200;

/** Other versions have other lines. Those are told by their comments, and by their places only where these fail. */
function readValues(path: string): Map<string, Entry> {
  const lines = inputLines(path).flatMap((line, index) => {
    const mark = line.search(/[!#]/);
    const value = (mark < 0 ? line : line.slice(0, mark)).trim();
    const comment = mark < 0 ? '' : line.slice(mark + 1, mark + MAX_COMMENT_LENGTH);
    return value ? [{ value, number: index + 1, comment: comment.trim().toLowerCase().replace(/\s+/g, ' ') }] : [];
  });
  const entries = new Map<string, Entry>();
  let next = 0;
  const placeOf = (comment = ''): number =>
    LINES.findIndex(([, pattern], place) => place >= next && pattern.test(comment));
  for (const [index, { value, number, comment }] of lines.entries()) {
    const byComment = lines.length === LINES.length ? next : placeOf(comment);
    // A line with a strange comment is the next of ours, unless the line after it shows that it is not.
    const isNext = [-1, next + 1].includes(placeOf(lines[index + 1]?.comment));
    const place = byComment < 0 && isNext ? next : byComment;
    if (place < 0 || place >= LINES.length) continue;
    entries.set(
      LINES[place][0],
      new Entry(value.split(/\s/)[0].replace(/,$/, ''), `${path}:${number}: ${LINES[place][0]}`),
    );
    next = place + 1;
  }
  return entries;
}

/** The `name=value` lines. What follows the parameters changes some of them under conditions, so the first holds. */
function readScript(path: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const [index, line] of inputLines(path).entries()) {
    if (/^#\s*end of parameters/i.test(line.trim())) break;
    const [, name, ...forms] =
      /^(?:export\s+)?(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|\(([^)]*)\)|([^\s#;]*))/i.exec(line.trim()) ?? [];
    const value = forms.join('').trim();
    if (name && !value.includes('$') && !entries.has(name.toLowerCase()))
      entries.set(name.toLowerCase(), new Entry(value, `${path}:${index + 1}: ${name}`));
  }
  return entries;
}

/** A unit vector from a code such as `gravdir`: 1 is x, 2 is z and 3 is y, with a sign. */
export const directionOf = (code: number): number[] =>
  [1, 3, 2].map((axis) => (Math.abs(code) === axis ? Math.sign(code) : 0));

export const isScript = (text: string): boolean => /^[ \t]*gradpx[ \t]*=/im.test(text);
export const isValueList = (text: string): boolean =>
  /![ \t]*reynolds number/i.test(text) && /![ \t]*courant/i.test(text);

export class Parameters {
  private constructor(
    readonly path: string,
    private readonly entries: ReadonlyMap<string, Entry>,
    /** The folder that holds sc_compiled and results, or will. */
    readonly home: SourceFolder,
  ) {}

  /** The input.f90 of a run takes what it lacks from the compile.sh that made the run. */
  static read(path: string): Parameters {
    const folder = new SourceFolder(dirname(path));
    const lines = inputLines(path);
    if (isScript(lines.join('\n')) || /\.sh$/i.test(path))
      return new Parameters(path, readScript(path), folder.folder('set_run') ?? folder);
    const home = basename(folder.path) === 'sc_compiled' ? new SourceFolder(dirname(folder.path)) : folder;
    const top = basename(home.path) === 'set_run' ? new SourceFolder(dirname(home.path)) : home;
    const script = attempt(() => top.find('compile.sh')).value;
    const values = readValues(path);
    // Beside compile.sh lies the template of input.f90, with words for values.
    if (script && top === folder && attempt(() => values.get('re')?.number()).problem) return Parameters.read(script);
    return new Parameters(path, new Map([...(script ? readScript(script) : []), ...values]), home);
  }

  entry(name: string): Entry | undefined {
    return this.entries.get(name);
  }

  required(name: string): Entry {
    const entry = this.entry(name);
    if (!entry) throw new InputError(`${this.path} does not give ${name}. It may be cut off.`);
    return entry;
  }

  number(name: string, fallback = 0): number {
    return this.entry(name)?.number() ?? fallback;
  }
}
