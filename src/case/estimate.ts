/** What a case will cost, before it runs. */
import { significant } from '../formula/rounding';
import { pointCount } from './axes';
import { rulesOf } from './families';
import { snapshotFields } from './fieldNames';
import { particleLoad } from './particles';
import { recordBytesPerStep } from './records';
import type { Case } from './schema';

/** Node, the libraries and the NetCDF writer. */
const FIXED_BYTES = 120e6;
const HISTORY_ROW_BYTES = 200;
/** What a file of tracks takes for each set, however few its particles. */
const TRACK_SET_BYTES = 6000;

export interface Estimate {
  readonly points: number;
  /** Points of the grid on which products are formed. */
  readonly productPoints: number;
  readonly memoryBytes: number;
  /** The largest single array, which Electron and WebAssembly limit. */
  readonly largestArrayBytes: number;
  readonly snapshots: number;
  readonly diskBytes: number;
}

export function estimateSize(settings: Case): Estimate {
  const { grid, time, output } = settings;
  const load = rulesOf(settings).load(settings);
  const snapshots = output.fields_every ? Math.ceil(time.end / output.fields_every - 1e-9) + 1 : 2;
  const rows = time.end / (output.history_every ?? time.step ?? Infinity);
  const particles = particleLoad(settings);
  const trackFiles = Math.max(snapshots, Math.ceil(time.end / (output.tracks_every ?? Infinity)) + 1);
  const trackBytes =
    trackFiles * (particles.savedBytes + settings.particles.size * TRACK_SET_BYTES) + 2 * particles.stateBytes;
  return {
    points: pointCount(grid),
    productPoints: load.productPoints,
    memoryBytes: FIXED_BYTES + particles.memoryBytes + load.memoryBytes,
    largestArrayBytes: Math.max(load.largestArrayBytes, particles.largestArrayBytes),
    snapshots,
    diskBytes:
      snapshots * snapshotFields(settings).size * 8 * pointCount(grid) +
      2 * load.stateBytes +
      rows * HISTORY_ROW_BYTES +
      trackBytes +
      (time.end / (time.step ?? time.max_step ?? Infinity)) * recordBytesPerStep(settings),
  };
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${significant(bytes / 1000 ** power, 3)} ${units[power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 89.5) return `${Math.max(1, Math.round(seconds))} s`;
  if (seconds < 5370) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86_400).toFixed(1)} days`;
}
