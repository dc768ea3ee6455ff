/**
 * The grid points that a body covers, and the velocity that each must take (Sabetghadam et al., section 2.3). A
 * polynomial along the normal, through the wall's velocity and probes in the fluid, is continued into the solid, where
 * a window fades it to the body's velocity.
 */
import { type Body, MARGIN, placed, type Pose } from '../../../case/bodies/body';
import type { USUAL_METHOD } from '../../../case/bodies/keys';
import { boundsOf, rectangleRing } from '../../../case/bodies/rings';
import { atPoints } from '../../../formula/atPoints';
import { dependsOn, type Expression, substitute } from '../../../formula/expression';

/** From the wall, in cells. */
const PROBES = [1.5, 3];
/** A point this near the wall, in cells, is on it, and so solid. */
const ON_WALL = 1e-6;
/** The square term fades over this share of the window, or it would multiply the ripples of the grid until they grew. */
const SQUARE_WINDOW = 2 / 3;

/**
 * depth^power, windowed as the derivative of its integral times exp(-(2 depth/window)^4). It then carries no net flow
 * along the wall, whose changes would have to pass through the wall.
 */
function windowed(depth: number, power: number, window: number): number {
  const fading = ((2 * depth) / window) ** 4;
  return depth ** power * Math.exp(-fading) * (1 - (4 * fading) / (power + 1));
}

export class Footprint {
  /** The points whose cells the body covers at least in part, and the share that it covers. */
  readonly nodes: number[] = [];
  readonly cover: number[] = [];
  /** The places in `nodes` of those that lie in the solid. */
  readonly solid: number[] = [];
  /** For each solid point, where its terms end; a term is a grid point and its weight. */
  readonly termEnds: number[] = [];
  readonly termNodes: number[] = [];
  readonly termWeights: number[] = [];
  /** For u, v and w at each solid point, the part that the body's velocity gives. */
  given: Float64Array[] = [];
  pose: Pose;
  /** Along the two axes: of each point, and of the nearest wall point to each solid one. */
  readonly places: number[][] = [[], []];
  private readonly walls: number[][] = [[], []];
  private readonly wallWeights: number[] = [];
  private readonly isUnsteady: boolean;
  private readonly frame;
  private time?: number;

  constructor(
    readonly body: Body,
    private readonly method: typeof USUAL_METHOD,
  ) {
    this.pose = body.poseAt(0);
    this.frame = rectangleRing(boundsOf(body.shape.rings.flat()));
    this.isUnsteady = body.isMoving || body.velocity.some((part) => dependsOn(part, 't'));
  }

  /** Formulas of t and the grid's axes, at some points. */
  sample(
    formulas: readonly Expression[],
    t: number,
    places: readonly ArrayLike<number>[] = this.places,
  ): Float64Array[] {
    const points = Object.fromEntries(this.body.plane.names.map((name, i) => [name, Float64Array.from(places[i])]));
    return formulas.map((formula) => atPoints(substitute(formula, { t }), points));
  }

  moveTo(time: number): void {
    const { body, solid, wallWeights } = this;
    if (time === this.time || (this.time !== undefined && !this.isUnsteady)) return;
    this.pose = body.poseAt(time);
    if (this.time === undefined || body.isMoving) this.locate();
    this.time = time;
    const [own, atWalls] = [this.places, this.walls].map((places) => this.sample(body.velocity, time, places));
    this.given = own.map((values, i) => atWalls[i].map((atWall, n) => values[solid[n]] + wallWeights[n] * atWall));
  }

  private locate(): void {
    const { body, pose, nodes, cover, solid, places } = this;
    const { low, points, spacing, cell } = body.plane;
    const lists = [nodes, cover, solid, this.termEnds, this.termNodes, this.termWeights, this.wallWeights];
    for (const list of [...lists, ...places, ...this.walls]) list.length = 0;
    const extent = body.side > 0 ? boundsOf(this.frame.map((corner) => placed(pose, corner))) : body.plane;
    const [first, last] = [
      extent.low.map((at, i) => Math.max(0, Math.floor((at - cell - low[i]) / spacing[i]))),
      extent.high.map((at, i) => Math.min(points[i] - 1, Math.ceil((at + cell - low[i]) / spacing[i]))),
    ];
    const toWall = new Float64Array(2);
    for (let j = first[1]; j <= last[1]; j++)
      for (let i = first[0]; i <= last[0]; i++) {
        const a = low[0] + i * spacing[0];
        const b = low[1] + j * spacing[1];
        const depth = body.depthAt(pose, a, b, toWall) / cell;
        if (!(depth > -0.5)) continue;
        if (depth >= -ON_WALL) {
          solid.push(nodes.length);
          this.extrapolate(a, b, depth, toWall);
        }
        nodes.push(j * points[0] + i);
        cover.push(Math.min(1, depth + 0.5));
        places[0].push(a);
        places[1].push(b);
      }
  }

  /** Lagrange's weights at -depth, of the wall at 0 and the probes. */
  private extrapolate(a: number, b: number, depth: number, toWall: Float64Array): void {
    const { extrapolation_order: order, window, margin } = this.method;
    // Round-off must not decide for a point at the very end of the window, or midway between the two sides of the margin.
    const reach = Math.min(window, this.body.name === MARGIN && margin ? margin : Infinity) - ON_WALL;
    const isContinued = order > 0 && depth > ON_WALL && depth < reach;
    // The polynomial is of the departure from the wall's velocity, and is added to the solid's own.
    let total = 0;
    for (let probe = 0; probe < order && isContinued; probe++) {
      const [at, other] = [PROBES[probe], PROBES[1 - probe]];
      const line = windowed(depth, 1, window);
      const weight =
        -(order === 2 ? (windowed(depth, 2, SQUARE_WINDOW * window) + other * line) / (other - at) : line) / at;
      this.interpolate(a + toWall[0] * (1 + at / depth), b + toWall[1] * (1 + at / depth), weight);
      total += weight;
    }
    this.wallWeights.push(-total);
    this.walls[0].push(isContinued ? a + toWall[0] : a);
    this.walls[1].push(isContinued ? b + toWall[1] : b);
    this.termEnds.push(this.termNodes.length);
  }

  /** Adds the terms of a linear interpolation from 3 by 3 points, which is blind to the shortest waves. */
  private interpolate(a: number, b: number, weight: number): void {
    const { low, points, spacing } = this.body.plane;
    const across = (a - low[0]) / spacing[0];
    const up = (b - low[1]) / spacing[1];
    const share = (at: number, side: number): number => (side ? 0.25 + (side * (at - Math.round(at))) / 2 : 0.5);
    for (let j = -1; j <= 1; j++)
      for (let i = -1; i <= 1; i++) {
        const row = (Math.round(up) + j + points[1]) % points[1];
        this.termNodes.push(row * points[0] + ((Math.round(across) + i + points[0]) % points[0]));
        this.termWeights.push(weight * share(across, i) * share(up, j));
      }
  }
}
