import { RunDirectory } from './runDirectory';
import type { SavedRun } from './savedRun';

/** Opens any run for reading. */
export const openRun = (path: string): SavedRun => RunDirectory.open(path);
