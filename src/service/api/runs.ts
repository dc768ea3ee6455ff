/** What /api/runs and /api/queue take and give. Free of Node. */
import type { RunRecord } from '../../store/runRecord';

/** "interrupted": run.json says that it runs, but no process holds it. "unknown": run.json is missing or damaged. */
export type RunState = RunRecord['status'] | 'stopping' | 'interrupted' | 'unknown' | 'foreign';

export interface RunSummary {
  readonly path: string;
  /** The title of the case, or else the name of the directory. */
  readonly title: string;
  readonly state: RunState;
  readonly record?: RunRecord;
  /** Whether a solver holds the directory now. */
  readonly isLive: boolean;
  readonly isReadOnly: boolean;
  readonly snapshots: number;
  /** Of another code's run, which is read in place: the code, and what is left out or assumed. */
  readonly foreign?: { readonly origin: string; readonly notes: readonly string[] };
}

export interface RunLog {
  readonly text: string;
  /** Whether earlier lines are left out. */
  readonly isCut: boolean;
}

export interface SnapshotTime {
  readonly index: number;
  readonly time: number;
}

/** "refused": the solver ended before it could record anything in the run directory; `message` says why. */
export type JobState = 'waiting' | 'started' | 'refused';

export interface QueuedJob {
  readonly id: string;
  readonly action: 'run' | 'resume';
  readonly run: string;
  readonly threads: number;
  readonly state: JobState;
  readonly message?: string;
  /** The members of a sweep are watched together, and are not opened one by one. */
  readonly isMember: boolean;
}

export interface QueueListing {
  readonly cores: number;
  /** In the order in which they start. */
  readonly jobs: readonly QueuedJob[];
}

export interface LaunchProposal {
  readonly run: string;
  readonly threads: number;
}
