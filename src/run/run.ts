/** Starting and resuming runs. */
import { quote } from '../formula/suggest';
import { type KernelOptions, type Kernels, loadKernels } from '../kernels/kernels';
import { type Communicator, onAnyRank, share, singleProcess } from '../numerics/communicator';
import { InputError } from '../schema/problem';
import { parseAssignment } from '../schema/toml';
import { createSolver } from '../solvers';
import { positionsArray } from '../solvers/particles/particles';
import type { CaseSource } from '../store/caseFiles';
import { loadHdf5 } from '../store/hdf5';
import type { Lock } from '../store/lock';
import { BASE_FLOW_FILE, CASE_FILE, RunDirectory } from '../store/runDirectory';
import type { RunRecord } from '../store/runRecord';
import { lockForWriting, requireVacant, RunWriter } from '../store/runWriter';
import { availableMemory } from './memory';
import { blame, openBaseFlow, openInflow, openStart, prepareCase, type PreparedCase, requireRoom } from './prepare';
import { lastGoodCheckpoint, restore } from './restore';
import { Simulation } from './simulation';
import { now } from './supervisor';
import { type RunListener, TimeLoop } from './timeLoop';

export interface RunOptions extends KernelOptions, RunListener {
  /** `KEY=VALUE` changes to the case. */
  readonly overrides?: readonly string[];
  readonly communicator?: Communicator;
  /** The machines that the ranks are spread over. */
  readonly hosts?: number;
  /** Ranks in a pencil group; by default the fewest that will do. */
  readonly pencils?: number;
}

/** What a resume may change without making the run another flow. */
const ADJUSTABLE = /^(time\..+|output\..+|statistics\.(start|every_steps|enabled)|title|description)$/;

export function requireAdjustable(overrides: readonly string[]): void {
  for (const key of overrides.map((override) => parseAssignment(override).path.join('.'))) {
    if (ADJUSTABLE.test(key)) continue;
    throw new InputError(
      `A resume can change [time], [output] and the sampling of [statistics], but not ${quote(key)}. Start a new run from a snapshot with [start.field].`,
    );
  }
}

/** Runs `action` on rank 0, and refuses on every rank if that one refuses. */
function onFirstRank<T>(communicator: Communicator, action: () => T): T | undefined {
  let [result, refused]: [T?, InputError?] = [];
  try {
    if (communicator.rank === 0) result = action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused = error;
  }
  const message = share(communicator, refused?.message);
  if (message) throw refused ?? new InputError(message);
  return result;
}

/** One run or resume, from a checked case to its last record. */
class Launch {
  private readonly began = now();
  private readonly communicator: Communicator;
  private lock?: Lock;
  private kernels?: Kernels;

  constructor(
    private readonly directory: RunDirectory,
    private readonly options: RunOptions,
  ) {
    this.communicator = options.communicator ?? singleProcess;
  }

  async start(source: CaseSource): Promise<RunRecord> {
    const { communicator, directory } = this;
    const prepared = await openBaseFlow(this.prepare(source), source.folder);
    onFirstRank(communicator, () => requireVacant(directory.path));
    const simulation = await this.build(prepared, source.folder);
    const text = await this.initialise(simulation, prepared, source.folder);
    // Beforehand, so that the directory has its case within a moment of being made, and a kill finds a run to resume.
    if (communicator.rank === 0) await loadHdf5();
    onFirstRank(communicator, () => {
      this.lock = lockForWriting(directory.path);
      requireVacant(directory.path);
    });
    return this.proceed(simulation, { ...prepared, text }, (loop) =>
      loop.say(`Running ${source.name} on ${this.resources()}.`),
    );
  }

  async resume(): Promise<RunRecord> {
    const { communicator, directory, options } = this;
    requireAdjustable(options.overrides ?? []);
    const found = onFirstRank(communicator, () => {
      this.lock = lockForWriting(directory.path);
      return lastGoodCheckpoint(directory);
    });
    const header = share(communicator, found?.good?.header);
    const source = { name: directory.file(CASE_FILE), text: directory.caseText(), folder: directory.path };
    const savedCount = (set: string): number =>
      (header?.arrays.find(({ name }) => name === positionsArray(set))?.length ?? 0) / 3;
    const copy = directory.has(BASE_FLOW_FILE) ? directory.file(BASE_FLOW_FILE) : undefined;
    const prepared = await openBaseFlow(this.prepare(source, savedCount), directory.path, copy);
    const simulation = await this.build(prepared, directory.path);
    if (header) restore(simulation, header, (piece) => found?.good?.fill(piece), communicator);
    else await this.initialise(simulation, prepared, directory.path);
    return this.proceed(simulation, prepared, (loop, writer) => {
      writer?.rewind(header?.progress ?? { snapshots: 0, historyBytes: 0 }, found?.damaged ?? []);
      if (header) loop.recorder.written = header.progress.written;
      for (const path of found?.damaged ?? [])
        loop.say(`Warning: the checkpoint ${path} is damaged, and is passed over.`);
      const from = header ? `step ${simulation.clock.step}, t = ${simulation.clock.time}` : 'the start';
      loop.say(
        `Resuming from ${from} on ${this.resources()}${options.overrides?.length ? `, with ${options.overrides.join(', ')}` : ''}.`,
      );
    });
  }

