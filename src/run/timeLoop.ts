/** Steps a simulation to its end, writing its run directory on the way. */
import { setImmediate } from 'node:timers/promises';
import { formatDuration } from '../case/estimate';
import { significant } from '../formula/rounding';
import { VERSION } from '../kernels/installation';
import type { Kernels } from '../kernels/kernels';
import { type Communicator, onAnyRank, share } from '../numerics/communicator';
import { messageOf } from '../schema/problem';
import { BlowUp } from '../solvers/solver';
import { listCheckpoints } from '../store/checkpoint';
import { postFrame } from '../store/live';
import { encodeDatasets, type LiveRequest } from '../store/liveFrame';
import type { Lock } from '../store/lock';
import { RUN_FORMAT, type RunRecord } from '../store/runRecord';
import type { RunWriter } from '../store/runWriter';
import { makeFrame } from './liveFrames';
import { peakMemory } from './memory';
import { Recorder } from './recorder';
import type { Simulation } from './simulation';
import { type Chore, now, type Orders, type StopReason, Supervisor } from './supervisor';

const RESOLUTION_CHECK_STEPS = 100;
/** The event loop gets a turn this often, so that signals are heard. */
const SIGNAL_SECONDS = 0.02;
const STOP_MESSAGES: Record<StopReason, string> = {
  signal: 'Stopped by a signal',
  request: 'Stopped on request',
  wall_clock: 'Stopped at the wall-clock limit',
};

export interface RunListener {
  /** Asks the run to stop with a checkpoint. */
  readonly signal?: AbortSignal;
  /** Called on rank 0, about twice a second. */
  onProgress?(record: RunRecord): void;
  onMessage?(message: string): void;
}

export interface Session extends RunListener {
  readonly kernels: Kernels;
  readonly communicator: Communicator;
  /** When this run or resume began, by `now`. */
  readonly began: number;
  /** Rank 0 alone touches the directory. */
  readonly files?: { readonly writer: RunWriter; readonly lock: Lock; readonly earlier?: RunRecord };
}

export class TimeLoop {
  readonly recorder: Recorder;
  private readonly supervisor?: Supervisor;
  private readonly warnings = new Map<string, string>();

  constructor(
    private readonly simulation: Simulation,
    private readonly session: Session,
  ) {
    const { files, communicator, began } = session;
    this.recorder = new Recorder(simulation, communicator, files?.writer);
    this.supervisor = files && new Supervisor(simulation, files.writer.directory, began);
  }

  say(message: string): void {
    if (!this.session.files) return;
    this.session.onMessage?.(message);
    this.session.files.writer.log(message);
  }

  private get place(): string {
    const { step, time } = this.simulation.clock;
    return `step ${step}, t = ${significant(time, 8)}`;
  }

  private describe(outcome: Partial<RunRecord>): RunRecord {
    const { clock, solver, settings } = this.simulation;
    const { kernels, communicator, files, began } = this.session;
    return {
      format: RUN_FORMAT,
      version: VERSION,
      status: 'running',
      step: clock.step,
      time: clock.time,
      end: settings.time.end,
      stages_per_step: solver.stagesPerStep,
      kernels: kernels.kind,
      simd: kernels.instructionSet,
      threads: kernels.threads,
      ranks: communicator.size,
      wall_seconds: Number(((files?.earlier?.wall_seconds ?? 0) + now() - began).toFixed(3)),
      peak_memory_bytes: peakMemory(),
      warnings: [...this.warnings.values()],
      ...outcome,
    };
  }

  report(outcome: Partial<RunRecord> = {}): RunRecord {
    const record = this.describe(outcome);
    const { files } = this.session;
    if (files) {
      files.writer.writeRecord(record);
      files.lock.touch();
      this.session.onProgress?.(record);
    }
    return record;
  }

  private checkResolution(): void {
    for (const [axis, warning] of this.simulation.solver.resolutionWarnings()) {
      if (this.warnings.has(axis)) continue;
      this.warnings.set(axis, warning);
      this.say(`Warning at ${this.place}: ${warning}`);
    }
  }

  private checkpoint(): void {
    this.recorder.saveCheckpoint();
    this.supervisor?.checkpointed();
    this.session.files?.writer.log(`Checkpoint at ${this.place}`);
  }

  private spending(chore: Chore, work: () => void): void {
    const began = now();
    work();
    this.supervisor?.spent(chore, now() - began);
  }

  private showFrame(request: LiveRequest): void {
    const frame = makeFrame(this.simulation, request);
    try {
      if (this.session.files) postFrame(this.session.files.writer.directory, encodeDatasets(frame));
    } catch {
      // A frame that cannot be posted is a dropped frame, and no reason to end a run.
    }
  }

  private async advance(): Promise<StopReason | undefined> {
    const { simulation, recorder, supervisor } = this;
    for (let first = true, lastTurn = -Infinity; ; first = false) {
      const saved = recorder.record();
      if (saved) this.session.files?.writer.log(`Saved fields at ${this.place}`);
      if (saved || simulation.clock.step % RESOLUTION_CHECK_STEPS === 0) this.checkResolution();
      if (simulation.isFinished) return undefined;
      const { communicator, signal } = this.session;
      if (now() - lastTurn > SIGNAL_SECONDS) {
        await setImmediate();
        lastTurn = now();
      }
      if (onAnyRank(communicator, !!signal?.aborted)) return 'signal';
      const orders = share<Orders>(communicator, supervisor?.orders());
      // However short the wall-clock limit, each resume gains a step.
      if (orders.stop && !(first && orders.stop === 'wall_clock')) return orders.stop;
      // With one at the start there is always a checkpoint, and no resume needs the files that the run began from.
      if (orders.checkpoint || simulation.clock.step === 0) this.checkpoint();
      if (orders.statistics) this.spending('statistics', () => recorder.saveStatistics());
      const { frame } = orders;
      if (frame) this.spending('frame', () => this.showFrame(frame));
      if (orders.report) this.report({ seconds_left: supervisor?.secondsLeft() });
      simulation.step();
    }
  }

  private fail(error: unknown): RunRecord {
    const { files } = this.session;
    // Every rank sees a blow-up. Any other failure is one rank's, and the rest are waiting for it.
    const isShared = error instanceof BlowUp;
    if (!files && !isShared) throw error;
    const hasCheckpoint = files && listCheckpoints(files.writer.directory).length > 0;
    const message = `${messageOf(error)} ${hasCheckpoint ? 'The last good checkpoint is kept.' : 'A resume will begin from the start.'}`;
    const outcome = { status: 'failed', reason: isShared ? 'blow_up' : 'error', message } as const;
    files?.writer.freeReserve();
    for (const tell of [() => this.report(outcome), () => this.say(message), () => this.recorder.records.save()]) {
      try {
        tell();
      } catch {
        // The disk that failed the run may refuse the news of it too.
      }
    }
    return this.describe(outcome);
  }

  /** The run's last record. A failure is a record too, with the status "failed". */
  async run(prologue: () => void): Promise<RunRecord> {
    try {
      this.report();
      prologue();
      const stop = await this.advance();
      this.checkpoint();
      // The last state of a stopped run comes after its checkpoint, so a resume takes it back and leaves no trace of the stop.
      this.recorder.record(true);
      this.recorder.saveStatistics();
      const message = `${stop ? STOP_MESSAGES[stop] : 'Finished'} at ${this.place}, after ${formatDuration(now() - this.session.began)}.`;
      const record = this.report(stop ? { status: 'stopped', reason: stop, message } : { status: 'finished' });
      this.say(message);
      return record;
    } catch (error) {
      return this.fail(error);
    }
  }
}
