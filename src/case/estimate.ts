/** What a case will cost, before it runs. */
import { significant } from '../formula/rounding';
import { coefficientCount, familyOf, pointCount, presentAxes, productPoints } from './axes';
import { particleLoad } from './particles';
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
  const { grid, scalars, time, output, advection, energy_budget } = settings;
  const axes = presentAxes(grid).map(({ axis }) => ({
    modes: coefficientCount(axis, grid),
    products: productPoints(axis, grid),
  }));
  const product = (key: 'modes' | 'products'): number => axes.reduce((count, axis) => count * axis[key], 1);
  const last = axes[axes.length - 1];
  const spectralBytes = 8 * product('modes');
  const workBytes = (spectralBytes * last.products) / last.modes;
  const fieldBytes = 8 * pointCount(grid);
  // Each unknown has one Runge-Kutta register. Work arrays hold fields transformed along the last axis only.
  const isLayer = familyOf(grid) === 'layer';
  const unknowns = (isLayer ? 2 : 3) + scalars.size;
  const isRotational = advection.form ? advection.form === 'rotational' : grid.z?.basis !== 'second-order';
  const forTerms = isRotational ? Math.max(6 + scalars.size, 4 + 4 * scalars.size) : 12 + 4 * scalars.size;
  // A coarser velocity has its own arrays, on fewer planes.
  const forVelocity =
    grid.velocity_coarsening > 1
      ? (isRotational ? 6 + scalars.size : 12) / (isLayer ? 1 : grid.velocity_coarsening)
      : 0;
  const workArrays = Math.max(forTerms, energy_budget ? 5 + 4 * scalars.size : 0) + forVelocity;
  const snapshots = output.fields_every ? Math.ceil(time.end / output.fields_every - 1e-9) + 1 : 2;
  const rows = time.end / (output.history_every ?? time.step ?? Infinity);
  const particles = particleLoad(settings);
  const trackFiles = Math.max(snapshots, Math.ceil(time.end / (output.tracks_every ?? Infinity)) + 1);
  const trackBytes =
    trackFiles * (particles.savedBytes + settings.particles.size * TRACK_SET_BYTES) + 2 * particles.stateBytes;
  return {
    points: pointCount(grid),
    productPoints: product('products'),
    memoryBytes:
      FIXED_BYTES + particles.memoryBytes + 1.05 * (2 * unknowns * spectralBytes + workArrays * workBytes + fieldBytes),
    largestArrayBytes: Math.max(fieldBytes, 1.05 * workBytes, particles.largestArrayBytes),
    snapshots,
    diskBytes:
      snapshots * (4 + scalars.size) * fieldBytes +
      2 * unknowns * spectralBytes +
      rows * HISTORY_ROW_BYTES +
      trackBytes,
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
