/** Every figure of the benchmark is a ratio of two things measured in the same run, or a count of bytes. */
export interface Figure {
  readonly name: string;
  readonly measured: number;
  readonly unit: string;
  /** The figure should be at most this. */
  readonly target?: number;
  /** The times or sizes behind it. */
  readonly detail: string;
}

export interface Benchmark {
  readonly name: string;
  /** `folder` is an empty directory that is removed afterwards. */
  run(folder: string): AsyncIterable<Figure>;
}

/** The machine lacks something that a benchmark needs. */
export class Unavailable extends Error {}

export const milliseconds = (seconds: number): string => `${(1000 * seconds).toPrecision(3)} ms`;
