/** Rank 0's watch on the wall clock and the outside world. Nothing that it decides changes the solution. */
import { liveFieldNames } from '../case/fieldNames';
import { isStopRequested, pendingRequest } from '../store/live';
import type { LiveRequest } from '../store/liveFrame';
import type { RunDirectory } from '../store/runDirectory';
import type { Simulation } from './simulation';

const POLL_SECONDS = 0.05;
const REPORT_SECONDS = 0.5;
/** The share of the run's time that live frames may take, and their greatest rate. */
const LIVE_SHARE = 0.03;
const FRAME_SECONDS = 0.1;

export type StopReason = 'signal' | 'request' | 'wall_clock';

export interface Orders {
  readonly stop?: StopReason;
  readonly checkpoint?: boolean;
  readonly frame?: LiveRequest;
  readonly report?: boolean;
}

export const now = (): number => performance.now() / 1000;

export class Supervisor {
  private readonly last = { poll: -Infinity, report: -Infinity, checkpoint: now(), step: now() };
  private nextFrame = 0;
  private framed = '';
  /** Recent (wall clock, time) pairs: the pace changes as the step does. */
  private readonly pace: [number, number][] = [];

  constructor(
    private readonly simulation: Simulation,
    private readonly directory: RunDirectory,
    private readonly signal: AbortSignal | undefined,
    private readonly began: number,
  ) {}

  /** Whether the event loop should get a turn, so that signals are heard. */
  get isPollDue(): boolean {
    return now() - this.last.poll >= POLL_SECONDS;
  }

  orders(): Orders {
    const { settings, isDiverging } = this.simulation;
    const instant = now();
    const stepSeconds = instant - this.last.step;
    this.last.step = instant;
    const checkpoint = !isDiverging && instant - this.last.checkpoint >= 60 * settings.output.checkpoint_minutes;
    if (!this.isPollDue) return { checkpoint };
    this.last.poll = instant;
    if (this.signal?.aborted) return { stop: 'signal' };
    if (isStopRequested(this.directory)) return { stop: 'request' };
    if (instant + stepSeconds - this.began >= 60 * (settings.time.wall_clock_minutes ?? Infinity))
      return { stop: 'wall_clock' };
    const report = instant - this.last.report >= REPORT_SECONDS;
    if (report) this.last.report = instant;
    return { checkpoint, report, frame: this.wantedFrame(instant) };
  }

  /** A viewer that asks for something new is answered at once. */
  private wantedFrame(instant: number): LiveRequest | undefined {
    const request = pendingRequest(this.directory);
    if (!request || !liveFieldNames(this.simulation.settings).includes(request.field)) return undefined;
    const isNew = JSON.stringify(request) !== this.framed;
    this.framed = JSON.stringify(request);
    return isNew || instant >= this.nextFrame ? request : undefined;
  }

  checkpointed(): void {
    this.last.checkpoint = now();
  }

  frameTook(seconds: number): void {
    this.nextFrame = now() + Math.max(FRAME_SECONDS, seconds / LIVE_SHARE);
  }

  secondsLeft(): number | undefined {
    const { clock, settings } = this.simulation;
    this.pace.push([now(), clock.time]);
    if (this.pace.length > 120) this.pace.shift();
    const [wall, time] = this.pace[0];
    return clock.time > time ? ((settings.time.end - clock.time) * (now() - wall)) / (clock.time - time) : undefined;
  }
}
