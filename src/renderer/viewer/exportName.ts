import { baseName } from '../shell/pathNames';

/** A name for a file that shows a field of a run, free of the signs that formulas have and file systems refuse. */
export const exportName = (run: string, field: string, extension: string): string =>
  `${`${baseName(run)}-${field}`
    .replace(/[^\p{L}\p{N}_]+/gu, '-')
    .slice(0, 80)
    .replace(/^-|-$/g, '')}.${extension}`;
