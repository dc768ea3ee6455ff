/** What /api/session and /api/presets take and give. Free of Node. */
import type { RunState } from './runs';

export const THEMES = ['system', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

/** What a window finds as the last one left it. */
export interface WindowState {
  readonly theme: Theme;
  readonly openRuns: readonly string[];
  readonly currentRun?: string;
}

export interface Session extends WindowState {
  readonly version: string;
  /** The working directory of the service. */
  readonly folder: string;
  readonly home: string;
  readonly initialPath?: string;
}

export interface RecentItem {
  readonly path: string;
  readonly kind: 'case' | 'run' | 'figure' | 'sweep';
  readonly state?: RunState;
}

export interface PresetCard {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly source: string;
  /** Along each axis that is present. */
  readonly points: readonly number[];
  readonly memoryBytes: number;
  readonly hasPicture: boolean;
}
