/** One writer at a time. A lock whose holder has died is taken over, so a killed run resumes with no clean-up. */
import { linkSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../schema/problem';
import { errorCode, PARTIAL_PREFIX, readText } from './files';

export const LOCK_FILE = '.lock';
/** A holder on another host cannot be asked whether it lives; it must touch the lock more often than this. */
const SILENCE_SECONDS = 300;

export interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Tells the holder from a later process with the same number, where the system says. */
  readonly started?: string;
  /** The inode of the directory: a copy of a running run is not locked. */
  readonly directory: number;
}

/** The start time of a process on Linux; "dead" for one that awaits its parent. */
function startOf(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? 'dead' : fields[19];
  } catch {
    return undefined;
  }
}

function isAlive({ pid, started }: Holder): boolean {
  if (!Number.isInteger(pid) || pid <= 0) return false;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return false;
  }
  return (startOf(pid) ?? started) === started;
}

function liveHolder(lock: string, directory: string): Holder | undefined {
  try {
    const holder: Holder = JSON.parse(readText(lock, 4096));
    if (holder.directory !== statSync(directory).ino) return undefined;
    const isRecent = Date.now() - statSync(lock).mtimeMs < 1000 * SILENCE_SECONDS;
    return (holder.host === hostname() ? isAlive(holder) : isRecent) ? holder : undefined;
  } catch {
    return undefined;
  }
}

/** The process that is writing to the directory now, if any. */
export const writerOf = (directory: string): Holder | undefined => liveHolder(join(directory, LOCK_FILE), directory);

export class Lock {
  private readonly path: string;

  constructor(directory: string) {
    this.path = join(directory, LOCK_FILE);
    const { pid } = process;
    const claim = JSON.stringify({
      host: hostname(),
      pid,
      started: startOf(pid),
      directory: statSync(directory).ino,
    } satisfies Holder);
    const spare = join(directory, `${PARTIAL_PREFIX}${pid}${LOCK_FILE}`);
    try {
      for (let attempt = 0; !this.tryToTake(claim, spare); attempt++) {
        const holder = writerOf(directory);
        if (holder || attempt > 3) {
          const who = holder ? `process ${holder.pid} on ${holder.host}` : 'another process';
          throw new InputError(`${directory} is in use by ${who}. Stop that run first, or wait for it.`);
        }
        this.removeStale(directory, spare);
      }
    } finally {
      rmSync(spare, { force: true });
    }
  }

  /** A hard link makes the lock appear with its content; file systems that have none get an exclusive create. */
  private tryToTake(claim: string, spare: string): boolean {
    rmSync(spare, { force: true });
    writeFileSync(spare, claim);
    for (const create of [() => linkSync(spare, this.path), () => writeFileSync(this.path, claim, { flag: 'wx' })]) {
      try {
        create();
        return true;
      } catch (error) {
        if (errorCode(error) === 'EEXIST') return false;
      }
    }
    return false;
  }

  /** Moves the lock aside before judging it again, since a rival may have replaced it in the meantime. */
  private removeStale(directory: string, spare: string): void {
    try {
      renameSync(this.path, spare);
      if (liveHolder(spare, directory)) renameSync(spare, this.path);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
    }
  }

  touch(): void {
    utimesSync(this.path, new Date(), new Date());
  }

  release(): void {
    rmSync(this.path, { force: true });
  }
}
