/** What the staggered solver holds, and what it cannot do. */
import { dependsOn, evaluate, isZero, substitute, variable } from '../formula/expression';
import { significant } from '../formula/rounding';
import { planeSampler } from '../formula/sample';
import { closureOf } from '../physics/closures';
import type { Problem } from '../schema/problem';
import { type Axis, coordinates, lengthOf, pointCount } from './axes';
import type { FamilyRules, Load } from './families';
import { inletLayer } from './inflowKeys';
import { boundaryConditions } from './openBoundaries';
import type { Case } from './schema';

const BASES: readonly (string | undefined)[] = ['second-order', 'compact4'];
/** A stretched x takes a dense transform, and the eigenvectors of a matrix of this size. */
const MOST_STRETCHED_POINTS = 513;
const LEAST_LAYER_REYNOLDS = 500;
/** Simens et al. (2009): nearer than this many thicknesses, the eddies come round before they have changed. */
const RECYCLING_DISTANCE = 20;
/** A net flow into a closed domain, over all that crosses its boundaries, that is more than an error of sampling. */
const IMBALANCE = 0.01;

function load(settings: Case): Load {
  const { grid, scalars } = settings;
  const cost = closureOf(settings)?.cost;
  const compact = [grid.x, grid.z].filter((axis) => axis?.basis === 'compact4').length;
  const [x, y, z] = [grid.x, grid.y, grid.z].map((axis) => axis?.points ?? 1);
  const arrayBytes = 8 * (x + 12) * (grid.y ? y + 2 : 1) * (z + 3);
  const fields = 3 + scalars.size;
  // Each field has a register and a right side; then the pressure, two arrays for output, and the compact terms.
  const arrays = 3 * fields + 3 + 7 * compact + (cost ? 7 + cost.fields + cost.fieldsPerScalar * scalars.size : 0);
  return {
    productPoints: pointCount(grid),
    memoryBytes: arrays * arrayBytes,
    largestArrayBytes: arrayBytes,
    stateBytes: (fields + 1) * 8 * (x + 1) * y * (z + 1),
    relativeCost: (3 + 2 * compact) * (1 + 0.2 * scalars.size + (cost?.time ?? 0)),
  };
}

function* numerics(settings: Case): Iterable<Problem> {
  const { grid, advection, upwinding } = settings;
  const x = grid.x as Axis;
  if (grid.dealias === '3/2')
    yield {
      path: ['grid', 'dealias'],
      message: 'With an x axis of differences, y is not padded. Use "2/3" or "none".',
    };
  if (x.stretch && x.points > MOST_STRETCHED_POINTS)
    yield {
      path: ['grid', 'x', 'stretch'],
      message: `A stretched x takes up to ${MOST_STRETCHED_POINTS} points. Use fewer, or remove this.`,
    };
  if ((advection.form ?? 'divergence') !== 'divergence')
    yield { path: ['advection', 'form'], message: 'A staggered grid takes the divergence form. Remove this.' };
  if (!upwinding) return;
  if (x.basis !== 'second-order' || x.stretch)
    yield { path: ['upwinding'], message: 'Upwinding needs an even x axis of "second-order" differences.' };
  const { velocity } = upwinding;
  if (!velocity && !inletLayer(settings))
    yield { path: ['upwinding'], message: 'There is no turbulent inflow whose mean would serve. Give a velocity.' };
  if (velocity && !coordinates(grid.z).every((z) => evaluate(velocity, { z }) >= 0))
    yield {
      path: ['upwinding', 'velocity'],
      message: 'The reference profile must go toward +x, or be 0, at every height.',
    };
}

