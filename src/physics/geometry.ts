/**
 * Orthogonal coordinates in which nothing varies along the azimuth y. Cylindrical: x is the radius and z the axis.
 * Spherical: x is the colatitude and z the radius. u, v and w are the components along x, y and z at each point.
 */
import { derivative } from '../formula/derivative';
import {
  abs,
  add,
  apply,
  constant,
  divide,
  type Expression,
  multiply,
  select,
  subtract,
  variable,
} from '../formula/expression';

export const GEOMETRIES = ['cartesian', 'cylindrical', 'spherical'] as const;
export type Geometry = (typeof GEOMETRIES)[number];

export const isCurved = (geometry: Geometry | undefined): boolean => !!geometry && geometry !== 'cartesian';

/** A colatitude typed as pi has a sine of round-off. */
export const ON_AXIS = 1e-14;

/** Formulas of x and z. */
export interface Metric {
  /** The length of a unit of x: a function of z. */
  readonly scale: Expression;
  /** The distance from the axis is `spread` times `scale`: a function of x, or 1 if there is no axis. */
  readonly spread: Expression;
  /** 1/spread, and 0 on the axis. */
  readonly overSpread: Expression;
  /** How fast the circles about the axis grow with the distance along x, over their size; 0 on the axis. */
  readonly hoop: Expression;
  /** 1/z on spheres: the curvature of the surfaces of constant z. */
  readonly curvature: Expression;
}

export function metricOf(geometry: Geometry = 'cartesian'): Metric {
  const [x, z] = [variable('x'), variable('z')];
  const spread = { cartesian: constant(1), cylindrical: x, spherical: apply('sin', x) }[geometry];
  const scale = geometry === 'spherical' ? z : constant(1);
  const overSpread = select(apply('less', ON_AXIS, abs(spread)), divide(1, spread), 0);
  return {
    scale,
    spread,
    overSpread,
    hoop: multiply(derivative(spread, 'x'), overSpread, divide(1, scale)),
    curvature: geometry === 'spherical' ? divide(1, z) : constant(0),
  };
}

type Vector = readonly Expression[];

/**
 * The tensor du_i/ds_j, from the derivatives of the components by the distances along x, y and z. The directions turn
 * from point to point, which adds the terms in the velocity itself. On the axis, u/r is du/dr.
 */
export function velocityGradient(
  [u, v, w]: Vector,
  slopes: readonly Vector[],
  metric: Metric,
  formula: (part: Expression) => Expression,
): Expression[][] {
  const [hoop, curvature] = [metric.hoop, metric.curvature].map(formula);
  const aroundAxis = (component: Expression, slope: Expression): Expression =>
    select(formula(metric.overSpread), multiply(hoop, component), slope);
  const bent = (component: Expression): Expression => multiply(curvature, component);
  return [
    [add(slopes[0][0], bent(w)), subtract(slopes[0][1], aroundAxis(v, slopes[1][0])), slopes[0][2]],
    [slopes[1][0], add(slopes[1][1], aroundAxis(u, slopes[0][0]), bent(w)), slopes[1][2]],
    [subtract(slopes[2][0], bent(u)), subtract(slopes[2][1], bent(v)), slopes[2][2]],
  ];
}

/** The direction of the polar axis in those of x, y and z. */
export const polarAxis = (geometry: Geometry | undefined): Expression[] =>
  geometry === 'spherical'
    ? [multiply(-1, apply('sin', variable('x'))), constant(0), apply('cos', variable('x'))]
    : [0, 0, 1].map(constant);
