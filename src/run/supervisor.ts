/** Rank 0's watch on the wall clock and the outside world. Nothing that it decides changes the solution. */
import { liveFieldNames } from '../case/fieldNames';
import { isStopRequested, pendingRequest } from '../store/live';
import type { LiveRequest } from '../store/liveFrame';
import type { RunDirectory } from '../store/runDirectory';
import type { Simulation } from './simulation';

const POLL_SECONDS = 0.05;
const REPORT_SECONDS = 0.5;
/** Work for those who watch the run: the share of its time that each may take, and the least seconds between two. */
const CHORES = { frame: { share: 0.02, pause: 0.1 }, statistics: { share: 0.01, pause: 10 } };
export type Chore = keyof typeof CHORES;

export type StopReason = 'signal' | 'request' | 'wall_clock';

export interface Orders {
  readonly stop?: StopReason;
  readonly checkpoint?: boolean;
  readonly frame?: LiveRequest;
  readonly statistics?: boolean;
  readonly report?: boolean;
}

export const now = (): number => performance.now() / 1000;

export class Supervisor {
  private readonly last = { poll: -Infinity, report: -Infinity, checkpoint: now(), step: now() };
  private readonly due: Record<Chore, number> = { frame: 0, statistics: now() + CHORES.statistics.pause };
  private framed = '';
  /** Recent (wall clock, time) pairs: the pace changes as the step does. */
  private readonly pace: [number, number][] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly directory: RunDirectory,
    private readonly began: number,
  ) {}

  orders(): Orders {
    const { settings, isDiverging } = this.simulation;
    const instant = now();
    const stepSeconds = instant - this.last.step;
    this.last.step = instant;
    const checkpoint = !isDiverging && instant - this.last.checkpoint >= 60 * settings.output.checkpoint_minutes;
    if (instant - this.last.poll < POLL_SECONDS) return { checkpoint };
    this.last.poll = instant;
    if (isStopRequested(this.directory)) return { stop: 'request' };
    if (instant + stepSeconds - this.began >= 60 * (settings.time.wall_clock_minutes ?? Infinity))
      return { stop: 'wall_clock' };
    const report = instant - this.last.report >= REPORT_SECONDS;
    if (report) this.last.report = instant;
    const { averages } = this.simulation;
    const hasNews = averages.window.samples + settings.planes.size + settings.towers.size > 0;
    const statistics = instant >= this.due.statistics && hasNews;
    return { checkpoint, report, statistics, frame: this.wantedFrame(instant) };
  }

  /** A viewer that asks for something new is answered at once. */
  private wantedFrame(instant: number): LiveRequest | undefined {
    const request = pendingRequest(this.directory);
    if (!request || !liveFieldNames(this.simulation.settings).includes(request.field)) return undefined;
    const isNew = JSON.stringify(request) !== this.framed;
    this.framed = JSON.stringify(request);
    return isNew || instant >= this.due.frame ? request : undefined;
  }

  checkpointed(): void {
    this.last.checkpoint = now();
  }

  spent(chore: Chore, seconds: number): void {
    this.due[chore] = now() + Math.max(CHORES[chore].pause, seconds / CHORES[chore].share);
  }

  secondsLeft(): number | undefined {
    const { clock, settings } = this.simulation;
    this.pace.push([now(), clock.time]);
    if (this.pace.length > 120) this.pace.shift();
    const [wall, time] = this.pace[0];
    return clock.time > time ? ((settings.time.end - clock.time) * (now() - wall)) / (clock.time - time) : undefined;
  }
}
