/**
 * Ferrante and Elghobashi (2004) split u into a reference profile U(z) and the rest, and take U df/dx by fifth-order
 * upwind-biased differences. Here that is a correction to the central term: U times the difference of the two schemes.
 */
import { spacingOf } from '../../case/axes';
import { inletLayer } from '../../case/inflowKeys';
import { evaluate, type Expression, multiply } from '../../formula/expression';
import { between } from '../../numerics/compactSchemes';
import type { MeshProgram } from '../../numerics/mesh/program';
import { CENTRE, type Place } from './staggeredAxis';
import { locationOf, type StaggeredGrid } from './staggeredGrid';

/** Weights of the points from 3 upstream to 2 downstream. Toward the ends the order falls to 3, and then to central. */
const FIFTH = [-2, 15, -60, 20, 30, -3].map((weight) => weight / 60);
const THIRD = [0, 1, -6, 3, 2, 0].map((weight) => weight / 6);
const CENTRAL = [0, 0, -0.5, 0, 0.5, 0];
/** Three-stage Runge-Kutta is stable up to U dt/dx = 1.43 with these weights, against 1.73 with the central ones. */
const EXTRA_WAVENUMBER = 0.25;

export class Upwinding {
  readonly rate: Expression;

  constructor(private readonly grid: StaggeredGrid) {
    this.rate = multiply(EXTRA_WAVENUMBER, this.speedOverSpacing(CENTRE));
  }

  private speedOverSpacing(place: Place): Expression {
    const {
      settings,
      mesh,
      axes: [x, , z],
    } = this.grid;
    const formula = settings.upwinding?.velocity;
    const layer = inletLayer(settings);
    const speed = (at: number): number =>
      formula ? evaluate(formula, { z: at }) : (layer?.velocity(at - z.axis.range[0]) ?? 0);
    return mesh.profile(
      2,
      z.points[place].map((at) => Math.max(0, speed(at)) / spacingOf(x.axis)),
    );
  }

  /** To be taken from the field's tendency. */
  correction(name: string, program: MeshProgram): Expression {
    const {
      mesh,
      axes: [x],
    } = this.grid;
    const [alongX, , alongZ] = locationOf(name);
    // The boundary values of a field at the centres are off the even spacing.
    const first = Number(alongX === CENTRE);
    const schemes = between(0, x.size - 1).map((i) => {
      const room = Math.min(i - first, x.cells - i + 1);
      return room >= 3 ? FIFTH : room === 2 ? THIRD : CENTRAL;
    });
    const weights = CENTRAL.map((central, n) =>
      mesh.profile(
        0,
        schemes.map((scheme) => scheme[n] - central),
      ),
    );
    return multiply(this.speedOverSpacing(alongZ), program.stencil(this.grid.array(name).value, 0, -3, weights));
  }
}
