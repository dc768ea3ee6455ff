import { significant } from '../../formula/rounding';
import type { JobState, QueuedJob, RunState, RunSummary } from '../../service/api/runs';

export type ShownState = RunState | JobState;

export const STATES: Readonly<Record<ShownState, { label: string; colour: string }>> = {
  waiting: { label: 'Waiting', colour: 'muted' },
  started: { label: 'Starting', colour: 'accent' },
  refused: { label: 'Did not start', colour: 'danger' },
  running: { label: 'Running', colour: 'accent' },
  stopping: { label: 'Stopping', colour: 'accent' },
  finished: { label: 'Finished', colour: 'good' },
  stopped: { label: 'Stopped', colour: 'warning' },
  interrupted: { label: 'Interrupted', colour: 'warning' },
  failed: { label: 'Failed', colour: 'danger' },
  foreign: { label: 'Of another code', colour: 'muted' },
  unknown: { label: 'State unknown', colour: 'muted' },
};

/** The queue speaks for a run until its solver has taken the directory. */
export function shownState(summary: RunSummary | undefined, job: QueuedJob | undefined): ShownState {
  if (summary?.isLive) return summary.state;
  return job && (!summary || job.state !== 'refused') ? job.state : (summary?.state ?? 'unknown');
}

/** From 0 to 1. */
export function progressOf({ record, state }: RunSummary): number {
  if (state === 'finished') return 1;
  return record?.end ? Math.min(1, Math.max(0, record.time / record.end)) : 0;
}

export const formatTime = (time: number): string => String(significant(time, 5));
