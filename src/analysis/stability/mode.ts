/** A linear mode in the units of the case: its kind, its shape, and whether the grid resolves it. */
import {
  complex,
  type ComplexNumber,
  modulus,
  product,
  quotient,
  stretched,
  sum,
} from '../../numerics/dense/complexNumber';
import { combined, type ComplexVector, entry, part, peakOf } from '../../numerics/dense/matrix';
import { VELOCITY } from '../../physics/term';
import { seriesValues } from './chebyshevSeries';
import { FIRST_SCALAR, NORMAL_VELOCITY, NORMAL_VORTICITY, type Wave } from './equations';
import type { Galerkin } from './galerkin';

/** A mode is resolved if the last tenth of its Chebyshev coefficients are below this part of the largest. */
const RESOLVED_TAIL = 1e-4;
/** Peaks this close are equal, as in a symmetric mode, and the first of them sets the phase. */
const EQUAL_PEAKS = 1e-9;

export interface Mode {
  /** 'coupled' where rotation or buoyancy ties two or more of the equations together. */
  readonly kind: 'orr-sommerfeld' | 'squire' | 'scalar' | 'coupled';
  /** The fields whose equations give the eigenvalue: w, vorticity_z or scalars. */
  readonly fields: readonly string[];
  readonly kx: ComplexNumber;
  readonly ky: number;
  readonly omega: ComplexNumber;
  /** omega/kx, or omega/ky where kx is 0. */
  readonly phaseSpeed: ComplexNumber;
  /** Of the amplitude: Im omega in time, or -Im kx along x. */
  readonly growthRate: number;
  /** The number of Chebyshev points that it was computed on: those of the case, unless they are too many. */
  readonly points: number;
  isResolved(): boolean;
  /**
   * u, v, w and each scalar at as many ascending Chebyshev points as the z axis has points. The largest velocity component peaks at 1 and is
   * real there; in a mode with no velocity, the largest scalar does.
   */
  shape(): Map<string, ComplexVector>;
}

/** An eigenvalue of a set of fields. Its wave is in the units of the base flow, with the unknown 0 at the eigenvalue. */
export interface Root {
  readonly set: readonly number[];
  readonly wave: Wave;
  readonly growthRate: number;
}

/** The Chebyshev series of u, v, w and the scalars. */
function primitiveSeries(galerkin: Galerkin, fields: ReadonlyMap<number, ComplexVector>, wave: Wave): ComplexVector[] {
  const { halfHeight, scalars } = galerkin.flow;
  const [kx, ky] = [wave.kx[0], complex(wave.ky)];
  const factor = quotient(complex(0, halfHeight), sum(product(kx, kx), product(ky, ky)));
  const [alongX, alongY] = [product(factor, kx), product(factor, ky)];
  const sources = [galerkin.series(fields, NORMAL_VELOCITY, 1), galerkin.series(fields, NORMAL_VORTICITY)];
  return [
    combined([alongX, alongY], sources),
    combined([alongY, stretched(-1, alongX)], sources),
    combined([complex(halfHeight)], [galerkin.series(fields, NORMAL_VELOCITY)]),
    ...scalars.map((_, index) => galerkin.series(fields, FIRST_SCALAR + index)),
  ];
}

function normalised(profiles: readonly ComplexVector[]): ComplexVector[] {
  const velocity = profiles.slice(0, VELOCITY.length);
  const values = (velocity.some(peakOf) ? velocity : profiles).flatMap((profile) =>
    Array.from(profile.re, (_, j) => entry(profile, j)),
  );
  const peak = values.reduce((largest, value) => Math.max(largest, modulus(value)), 0);
  const reference = values.find((value) => modulus(value) >= (1 - EQUAL_PEAKS) * peak) ?? complex(1);
  return profiles.map((profile) => combined([quotient(complex(1), reference)], [profile]));
}

export function modeOf(galerkin: Galerkin, { set, wave, growthRate }: Root): Mode {
  const { flow, degree } = galerkin;
  const scalarNames = flow.scalars.map(({ name }) => name);
  const [kx, ky] = [
    complex(wave.kx[0].re / flow.halfHeight, wave.kx[0].im / flow.halfHeight),
    wave.ky / flow.halfHeight,
  ];
  const [omega] = wave.omega;
  let eigenvector: Map<number, ComplexVector> | undefined;
  const ownFields = (): Map<number, ComplexVector> => (eigenvector ??= galerkin.eigenvector(set, wave));
  return {
    kind: set.length > 1 ? 'coupled' : ((['orr-sommerfeld', 'squire'] as const)[set[0]] ?? 'scalar'),
    fields: set.map((field) => ['w', 'vorticity_z', ...scalarNames][field]),
    kx,
    ky,
    omega,
    phaseSpeed: quotient(omega, modulus(kx) ? kx : complex(ky)),
    growthRate,
    points: degree + 1,
    isResolved() {
      const series = primitiveSeries(galerkin, ownFields(), wave);
      const count = Math.max(3, Math.round(degree / 10));
      const tailOf = (field: ComplexVector): number => peakOf(part(field, degree + 1 - count, count));
      // The velocity is judged as a whole, since a component may be mere round-off. Scalars have units of their own.
      const groups = [series.slice(0, VELOCITY.length), ...series.slice(VELOCITY.length).map((scalar) => [scalar])];
      return groups.every((group) => Math.max(...group.map(tailOf)) <= RESOLVED_TAIL * Math.max(...group.map(peakOf)));
    },
    shape() {
      const profiles = primitiveSeries(galerkin, galerkin.withDrivenFields(ownFields(), wave), wave).map(
        ({ re, im }) => ({
          re: seriesValues(re, flow.points),
          im: seriesValues(im, flow.points),
        }),
      );
      const names = [...VELOCITY, ...scalarNames];
      return new Map(normalised(profiles).map((profile, i) => [names[i], profile]));
    },
  };
}

/**
 * Fastest-growing first. Symmetry often gives two modes the same growth, and round-off must not decide their order:
 * the higher frequency or wavenumber goes first, and then the earlier set of fields.
 */
export function byGrowth(roots: readonly Root[], unknown: (root: Root) => ComplexNumber): Root[] {
  const isClose = (a: Root, b: Root, name: 're' | 'im'): boolean =>
    Math.abs(unknown(a)[name] - unknown(b)[name]) <= 1e-9 * modulus(unknown(a));
  const ties: Root[][] = [];
  for (const root of roots.toSorted((a, b) => b.growthRate - a.growthRate)) {
    const latest = ties.at(-1);
    if (latest && isClose(latest[0], root, 'im')) latest.push(root);
    else ties.push([root]);
  }
  return ties.flatMap((tie) =>
    tie.sort((a, b) => (isClose(a, b, 're') ? a.set[0] - b.set[0] : unknown(b).re - unknown(a).re)),
  );
}
