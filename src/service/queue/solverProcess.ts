/** Starting `whorl` as a process that outlives its parent. */
import { type ChildProcess, spawn } from 'node:child_process';
import { installedPath } from '../../kernels/installation';
import { withFile } from '../../store/files';

/** In which this program's own executable runs as plain Node. */
export const nodeEnvironment = (): NodeJS.ProcessEnv =>
  process.versions.electron ? { ...process.env, ELECTRON_RUN_AS_NODE: '1' } : process.env;

/** Its messages go to a file, since a pipe would close with the parent. */
export function spawnWhorl(args: readonly string[], cwd: string, messageFile: string): ChildProcess {
  return withFile(messageFile, 'w', (messages) =>
    spawn(process.execPath, [installedPath('build', 'whorl.js'), ...args], {
      cwd,
      env: nodeEnvironment(),
      detached: true,
      windowsHide: true,
      stdio: ['ignore', 'ignore', messages],
    }),
  );
}
