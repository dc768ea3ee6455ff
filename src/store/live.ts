/**
 * The mailbox between a running solver and whoever watches it. It is a folder of the run, so it works for a run
 * started by anyone, on any host that shares the disk, and on systems with no signals. There is one frame, which
 * the next replaces: a slow viewer drops frames and never holds up the run.
 */
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../schema/problem';
import { readText, writeWholeFile } from './files';
import { type LiveRequest, liveRequestSchema } from './liveFrame';
import { writerOf } from './lock';
import { RunDirectory } from './runDirectory';

export const LIVE_FOLDER = 'live';
export const FRAME_FILE = join(LIVE_FOLDER, 'frame.bin');
const REQUEST_FILE = join(LIVE_FOLDER, 'request.json');
const STOP_FILE = join(LIVE_FOLDER, 'stop');
/** A viewer must repeat its request within this time, or the solver stops making frames. */
export const REQUEST_LIFETIME_SECONDS = 10;

function post(directory: RunDirectory, name: string, content: string | Uint8Array): void {
  mkdirSync(directory.file(LIVE_FOLDER), { recursive: true });
  writeWholeFile(directory.file(name), content, { durable: false });
}

export const requestFrames = (directory: RunDirectory, request: LiveRequest): void =>
  post(directory, REQUEST_FILE, JSON.stringify(request));
export const requestStop = (directory: RunDirectory): void => post(directory, STOP_FILE, '');
export const postFrame = (directory: RunDirectory, frame: Uint8Array): void => post(directory, FRAME_FILE, frame);
export const isStopRequested = (directory: RunDirectory): boolean => existsSync(join(directory.path, STOP_FILE));

/** Asks whoever holds a run or a sweep to stop. Nothing is written into a directory that is at rest. */
export function stopWriter(path: string): void {
  if (!writerOf(path)) throw new InputError(`${path} is not running.`);
  requestStop(new RunDirectory(path));
}

export function pendingRequest(directory: RunDirectory): LiveRequest | undefined {
  const status = statSync(join(directory.path, REQUEST_FILE), { throwIfNoEntry: false });
  if (!status || Date.now() - status.mtimeMs > 1000 * REQUEST_LIFETIME_SECONDS) return undefined;
  try {
    return liveRequestSchema.safeParse(JSON.parse(readText(directory.file(REQUEST_FILE), 4096))).data;
  } catch {
    return undefined;
  }
}
