import { RunDirectory } from './runDirectory';
import type { SavedRun } from './savedRun';

/** Opens any run for reading. */
export const openRun = async (path: string): Promise<SavedRun> => RunDirectory.open(path);
