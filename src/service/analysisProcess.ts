/** An analysis in a process of its own, so that the service goes on answering, and a cancellation is immediate. */
import { spawn } from 'node:child_process';
import type { AnalysisName } from '../analysis/tools/catalogue';
import { flagsOf, type Typed } from '../analysis/tools/options';
import { installedPath } from '../kernels/installation';
import type { AnalysisNews } from './api/analyses';
import { nodeEnvironment } from './queue/solverProcess';

export class AnalysisProcess {
  /** The latest of each kind. A process that ends badly always leaves a `failure`. */
  news: AnalysisNews = {};
  readonly warnings: string[] = [];
  readonly ended: Promise<void>;
  readonly cancel: () => void;
  readonly pid?: number;

  constructor(name: AnalysisName, run: string, typed: Typed, out: string) {
    const args = [installedPath('build', 'whorl.js'), 'analyze', name, ...flagsOf(typed), `--out=${out}`, '--', run];
    const child = spawn(process.execPath, args, {
      env: nodeEnvironment(),
      windowsHide: true,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    child.on('message', ({ warning, ...news }: AnalysisNews) => {
      if (warning) this.warnings.push(warning);
      this.news = { ...this.news, ...news };
    });
    this.pid = child.pid;
    this.cancel = () => child.kill('SIGKILL');
    this.ended = new Promise((resolve) => {
      const end = (failure?: string): void => {
        this.news = { failure, ...this.news };
        resolve();
      };
      child.on('error', ({ message }) => end(message));
      child.on('close', (status, signal) =>
        end(
          status === 0
            ? undefined
            : `The analysis ended with ${signal ?? `status ${status}`}. It may have run out of memory.`,
        ),
      );
    });
  }
}