function* ends(settings: Case): Iterable<Problem> {
  const { boundaries, inflow, outflow, open_top: open, boundary_layer: layer, scalars } = settings;
  const velocityOf = (side: string): string[] => ['boundaries', side, 'velocity'];
  const [isInflow, isOutflow] = [boundaries.x_min.velocity === 'inflow', boundaries.x_max.velocity === 'outflow'];
  if (boundaries.x_min.velocity === 'outflow')
    yield { path: velocityOf('x_min'), message: 'The outflow must be x_max.' };
  if (boundaries.x_max.velocity === 'inflow') yield { path: velocityOf('x_max'), message: 'The inflow must be x_min.' };
  if (outflow && !isOutflow)
    yield { path: ['outflow'], message: 'Set boundaries.x_max.velocity to "outflow", or remove this.' };
  if ((inflow || layer) && !isInflow)
    yield {
      path: velocityOf('x_min'),
      message: `Set this to "inflow", for [${inflow ? 'inflow' : 'boundary_layer'}] to enter here.`,
    };
  const sources = [layer, inflow?.record, inletLayer(settings)].filter(Boolean).length;
  if (isInflow && sources !== 1) {
    const message =
      'An inflow needs just one of [boundary_layer], [inflow.record], and [inflow.synthetic] or [inflow.recycling] or both.';
    yield {
      path: velocityOf('x_min'),
      message: sources ? message : `${message} For formulas, write { u = ... } here.`,
    };
  }
  if (isInflow && !isOutflow && !open)
    yield { path: velocityOf('x_max'), message: 'What flows in must leave. Set this to "outflow".' };
  if (inflow?.record?.path === '')
    yield { path: ['inflow', 'record', 'path'], message: 'Name a run that saved a plane across x.' };
  const topRule = open ? '[open_top]' : layer && layer.top !== 'wall' && 'boundary_layer.top';
  if (topRule && boundaries.z_max.velocity !== 'no-slip')
    yield { path: velocityOf('z_max'), message: `${topRule} gives the top its condition. Remove one of the two.` };
  if (layer && layer.growth !== 'spatial')
    yield {
      path: ['boundary_layer', 'growth'],
      message: 'Between an inflow and an outflow a layer grows in space. Remove this.',
    };
  if (layer && !['gradient', 'value', 'wall'].includes(layer.top))
    yield {
      path: ['boundary_layer', 'top'],
      message: 'This condition needs waves along x. Choose "gradient", "value" or "wall".',
    };
  const [entering] = boundaryConditions(settings, 'u', 'x');
  for (const name of scalars.keys()) {
    const [first, last] = boundaryConditions(settings, name, 'x').map(
      ({ valueWeight, equals }) => !valueWeight && isZero(equals),
    );
    if (first && !inflow?.record && (isInflow || (isOutflow && !isZero(entering.equals))))
      yield {
        path: ['boundaries', 'x_min', name],
        message: `Fluid enters here, so give its ${name}, as { value = ... }.`,
      };
    if (!last && isOutflow)
      yield { path: ['boundaries', 'x_max', name], message: 'An outflow carries out whatever comes. Remove this.' };
  }
}

function* turbulence(settings: Case): Iterable<Problem> {
  const [{ inflow, grid, fluid }, layer] = [settings, inletLayer(settings)];
  if (!inflow || !layer) return;
  const [x, z] = [grid.x, grid.z] as Axis[];
  const reynolds = (inflow.free_stream * inflow.thickness) / fluid.viscosity;
  if (reynolds < LEAST_LAYER_REYNOLDS)
    return yield {
      path: ['inflow', 'thickness'],
      message: `Uδ/ν is ${significant(reynolds, 3)}, and the law of the wall needs ${LEAST_LAYER_REYNOLDS} or more. Lower the viscosity.`,
    };
  if (inflow.thickness >= lengthOf(z))
    yield {
      path: ['inflow', 'thickness'],
      message: `The layer must be thinner than the domain, ${lengthOf(z)}; best a third of it.`,
    };
  const { recycling, synthetic } = inflow;
  if (recycling && !(recycling.x > x.range[0] && recycling.x < x.range[1]))
    yield {
      path: ['inflow', 'recycling', 'x'],
      message: `This must lie between the ends, ${x.range[0]} and ${x.range[1]}.`,
    };
  if (!synthetic) return;
  if (recycling?.start === 0)
    yield {
      path: ['inflow', 'recycling', 'start'],
      message: 'Give the time at which recycling takes over from the synthetic turbulence.',
    };
  if ((grid.y?.points ?? 0) < 4)
    yield { path: ['inflow', 'synthetic'], message: 'Turbulence needs a y axis of 4 points or more.' };
  for (const at of coordinates(z, 2 * z.points - 1)) {
    const fit = layer.stresses(at - z.range[0]);
    const [uu, vv, ww, uw] = (['uu', 'vv', 'ww', 'uw'] as const).map((name) =>
      synthetic[name] ? evaluate(synthetic[name], { z: at }) : fit[name],
    );
    if (!(Math.min(uu, vv, ww) >= 0 && uw * uw <= uu * ww * (1 + 1e-9) + 1e-300))
      return yield {
        path: ['inflow', 'synthetic'],
        message: `No flow has these stresses at z = ${significant(at, 4)}: no variance may be negative, nor uw² exceed uu ww.`,
      };
  }
}

