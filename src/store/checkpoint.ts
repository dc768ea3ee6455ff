/**
 * A checkpoint file: one line of JSON, the arrays that it lists as little-endian doubles, and the CRC-32 of all that.
 */
import { fstatSync, readdirSync, readSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { SpreadArray } from '../numerics/communicator';
import { InputError } from '../schema/problem';
import { bytesOf, withFile } from './files';
import { CHECKPOINT_FOLDER, type RunDirectory } from './runDirectory';

const CHECKPOINT_FORMAT = 1;
const BLOCK_BYTES = 1 << 20;

export interface CheckpointHeader<Progress> {
  readonly format: number;
  readonly progress: Progress;
  readonly arrays: readonly { name: string; length: number }[];
}

export const checkpointName = (step: number): string => `${String(step).padStart(12, '0')}.bin`;

/** Paths of the checkpoints, newest first. */
export function listCheckpoints(directory: RunDirectory): string[] {
  const names = directory.has(CHECKPOINT_FOLDER) ? readdirSync(directory.file(CHECKPOINT_FOLDER)) : [];
  return names
    .filter((name) => /^\d{12}\.bin$/.test(name))
    .sort()
    .reverse()
    .map((name) => directory.file(CHECKPOINT_FOLDER, name));
}

export function writeCheckpoint<Progress>(
  path: string,
  progress: Progress,
  arrays: ReadonlyMap<string, SpreadArray>,
): void {
  const listed = [...arrays].map(([name, { length }]) => ({ name, length }));
  const header: CheckpointHeader<Progress> = { format: CHECKPOINT_FORMAT, progress, arrays: listed };
  withFile(path, 'w', (descriptor) => {
    let checksum = 0;
    const put = (bytes: Uint8Array): void => {
      checksum = crc32(bytes, checksum);
      writeFileSync(descriptor, bytes);
    };
    put(Buffer.from(`${JSON.stringify(header)}\n`));
    for (const array of arrays.values()) array.gather((piece) => put(bytesOf(piece)));
    put(bytesOf(Uint32Array.of(checksum)));
  });
}

function readFully(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (count === 0) throw new Error('The checkpoint ends early');
    done += count;
  }
}

export interface OpenCheckpoint<Progress> {
  readonly header: CheckpointHeader<Progress>;
  /** Fills consecutive pieces of the arrays, in the order of the header. */
  readonly fill: (piece: Float64Array) => void;
}

/** Reads the whole file to verify it. Undefined if it is damaged. */
export function openCheckpoint<Progress>(path: string): OpenCheckpoint<Progress> | undefined {
  const firstLine = withFile(path, 'r', (descriptor) => {
    const content = fstatSync(descriptor).size - 4;
    if (content <= 0) return undefined;
    const block = Buffer.alloc(BLOCK_BYTES);
    let [checksum, line] = [0, Buffer.alloc(0)];
    for (let position = 0; position < content; position += BLOCK_BYTES) {
      const bytes = block.subarray(0, Math.min(BLOCK_BYTES, content - position));
      readFully(descriptor, bytes, position);
      checksum = crc32(bytes, checksum);
      if (position === 0) line = Buffer.from(bytes.subarray(0, bytes.indexOf('\n') + 1));
    }
    readFully(descriptor, block.subarray(0, 4), content);
    return block.readUInt32LE() === checksum && line.length ? line : undefined;
  });
  if (!firstLine) return undefined;
  const header: CheckpointHeader<Progress> = JSON.parse(firstLine.toString());
  if (header.format > CHECKPOINT_FORMAT)
    throw new InputError(`${path} comes from a newer Whorl. Update Whorl to resume it.`);
  let position = firstLine.length;
  const fill = (piece: Float64Array): void => {
    withFile(path, 'r', (descriptor) => readFully(descriptor, bytesOf(piece), position));
    position += piece.byteLength;
  };
  return { header, fill };
}
