/** The text of a Slurm script that runs a case in as many rounds as it takes. */
import { directives, JOB_DEFAULTS, type JobOptions, requireText } from './options';

export interface JobContent extends JobOptions {
  readonly run: string;
  readonly name: string;
  /** The command's file in this installation. Where the cluster has no such file, `whorl` on its PATH is used. */
  readonly program: string;
  /** What the first round starts. A job that only goes on with a run has none. */
  readonly caseText?: string;
  /** `KEY=VALUE` changes for each resume. */
  readonly overrides: readonly string[];
}

/** One word of bash. In $'...' nothing is expanded, and what is not plain can be written as bytes. */
export function shellWord(text: string): string {
  if (/^[\w./=+-]+$/.test(text)) return `'${text}'`;
  const bytes = (character: string): string =>
    [...new TextEncoder().encode(character)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
  return `$'${text.replace(/["'\\]|[^ -~\p{L}\p{N}]/gu, bytes)}'`;
}

function pathWord(path: string): string {
  requireText(path, 'run directory', /^\P{Cc}*[^\p{Cc}/]\/*$/u, 'Give a path with no control characters.');
  const bare = path.replace(/\/+$/, '');
  if (bare.startsWith('~/')) return `"$HOME"${shellWord(bare.slice(1))}`;
  return shellWord(bare.startsWith('/') || bare.startsWith('./') ? bare : `./${bare}`);
}

function setupLines({ setup = [] }: JobContent): string {
  const lines = setup.flatMap((text) => text.split(/\r\n|\r|\n/)).filter((line) => line.trim());
  for (const line of lines) requireText(line, 'set-up line', /^[\P{Cc}\t]*$/u, 'Leave out control characters.');
  if (lines.length === 0) return '';
  return `\n# A set-up line that fails ends the job.\nsubmitted_in=$PWD\nset -e\n${lines.join('\n')}\ncd "$submitted_in"\nset +e\n`;
}

function startLines({ caseText }: JobContent): string {
  if (caseText === undefined) return '';
  let marker = 'WHORL_CASE';
  while (caseText.toUpperCase().includes(marker)) marker += '_END';
  return `IFS= read -r -d '' case_text <<'${marker}'
${caseText.replace(/\r\n?/g, '\n').replace(/\n+$/, '')}
${marker}
if [[ ! -e $run/case.toml ]]; then
  # Beside the run, where every node can read it.
  case_file=$run-$SLURM_JOB_ID.toml
  trap 'rm -f -- "$case_file"' EXIT
  mkdir -p -- "\${run%/*}/" && printf %s "$case_text" >"$case_file" || exit 1
  action=(run "$case_file" --out "$run")
elif [[ $(<"$run/case.toml") != "\${case_text%?}" ]]; then
  printf '%s holds a run of another case. Choose a new directory, or give that one to whorl job.\\n' "$run" >&2
  exit 2
fi
`;
}

const LAUNCH = {
  // Some releases of srun do not inherit --cpus-per-task from the job.
  srun: 'srun --kill-on-bad-exit=1 --cpus-per-task="$threads"',
  // A rank bound to one core would keep all its threads there.
  mpirun: 'mpirun -n "$SLURM_NTASKS" --bind-to none',
};

export function jobScript(job: JobContent): string {
  const changes = job.overrides.map((change) => ` --set ${shellWord(change)}`).join('');
  return `#!/bin/bash
${directives(job)
  .map((option) => `#SBATCH ${option}`)
  .join('\n')}

# Written by Whorl. Submit it with sbatch. It starts or resumes the run, stops it with a checkpoint
# before the time limit, and submits itself again until the run has finished.

if [[ -z $SLURM_JOB_ID ]]; then
  echo 'Submit this script with sbatch.' >&2
  exit 2
fi

run=${pathWord(job.run)}
threads=\${SLURM_CPUS_PER_TASK:-1}
whorl=(node ${shellWord(job.program)})
[[ -f \${whorl[1]} ]] || whorl=(whorl)

# Slurm sends USR1 ahead of the limit, and TERM on scancel. A stop that is already under way is the user's.
ending=
trap '[[ -n $ending || -e $run/live/stop ]] || ending=limit' USR1
trap 'ending=cancel' TERM INT
${setupLines(job)}
recorded() {
  sed -n 's/^ *"'"$1"'": *"*\\([a-z_0-9]*\\).*/\\1/p' "$run/run.json" 2>/dev/null
}

action=(resume "$run"${changes})
${startLines(job)}
first_step=$(recorded step)
${LAUNCH[job.launcher ?? JOB_DEFAULTS.launcher]} "\${whorl[@]}" "\${action[@]}" --threads "$threads" &
solver=$!
# A launcher may kill its ranks soon after a signal, so the stop goes through the run directory.
# It is repeated, since a solver that is still starting cannot hear it.
while kill -0 "$solver" 2>/dev/null; do
  [[ -z $ending || -e $run/live/stop ]] || "\${whorl[@]}" stop "$run" 2>/dev/null
  sleep 1
done
wait "$solver"
status=$?
last_step=$(recorded step)

if ((status != 0)); then
  echo "The run ended with exit status $status. The job is not submitted again." >&2
  exit "$status"
elif [[ $(recorded status) == finished ]]; then
  echo 'The run has finished.'
elif [[ $ending == cancel ]] || [[ $(recorded reason) != wall_clock && $ending-$(recorded reason) != limit-request ]]; then
  echo 'The run was stopped from outside. Submit this script again to go on.'
elif ((\${last_step:-0} <= \${first_step:-0})); then
  echo 'This round made no progress. The job is not submitted again: give it a longer time limit.' >&2
  exit 1
else
  echo "Stopped at step $last_step. Submitting the next round."
  sbatch --dependency="afterok:$SLURM_JOB_ID" --kill-on-invalid-dep=yes "$0"
fi
`;
}
