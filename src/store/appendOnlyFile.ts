import { closeSync, constants, fstatSync, fsyncSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { WriteError } from './files';

/** A text file that grows by whole lines: a write that fails part-way is taken back. */
export class AppendOnlyFile {
  private readonly descriptor: number;
  /** In bytes. */
  length: number;

  constructor(private readonly path: string) {
    const { O_WRONLY, O_CREAT, O_NOFOLLOW = 0 } = constants;
    // Not O_APPEND: Windows cannot truncate a file opened that way.
    this.descriptor = openSync(path, O_WRONLY | O_CREAT | O_NOFOLLOW);
    this.length = fstatSync(this.descriptor).size;
  }

  appendLine(line: string): void {
    const bytes = Buffer.from(`${line}\n`);
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.length + done);
    } catch (error) {
      this.truncate(this.length);
      throw new WriteError(this.path, error);
    }
    this.length += bytes.length;
  }

  truncate(length: number): void {
    this.length = Math.min(length, this.length);
    ftruncateSync(this.descriptor, this.length);
  }

  sync(): void {
    fsyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
