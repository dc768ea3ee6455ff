/** The waves of synthetic inflow turbulence (Ferrante and Elghobashi 2004, section 2.3.1, steps 1, 2 and 5). */
import { orientation } from '../../numerics/random';

/** Along the stream (as time), y and z. */
export interface ModeBox {
  readonly lengths: readonly number[];
  readonly points: readonly number[];
  readonly peakWavenumber: number;
}

/** Beyond this many peak wavenumbers, the spectrum holds under 1e-11 of the energy. */
const FAINT = 30;

export const inflowSpectrum = (k: number, peak: number): number =>
  (k * Math.exp(-k / peak)) / (2 * Math.PI * peak ** 2);

/** Waves that differ only in their mode along z, which runs from -reach to reach. */
export interface ModeLine {
  readonly frequency: number;
  readonly spanwise: number;
  readonly reach: number;
  /** Of each velocity component; 0 for a wave that another stands for, as its conjugate. */
  readonly amplitudes: Float64Array;
}

export interface SyntheticModes {
  /** The last shell that the box holds in every direction. */
  readonly highest: number;
  /** The number of modes with k <= |k| < k + 1. */
  readonly counts: readonly number[];
  /** Half of all: each stands for its conjugate too. */
  readonly lines: readonly ModeLine[];
}

/** Wavenumbers count the least of the three fundamentals. Each shell shares its energy equally among its modes. */
export function syntheticModes({ lengths, points, peakWavenumber }: ModeBox): SyntheticModes {
  const units = lengths.map((length) => Math.max(...lengths) / length);
  const highest = Math.floor(
    Math.min(...units.map((unit, axis) => (unit * points[axis]) / 2), FAINT * peakWavenumber) + 1e-9,
  );
  const [times, spans, heights] = units.map((unit, axis) =>
    Math.min(Math.ceil(points[axis] / 2) - 1, Math.floor((highest + 1) / unit)),
  );
  const shellOf = (modes: readonly number[]): number =>
    Math.floor(Math.hypot(modes[0] * units[0], modes[1] * units[1], modes[2] * units[2]) + 1e-9);
  const counts = Array<number>(highest + 1).fill(0);
  const lines: ModeLine[] = [];
  for (let spanwise = 0; spanwise <= spans; spanwise++) {
    for (let frequency = spanwise ? -times : 0; frequency <= times; frequency++) {
      let reach = heights;
      while (reach >= 0 && shellOf([frequency, spanwise, reach]) > highest) reach--;
      if (reach < 0) continue;
      const shells = Float64Array.from({ length: 2 * reach + 1 }, (_, n) =>
        orientation([spanwise, frequency, n - reach]) > 0 ? shellOf([frequency, spanwise, n - reach]) : 0,
      );
      for (const shell of shells) if (shell) counts[shell] += 2;
      lines.push({ frequency, spanwise, reach, amplitudes: shells });
    }
  }
  for (const { amplitudes } of lines)
    amplitudes.set(
      amplitudes.map((shell) => shell && Math.sqrt(inflowSpectrum(shell, peakWavenumber) / counts[shell])),
    );
  return { highest, counts, lines };
}

/**
 * The angle by which the axes of u and w turn into those of their principal stresses, and the variances along those:
 * u = p cos + q sin, w = q cos - p sin. This is the paper's equations 20 and 21, without their 0/0 where uu = ww.
 */
export function principalStresses(uu: number, ww: number, uw: number): { angle: number; variances: [number, number] } {
  const radius = Math.hypot((uu - ww) / 2, uw);
  return {
    angle: Math.atan2(-2 * uw, uu - ww) / 2,
    variances: [(uu + ww) / 2 + radius, Math.max(0, (uu + ww) / 2 - radius)],
  };
}
