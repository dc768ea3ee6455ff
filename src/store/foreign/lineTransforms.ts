/** The kernels' Fourier and cosine transforms on plain arrays, for files that hold modes. */
import type { Kernels } from '../../kernels/kernels';
import { Pass, View } from '../../kernels/pass';
import { cosine, evenlySpaced, fourier } from '../../kernels/transforms';

export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export const complexArray = (length: number): ComplexArray => ({
  re: new Float64Array(length),
  im: new Float64Array(length),
});

/** Element j of line i lies at j * step + i * lineStep. */
export interface LineLayout {
  readonly length: number;
  readonly step: number;
  readonly lines: number;
  readonly lineStep: number;
}

type Kind = 'forward' | 'inverse' | 'inverse cosine';

/** The lines that pass through the kernels together. */
const BATCH = 16;

export class LineTransforms {
  private readonly plans = new Map<string, ComplexArray & { run(): void }>();

  constructor(private readonly kernels: Kernels) {}

  private plan(kind: Kind, length: number): ComplexArray & { run(): void } {
    const known = this.plans.get(`${kind} ${length}`);
    if (known) return known;
    const { kernels } = this;
    const [re, im] = [kernels.allocate(BATCH * length), kernels.allocate(BATCH * length)];
    const pass = new Pass(kernels, BATCH / kernels.lanes);
    const [real, imaginary] = [re, im].map((part) => new View(part).stepping(0, kernels.lanes));
    const lines = { re: real, im: imaginary, offsets: evenlySpaced(length, BATCH) };
    if (kind === 'inverse cosine') cosine(pass, 'inverse', lines, lines);
    else fourier(pass, kind, lines, lines);
    const plan = { re, im, run: pass.build() };
    this.plans.set(`${kind} ${length}`, plan);
    return plan;
  }

  /** In place and unscaled, with the conventions of `fourier` and `cosine`. */
  apply(kind: Kind, data: ComplexArray, { length, step, lines, lineStep }: LineLayout): void {
    if (length === 1) return;
    const plan = this.plan(kind, length);
    const parts = [
      [data.re, plan.re],
      [data.im, plan.im],
    ];
    for (let first = 0; first < lines; first += BATCH) {
      const count = Math.min(BATCH, lines - first);
      for (const [outside, inside] of parts)
        for (let j = 0; j < length; j++)
          for (let i = 0; i < count; i++) inside[j * BATCH + i] = outside[j * step + (first + i) * lineStep];
      plan.run();
      for (const [outside, inside] of parts)
        for (let j = 0; j < length; j++)
          for (let i = 0; i < count; i++) outside[j * step + (first + i) * lineStep] = inside[j * BATCH + i];
    }
  }

  /**
   * The real field, sum of c exp(i (kx x + ky y)), of a plane of ny rows of nx. Only its first `modes` columns hold
   * anything: those of kx >= 0, whose conjugates are implied. The plane is overwritten.
   */
  toPoints(plane: ComplexArray, nx: number, ny: number, modes: number): Float64Array {
    const { re, im } = plane;
    this.apply('inverse', plane, { length: ny, step: nx, lines: modes, lineStep: 1 });
    for (let row = 0; row < nx * ny; row += nx) {
      for (let k = row + 1; k < row + modes; k++) {
        re[k] *= 2;
        im[k] *= 2;
      }
    }
    this.apply('inverse', plane, { length: nx, step: 1, lines: ny, lineStep: nx });
    return re;
  }

  /** The coefficients of a real plane, in the order of the FFT along both axes. */
  toModes(values: Float64Array, nx: number, ny: number): ComplexArray {
    const plane = { re: values.map((value) => value / (nx * ny)), im: new Float64Array(nx * ny) };
    this.apply('forward', plane, { length: nx, step: 1, lines: ny, lineStep: nx });
    this.apply('forward', plane, { length: ny, step: nx, lines: Math.ceil(nx / 2), lineStep: 1 });
    return plane;
  }
}
