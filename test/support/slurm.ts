/** A stand-in for Slurm: an sbatch that only takes notes, and an srun that runs one task. */
import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

const MOCKS = {
  sbatch: `printf '%s\\n' "$*" >>"$SPOOL/submitted"; cp -- "\${!#}" "$SPOOL/next"`,
  srun: `printf '%s\\n' "$1 $2" >"$SPOOL/srun"; while [[ $1 == --* ]]; do shift; done; exec "$@"`,
};

export function mockSlurm(folder, mocks = {}) {
  const spool = join(folder, 'spool');
  mkdirSync(join(spool, 'bin'), { recursive: true });
  for (const [name, body] of Object.entries({ ...MOCKS, ...mocks }))
    writeFileSync(join(spool, 'bin', name), `#!/bin/bash\n${body}\n`, { mode: 0o755 });
  const PATH = [join(spool, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);
  const lines = (name) =>
    existsSync(join(spool, name)) ? readFileSync(join(spool, name), 'utf8').trim().split('\n') : [];
  let id = 100;

  /** Runs a copy of the script, as Slurm does; by default the one that was last submitted. */
  function start(script = join(spool, 'next')) {
    const copy = join(spool, `job${++id}`);
    copyFileSync(script, copy);
    const env = { ...process.env, PATH, SPOOL: spool, SLURM_JOB_ID: String(id), SLURM_CPUS_PER_TASK: '1' };
    const shell = spawn('bash', [copy], { cwd: folder, env, detached: true });
    let output = '';
    for (const stream of [shell.stdout, shell.stderr]) stream.on('data', (text) => (output += text));
    const ended = new Promise((resolve) => shell.on('close', (status) => resolve({ status, output })));
    onTestFinished(() => void (shell.exitCode === null && process.kill(-shell.pid, 'SIGKILL')));
    return { ended, warn: () => shell.kill('SIGUSR1'), cancel: () => shell.kill('SIGTERM') };
  }
  return { start, submitted: () => lines('submitted'), srunOptions: () => lines('srun')[0] };
}
