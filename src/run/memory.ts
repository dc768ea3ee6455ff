import { existsSync, readFileSync } from 'node:fs';
import { freemem, totalmem } from 'node:os';

const STATUS = '/proc/self/status';

/** What this process may use. macOS counts its file cache as taken, so there the total is the better guide. */
export function availableMemory(): number {
  return Math.min(process.platform === 'darwin' ? totalmem() : freemem(), process.constrainedMemory() || Infinity);
}

/** The most that this process has held. Linux's own count of it starts from the size of the parent process. */
export function peakMemory(): number {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'));
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}
