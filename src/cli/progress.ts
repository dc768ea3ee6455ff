import { SingleBar } from 'cli-progress';
import { formatDuration } from '../case/estimate';
import { significant } from '../formula/rounding';
import type { RunListener } from '../run/timeLoop';
import type { RunRecord } from '../store/runRecord';
import { say } from './terminal';

/** In a log file, a line this often takes the place of the bar. */
const LINE_MILLISECONDS = 10_000;

const BAR = {
  format: '{bar} {percentage}%  {status}',
  barsize: 24,
  barCompleteChar: '█',
  barIncompleteChar: '░',
  clearOnComplete: true,
  gracefulExit: false,
  linewrap: true,
};

/** A bar of the share of some work that is done. It is drawn only on a terminal. */
export function fractionBar(): { show(fraction: number): void; hide(): void } {
  const bar = new SingleBar(BAR);
  return {
    show: (fraction) => (bar.isActive ? bar.update(fraction) : bar.start(1, fraction, { status: '' })),
    hide: () => bar.stop(),
  };
}

/** A progress bar on standard error, and a stop with a checkpoint on SIGINT or SIGTERM. */
export function terminalListener(): RunListener {
  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => stop.abort());
  const bar = new SingleBar(BAR);
  let [isShown, lastLine] = [false, 0];
  const hide = (): void => {
    if (isShown) bar.stop();
    isShown = false;
  };
  return {
    signal: stop.signal,
    onMessage(message) {
      hide();
      say(message);
    },
    onProgress({ status: state, step, time, end = 0, seconds_left }: RunRecord) {
      if (state !== 'running') return hide();
      if (seconds_left === undefined) return;
      const status = `t = ${time.toPrecision(4)} of ${significant(end, 6)}, step ${step}, ${formatDuration(seconds_left)} left`;
      if (process.stderr.isTTY) {
        if (isShown) bar.update(time, { status });
        else bar.start(end, time, { status });
        isShown = true;
      } else if (Date.now() - lastLine >= LINE_MILLISECONDS) {
        lastLine = Date.now();
        say(`${Math.floor((100 * time) / end)}%  ${status}`);
      }
    },
  };
}
