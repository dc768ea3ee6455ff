/** What a cluster job asks of Slurm, and the checks that keep it text. Free of Node. */
import * as z from 'zod/mini';
import { quote } from '../../formula/suggest';
import { InputError } from '../../schema/problem';

export const LAUNCHERS = ['srun', 'mpirun'] as const;
export const JOB_DEFAULTS = { nodes: 1, threads: 1, time: '24:00:00', launcher: 'srun' } as const;
export const MAX_JOB_COUNT = 1_000_000;
const MAX_TEXT_LENGTH = 4000;
/** Slurm may send its warning a minute early, and the solver needs some time to start. */
const LEAST_WORK_SECONDS = 120;

const count = z.int().check(z.gte(1), z.lte(MAX_JOB_COUNT));

export const jobOptionsSchema = z.partial(
  z.object({
    /** On the cluster: absolute, under `~`, or relative to where the script is submitted. */
    run: z.string(),
    name: z.string(),
    nodes: count,
    /** In all; one on each node by default. */
    ranks: count,
    threads: count,
    time: z.string(),
    /** How long before the limit the run is asked to stop. */
    margin: z.string(),
    memory: z.string(),
    partition: z.string(),
    account: z.string(),
    launcher: z.enum(LAUNCHERS),
    /** More options for sbatch, such as `--qos=long`. */
    sbatch: z.array(z.string()),
    /** Shell lines, run as they are before the solver starts. */
    setup: z.array(z.string()),
  }),
);
export type JobOptions = z.infer<typeof jobOptionsSchema>;

/** Slurm's forms (M, M:S, H:M:S, D-H, D-H:M, D-H:M:S), or a number with a unit. */
export function parseDuration(text: string, what: string): number {
  const typed = text.trim();
  const withUnit = /^(\d{1,6}(?:\.\d+)?) ?(s|m|min|h|d)$/.exec(typed);
  if (withUnit) return Math.round(Number(withUnit[1]) * ({ s: 1, h: 3600, d: 86_400 }[withUnit[2]] ?? 60));
  const slurm = /^(?:(\d{1,4})-)?(\d{1,6}(?::[0-5]?\d){0,2})$/.exec(typed);
  if (!slurm)
    throw new InputError(`The ${what} ${quote(text)} is no duration. Write 12:00:00, 2-00:00:00, 90m or 12h.`);
  const parts = slurm[2].split(':').map(Number);
  const [hours, minutes = 0, seconds = 0] = slurm[1] || parts.length === 3 ? parts : [0, ...parts];
  return 86_400 * Number(slurm[1] ?? 0) + 3600 * hours + 60 * minutes + seconds;
}

function formatLimit(seconds: number): string {
  const parts = [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60];
  const clock = parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
  return seconds >= 86_400 ? `${Math.floor(seconds / 86_400)}-${clock}` : clock;
}

export function requireText(text: string, what: string, allowed: RegExp, cure: string): string {
  if (text.length > MAX_TEXT_LENGTH) throw new InputError(`The ${what} is longer than ${MAX_TEXT_LENGTH} characters.`);
  if (!allowed.test(text)) throw new InputError(`The ${what} ${quote(text)} cannot go in a job script. ${cure}`);
  return text;
}

function timeDirectives({ time = JOB_DEFAULTS.time, margin }: JobOptions): string[] {
  const limit = parseDuration(time, 'time limit');
  const warning = margin ? parseDuration(margin, 'margin') : Math.round(Math.min(600, Math.max(60, limit / 10)));
  if (warning < 1 || warning > 65_535) throw new InputError('Give a margin from 1 second to 18 hours.');
  if (limit < warning + LEAST_WORK_SECONDS)
    throw new InputError(
      `The time limit ${formatLimit(limit)} leaves no time to compute. Give at least ${formatLimit(warning + LEAST_WORK_SECONDS)}, or a shorter margin.`,
    );
  return [`--time=${formatLimit(limit)}`, `--signal=B:USR1@${warning}`];
}

/** The options of the #SBATCH lines. sbatch has its own rules for quotes and backslashes, so no value may hold one. */
export function directives(options: JobOptions & { readonly name: string }): string[] {
  const { nodes = JOB_DEFAULTS.nodes, ranks = nodes, threads = JOB_DEFAULTS.threads, memory, sbatch = [] } = options;
  if (ranks < nodes) throw new InputError(`${nodes} nodes need at least ${nodes} ranks, not ${ranks}.`);
  const name = requireText(
    options.name,
    'job name',
    /^[^\p{C}\p{Zl}\p{Zp}"\\]+$/u,
    'Leave out double quotes, backslashes and control characters.',
  );
  const word = (key: 'partition' | 'account'): string[] =>
    options[key]
      ? [`--${key}=${requireText(options[key], key, /^[\w.,+@:-]+$/, 'Use letters, digits and _.,+@:-')}`]
      : [];
  const own = [
    `--job-name="${name}"`,
    `--nodes=${nodes}`,
    `--ntasks=${ranks}`,
    `--cpus-per-task=${threads}`,
    ...(memory ? [`--mem=${requireText(memory, 'memory', /^\d+[KMGT]?$/i, 'Write it as 64G, or 0 for all.')}`] : []),
    ...word('partition'),
    ...word('account'),
    ...timeDirectives(options),
  ];
  for (const extra of sbatch) {
    const cure = 'Write it as --name=value, with no blank, quote or backslash.';
    requireText(extra, 'sbatch option', /^--[a-z][a-z-]*(=[\w.,+@:%/=&|*[\]()-]+)?$/, cure);
    if (own.some((line) => line.split('=')[0] === extra.split('=')[0]))
      throw new InputError(`The script sets ${extra.split('=')[0]} itself. Use the job's own setting for it.`);
  }
  return [...own, ...sbatch];
}