/** With no outflow and no open top, the formulas themselves must conserve mass. */
function* closedFlow(settings: Case): Iterable<Problem> {
  const { grid, boundaries, time } = settings;
  if (boundaries.x_max.velocity === 'outflow' || settings.open_top) return;
  const midpoints = (axis: Axis | undefined, count: number): Float64Array =>
    Float64Array.from({ length: axis ? count : 1 }, (_, n) =>
      axis ? axis.range[0] + (lengthOf(axis) * (n + 0.5)) / count : 0,
    );
  const openings = (['x', 'z'] as const)
    .flatMap((across) =>
      boundaryConditions(settings, across === 'x' ? 'u' : 'w', across).map(({ equals }, side) => ({
        across,
        side,
        equals,
      })),
    )
    .filter(({ equals }) => !isZero(equals));
  for (let n = 0; n < (openings.some(({ equals }) => dependsOn(equals, 't')) ? 16 : 1); n++) {
    const t = ((n * 0.6180339887) % 1) * time.end;
    let [net, traffic] = [0, 0];
    for (const { across, side, equals } of openings) {
      const [own, other] = (across === 'x' ? [grid.x, grid.z] : [grid.z, grid.x]) as Axis[];
      const formula = substitute(equals, { t, [across]: own.range[side], [across === 'x' ? 'z' : 'x']: variable('x') });
      const values = planeSampler(formula, {
        x: midpoints(other, 1009),
        y: midpoints(grid.y, 31),
        z: Float64Array.of(0),
      })(0);
      for (const speed of values) {
        net += ((side ? -speed : speed) * lengthOf(other)) / values.length;
        traffic += (Math.abs(speed) * lengthOf(other)) / values.length;
      }
    }
    // A formula such as sin(x) at x = pi leaves round-off.
    if (Math.abs(net) > IMBALANCE * traffic + 1e-12 * lengthOf(grid.x as Axis)) {
      const [{ across, side }] = openings;
      const message = `The boundaries let in a net flow of ${significant(net, 4)}${t ? ` at t = ${significant(t, 4)}` : ''}. Make it 0, or set boundaries.x_max.velocity to "outflow".`;
      return yield { path: ['boundaries', `${across}_${side ? 'max' : 'min'}`, 'velocity'], message };
    }
  }
}

export const staggeredRules: FamilyRules = {
  claims: ({ x }) => BASES.includes(x?.basis),
  load,
  *problems(settings) {
    if (!BASES.includes(settings.grid.z?.basis))
      return yield {
        path: ['grid', 'z'],
        message: 'An x axis of differences needs a z axis of "second-order" or "compact4" ones.',
      };
    const found = [numerics, ends, turbulence].flatMap((rule) => [...rule(settings)]);
    yield* found.length ? found : closedFlow(settings);
  },
  *warnings({ inflow, grid }) {
    const distance = inflow?.recycling && (inflow.recycling.x - (grid.x as Axis).range[0]) / inflow.thickness;
    if (!distance || distance >= RECYCLING_DISTANCE) return;
    const message = `This plane is ${significant(distance, 3)} thicknesses from the inlet. Under ${RECYCLING_DISTANCE}, the largest eddies may repeat with a false period.`;
    yield { path: ['inflow', 'recycling', 'x'], message };
  },
};

/** For every family. */
export function* inflowProblems({ boundaries, grid }: Case): Iterable<Problem> {
  for (const side of ['x_min', 'x_max'] as const) {
    if (boundaries[side].velocity === 'inflow' && !BASES.includes(grid.x?.basis))
      yield {
        path: ['boundaries', side, 'velocity'],
        message: 'This needs an x axis of "second-order" or "compact4" differences. Write { u = ... } instead.',
      };
  }
}
