/** Follows history.csv as it grows, reading each byte once. */
import { type FileHandle, open, stat } from 'node:fs/promises';
import type { Table } from '../analysis/curves/columns';
import { HistoryParser } from '../analysis/curves/historyParser';
import { InputError } from '../schema/problem';
import { causeOf } from './files';

/** Other requests are served between blocks. It is also the longest line. */
const BLOCK_BYTES = 1 << 20;
const MAX_HISTORY_VALUES = 2e8;
/** Past either limit, the histories that were read longest ago are forgotten. */
const CACHE = { values: 5e7, files: 64 };
const WITNESS_BYTES = 512;

class HistoryReader {
  parser = new HistoryParser();
  private offset = 0;
  /** The last bytes parsed. If the file no longer has them, a resume has cut it back, and it is read afresh. */
  private witness = Buffer.alloc(0);
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  read(): Promise<Table> {
    const result = this.turn.then(async () => {
      if (!(await stat(this.path)).isFile()) throw new InputError(`${this.path} is not a file.`);
      const file = await open(this.path, 'r');
      await this.catchUp(file).finally(() => file.close());
      return this.parser.table();
    });
    this.turn = result.catch(() => undefined);
    return result;
  }

  private async catchUp(file: FileHandle): Promise<void> {
    const buffer = Buffer.allocUnsafe(BLOCK_BYTES);
    for (;;) {
      const known = this.witness.length;
      const { bytesRead } = await file.read(buffer, 0, BLOCK_BYTES, this.offset - known);
      const block = buffer.subarray(0, bytesRead);
      if (!block.subarray(0, known).equals(this.witness)) {
        [this.parser, this.offset, this.witness] = [new HistoryParser(), 0, Buffer.alloc(0)];
        continue;
      }
      // A line with no end yet is still being written.
      const end = block.lastIndexOf(0x0a) + 1;
      if (end <= known && bytesRead === BLOCK_BYTES)
        throw new InputError(`${this.path} has a line longer than the limit of 1 MiB.`);
      this.parser.append(block.toString('utf8', known, end));
      this.offset += end - known;
      this.witness = Buffer.from(block.subarray(Math.max(0, end - WITNESS_BYTES), end));
      if (this.parser.size > MAX_HISTORY_VALUES)
        throw new InputError(`${this.path} has more than the limit of ${MAX_HISTORY_VALUES} values.`);
      if (bytesRead < BLOCK_BYTES) return;
    }
  }
}

/** In order of last use. */
const readers = new Map<string, HistoryReader>();

export async function readHistory(path: string): Promise<Table> {
  const reader = readers.get(path) ?? new HistoryReader(path);
  readers.delete(path);
  let held = [...readers.values()].reduce((sum, { parser }) => sum + parser.size, 0);
  for (const [other, { parser }] of readers) {
    if (held <= CACHE.values && readers.size < CACHE.files) break;
    held -= parser.size;
    readers.delete(other);
  }
  readers.set(path, reader);
  return reader.read().catch((error) => {
    readers.delete(path);
    throw error instanceof InputError ? error : new InputError(`Cannot read ${path}: ${causeOf(error)}.`);
  });
}
