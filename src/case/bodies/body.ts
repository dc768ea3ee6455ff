/** The bodies of a case: their shapes, where they are at a time, and their velocity. */
import { atPoints } from '../../formula/atPoints';
import { derivative } from '../../formula/derivative';
import {
  add,
  constant,
  dependsOn,
  evaluate,
  type Expression,
  multiply,
  substitute,
  subtract,
  variable,
} from '../../formula/expression';
import { VELOCITY } from '../../physics/term';
import { AXES, type AxisName, type Grid, presentAxes, spacingOf } from '../axes';
import type { Case } from '../schema';
import { type BodySettings, USUAL_METHOD } from './keys';
import { type Bounds, type Pair, pairOf, rectangleRing, type Ring, traceRings } from './rings';
import { circle, polygons, type Shape } from './shapes';

export const MARGIN = 'margin';
/** The saved field that holds the share of each cell that lies in a body. */
export const SOLID_FIELD = 'solid';
/** A formula is traced on a lattice of about the grid's cells, within these limits along each axis. */
const TRACED_CELLS = { least: 128, most: 512 };

export interface Plane extends Bounds {
  readonly names: readonly AxisName[];
  readonly points: Pair;
  readonly spacing: Pair;
  /** The longer side of a cell. */
  readonly cell: number;
}

export function planeOf(grid: Grid): Plane {
  const axes = presentAxes(grid);
  const spacing = pairOf((i) => spacingOf(axes[i].axis));
  return {
    names: axes.map(({ name }) => name),
    low: pairOf((i) => axes[i].axis.range[0]),
    high: pairOf((i) => axes[i].axis.range[1]),
    points: pairOf((i) => axes[i].axis.points),
    spacing,
    cell: Math.max(...spacing),
  };
}

export interface Pose {
  readonly centre: Pair;
  readonly cos: number;
  readonly sin: number;
}

export const placed = ({ centre, cos, sin }: Pose, [a, b]: Pair): Pair => [
  centre[0] + cos * a - sin * b,
  centre[1] + sin * a + cos * b,
];

export class Body {
  readonly shape: Shape;
  /** 1 if the solid is within the outline, and -1 for a container. */
  readonly side: number;
  /** Whether the outline changes its place; a turning circle does not. */
  readonly isMoving: boolean;
  /** u, v and w of the solid, as formulas of t and the grid's axes. */
  readonly velocity: readonly Expression[];
  private readonly angle: Expression;

  /** Depths are known up to `reach`. */
  constructor(
    readonly name: string,
    readonly settings: BodySettings,
    readonly plane: Plane,
    reach: number,
  ) {
    const { radius, size, vertices, formula, position, angle, solid, velocity } = settings;
    const turned = multiply(Math.PI / 180, angle);
    this.angle = radius ? constant(0) : turned;
    this.side = solid === 'inside' ? 1 : -1;
    this.isMoving = [...position, this.angle].some((part) => dependsOn(part, 't'));
    const arm = plane.names.map((axis, i) => subtract(variable(axis), position[i]));
    const rigid = position.map((part, i) =>
      add(derivative(part, 't'), multiply(i ? 1 : -1, derivative(turned, 't'), arm[1 - i])),
    );
    this.velocity = AXES.map((axis, i) =>
      this.inPlane(add(rigid[plane.names.indexOf(axis)] ?? 0, velocity?.[VELOCITY[i]] ?? 0)),
    );
    const ring = size
      ? rectangleRing({ low: pairOf((i) => -size[i] / 2), high: pairOf((i) => size[i] / 2) })
      : vertices;
    this.shape = radius ? circle(radius) : polygons(formula ? this.trace(formula, reach) : [ring as Ring], reach);
  }

  private inPlane(expression: Expression): Expression {
    const absent = AXES.filter((axis) => !this.plane.names.includes(axis));
    return substitute(expression, Object.fromEntries(absent.map((axis) => [axis, 0])));
  }

  /** Over the box as the body sees it at the start, and far enough beyond for the cut there to be out of reach. */
  private trace(formula: Expression, reach: number): Ring[] {
    const { names, low, high, points } = this.plane;
    const { centre, cos, sin } = this.poseAt(0);
    const inFrame = this.inPlane(formula);
    const own = ([a, b]: Pair): Pair => placed({ centre: [0, 0], cos, sin: -sin }, [a - centre[0], b - centre[1]]);
    const [x, y] = names.map((axis, i) => subtract(variable(axis), centre[i]));
    const inBox = substitute(inFrame, {
      [names[0]]: add(multiply(cos, x), multiply(sin, y)),
      [names[1]]: subtract(multiply(cos, y), multiply(sin, x)),
    });
    return traceRings(
      (first, second) => atPoints(inBox, { [names[0]]: first, [names[1]]: second }),
      { low: pairOf((i) => low[i] - 2 * reach), high: pairOf((i) => high[i] + 2 * reach) },
      pairOf((i) => Math.min(Math.max(2 * points[i], TRACED_CELLS.least), TRACED_CELLS.most)),
    ).map((ring) => ring.map(own));
  }

  poseAt(t: number): Pose {
    const angle = evaluate(this.angle, { t });
    return {
      centre: pairOf((i) => evaluate(this.settings.position[i], { t })),
      cos: Math.cos(angle),
      sin: Math.sin(angle),
    };
  }

  ringsAt(time: number): Ring[] {
    const pose = this.poseAt(time);
    return this.shape.rings.map((ring) => ring.map((point) => placed(pose, point)));
  }

  /** The depth of a point of the box in the solid, negative in the fluid; `toWall` receives the way to the wall. */
  depthAt({ centre, cos, sin }: Pose, first: number, second: number, toWall: Float64Array): number {
    const a = first - centre[0];
    const b = second - centre[1];
    const depth = this.shape.depthAt(cos * a + sin * b, cos * b - sin * a, toWall);
    const along = toWall[0];
    toWall[0] = cos * along - sin * toWall[1];
    toWall[1] = sin * along + cos * toWall[1];
    return this.side * depth;
  }
}

export const methodOf = (settings: Case): typeof USUAL_METHOD => settings.immersed_boundary ?? USUAL_METHOD;
export const hasBodies = (settings: Case): boolean => !!settings.bodies?.size || methodOf(settings).margin > 0;

/** Between two overwritings the walls are not felt, so an adaptive step keeps nu dt below this many cells squared. */
const DIFFUSION_NUMBER = 0.15;

/** The longest adaptive step that bodies allow. */
export const bodyStep = (settings: Case): number =>
  hasBodies(settings)
    ? (DIFFUSION_NUMBER * Math.min(...planeOf(settings.grid).spacing) ** 2) / settings.fluid.viscosity
    : Infinity;

/** The margin first, if there is one. The grid must have two axes. */
export function bodiesOf(settings: Case): Body[] {
  const [plane, { margin, window }] = [planeOf(settings.grid), methodOf(settings)];
  const { low, high, spacing, cell } = plane;
  const container = {
    size: pairOf((i) => high[i] - low[i] - 2 * margin * spacing[i]),
    solid: 'outside',
    position: [0, 1].map((i) => constant((low[i] + high[i]) / 2)),
    angle: constant(0),
  } as Partial<BodySettings> as BodySettings;
  return [...(margin ? [[MARGIN, container] as const] : []), ...settings.bodies].map(
    ([name, body]) => new Body(name, body, plane, window * cell),
  );
}
