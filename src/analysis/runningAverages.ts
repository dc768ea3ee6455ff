export type Quantities = ReadonlyMap<string, Float64Array>;

export interface AveragingWindow {
  readonly samples: number;
  /** The sum of the samples' weights. */
  readonly weight: number;
  readonly start: number;
  readonly end: number;
}

const EMPTY: AveragingWindow = { samples: 0, weight: 0, start: 0, end: 0 };

/** Weighted means in time of named arrays. */
export class RunningAverages {
  window = EMPTY;
  readonly means = new Map<string, Float64Array>();

  clear(): void {
    this.window = EMPTY;
    this.means.clear();
  }

  add(sample: Quantities, time: number, weight: number): void {
    const { samples, start } = this.window;
    this.window = {
      samples: samples + 1,
      weight: this.window.weight + weight,
      start: samples ? start : time,
      end: time,
    };
    const share = weight / this.window.weight;
    for (const [name, values] of sample) {
      const mean = this.means.get(name) ?? new Float64Array(values.length);
      for (let i = 0; i < mean.length; i++) mean[i] += share * (values[i] - mean[i]);
      this.means.set(name, mean);
    }
  }
}