  release(): void {
    this.lock?.release();
    this.kernels?.close();
  }

  private prepare(source: CaseSource, savedCount?: (set: string) => number): PreparedCase {
    const memory = share(this.communicator, availableMemory() * (this.options.hosts ?? 1));
    return prepareCase(source, this.options.overrides, memory, savedCount);
  }

  private resources(): string {
    const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
    const { threads, kind, instructionSet } = this.kernels as Kernels;
    const ranks = this.communicator.size > 1 ? `${plural(this.communicator.size, 'rank')} of ` : '';
    return `${ranks}${plural(threads, 'thread')} (${kind} kernels, ${instructionSet})`;
  }

  private async build(prepared: PreparedCase, folder: string): Promise<Simulation> {
    const [{ communicator }, { pencils }] = [this, this.options];
    if (communicator.size % (pencils ?? 1))
      throw new InputError(`--pencils must divide the number of ranks, ${communicator.size}.`);
    const kernels = (this.kernels = await loadKernels(this.options));
    if (onAnyRank(communicator, share(communicator, kernels.lanes) !== kernels.lanes)) {
      throw new InputError(
        'The ranks have vectors of different widths. Set WHORL_SIMD to an instruction set that every host has, such as avx2.',
      );
    }
    requireRoom(prepared, kernels, communicator.size);
    const { record } = await openInflow(prepared, folder);
    try {
      return new Simulation(
        prepared.settings,
        createSolver(prepared.settings, { kernels, communicator, pencils }, record),
      );
    } catch (error) {
      throw blame(prepared, error);
    }
  }

  private async initialise({ solver }: Simulation, prepared: PreparedCase, folder: string): Promise<string> {
    const { text, saved } = await openStart(prepared, folder);
    try {
      solver.start(saved);
    } catch (error) {
      throw blame(prepared, error);
    }
    return text;
  }

  private async proceed(
    simulation: Simulation,
    prepared: PreparedCase,
    prologue: (loop: TimeLoop, writer?: RunWriter) => void,
  ): Promise<RunRecord> {
    const { directory, lock, communicator, began } = this;
    const kernels = this.kernels as Kernels;
    const files = lock && {
      lock,
      earlier: directory.record(),
      writer: new RunWriter(directory, await loadHdf5(), prepared.text),
    };
    try {
      const loop = new TimeLoop(simulation, { ...this.options, kernels, communicator, began, files });
      return await loop.run(() => {
        if (prepared.baseFlow) files?.writer.writeDataset(BASE_FLOW_FILE, prepared.baseFlow);
        prologue(loop, files?.writer);
        if (kernels.notice) loop.say(kernels.notice);
        for (const warning of prepared.warnings) loop.say(`Warning: ${warning}`);
      });
    } finally {
      files?.writer.close();
    }
  }
}

/** Runs a case into a new directory. Throws an `InputError`, with nothing written, if the case or the place will not do. */
export function startRun(source: CaseSource, out: string, options: RunOptions = {}): Promise<RunRecord> {
  const launch = new Launch(new RunDirectory(out), options);
  return launch.start(source).finally(() => launch.release());
}

/** Goes on from the last good checkpoint, or from the start if there is none, with the kernels that the run had. */
export async function resumeRun(path: string, options: RunOptions = {}): Promise<RunRecord> {
  const directory = RunDirectory.open(path);
  const origin = directory.record()?.converted_from;
  if (origin)
    throw new InputError(
      `${path} was converted from ${origin}, and has no checkpoint. Start a new run from one of its snapshots with [start.field].`,
    );
  const kernels = options.kernels ?? (directory.record()?.kernels === 'wasm' ? 'wasm' : undefined);
  const launch = new Launch(directory, { ...options, kernels });
  return launch.resume().finally(() => launch.release());
}
