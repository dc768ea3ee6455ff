/** The phase field and the surfactant are scalars that a case has without declaring them. */
import { derivative } from '../formula/derivative';
import {
  add,
  apply,
  divide,
  type Expression,
  multiply,
  square,
  subtract,
  type Value,
  variable,
} from '../formula/expression';
import { PHASE, SURFACTANT } from '../physics/phases/keys';
import { tilted } from '../physics/slope';
import { isTable, member, type TomlTable } from '../schema/keys';
import type { Problem } from '../schema/problem';
import { type Axis, AXES, type AxisName, type Grid, lengthOf, presentAxes } from './axes';
import type { Case } from './schema';

const OWNERS = { [PHASE]: 'phase_field', [SURFACTANT]: 'surfactant' };

const impliedIn = (root: TomlTable): [string, string][] =>
  Object.entries(OWNERS).filter(([, table]) => member(root, table) !== undefined);

/** The document with those scalars declared, ahead of its own. `withPhases` gives them their true properties. */
export function declaringPhases(root: TomlTable): TomlTable {
  const [implied, scalars = {}] = [impliedIn(root), member(root, 'scalars')];
  if (implied.length === 0 || !isTable(scalars)) return root;
  return {
    ...root,
    scalars: { ...Object.fromEntries(implied.map(([name]) => [name, { diffusivity: 1 }])), ...scalars },
  };
}

export const takenNames = (root: TomlTable): Problem[] =>
  impliedIn(root)
    .filter(([name]) => member(member(root, 'scalars'), name) !== undefined)
    .map(([name, table]) => ({
      path: ['scalars', name],
      message: `[${table}] has a field of this name. Choose another.`,
    }));

export const isPhaseScalar = (settings: Case, name: string): boolean =>
  (name === PHASE && !!settings.phase_field) || (name === SURFACTANT && !!settings.surfactant);

/** The key that gives a scalar its random perturbation. */
export const perturbationKey = (settings: Case, name: string): string[] =>
  isPhaseScalar(settings, name) ? ['start', 'phase_noise'] : ['scalars', name, 'perturbation'];

/** From the nearest of the points `centre` + n `period`. */
function offset(name: AxisName, centre: number, period?: number): Expression {
  const plain = subtract(variable(name), centre);
  return period ? subtract(plain, multiply(period, apply('floor', add(divide(plain, period), 0.5)))) : plain;
}

const periodOf = (axis: Axis): number | undefined => (axis.basis === 'fourier' ? lengthOf(axis) : undefined);
const withinRadius = (radius: number, offsets: readonly Value[]): Expression =>
  subtract(radius, apply('sqrt', add(...offsets.map(square))));

function withinLayer({ bottom, top }: Case['start']['layers'][number], grid: Grid): Expression {
  const period = grid.z && periodOf(grid.z);
  // Where z is periodic, the image of the point that is nearest to the middle of the layer.
  const turns = period ? divide(subtract(variable('z'), multiply(0.5, add(bottom ?? 0, top ?? 0))), period) : 0;
  const z = subtract(variable('z'), multiply(period ?? 0, apply('floor', add(turns, 0.5))));
  const depths = [bottom, top].flatMap((height, side) => {
    if (!height) return [];
    const slopes = AXES.slice(0, 2).map((name) => (grid[name] ? square(derivative(height, name)) : 0));
    return [divide(side ? subtract(height, z) : subtract(z, height), apply('sqrt', add(1, ...slopes)))];
  });
  return depths.length === 2 ? apply('min', ...depths) : add(...depths);
}

/** For each shape, the distance to its surface: positive inside. */
function depthsIn({ grid, start: { drops, drop_array: array, layers } }: Case): Expression[] {
  const axes = presentAxes(grid).map((found) => ({ ...found, i: AXES.indexOf(found.name) }));
  const ofDrops = drops.map(({ centre, radius, along }) =>
    withinRadius(
      radius,
      axes.map(({ name, axis, i }) => (name === along ? 0 : offset(name, centre[i], periodOf(axis)))),
    ),
  );
  const inCell = axes.map(({ name, axis, i }) => {
    if (name === 'z' && array?.height !== undefined) return offset(name, array.height, periodOf(axis));
    const cell = lengthOf(axis) / (array?.counts[i] ?? 1);
    return offset(name, axis.range[0] + cell / 2, cell);
  });
  return [
    ...ofDrops,
    ...(array ? [withinRadius(array.radius, inCell)] : []),
    ...layers.map((layer) => withinLayer(layer, grid)),
  ];
}

export const hasShapes = ({ start }: Case): boolean =>
  start.drops.length + start.layers.length > 0 || !!start.drop_array;

/** The case with the diffusivities of phi and psi, and with the union of its shapes in the initial formula of phi. */
export function withPhases(settings: Case): Case {
  const { phase_field: phases, surfactant, start, initial, fluid } = settings;
  if (!phases) return settings;
  const [scalars, formulas] = [new Map(settings.scalars), new Map(initial.scalars)];
  const change = (name: string, changes: object): unknown =>
    scalars.set(name, Object.assign({}, scalars.get(name), changes));
  change(PHASE, { diffusivity: phases.mobility, perturbation: start.phase_noise });
  if (surfactant) change(SURFACTANT, { diffusivity: surfactant.mobility * surfactant.diffusion });
  if (hasShapes(settings)) {
    const depth = depthsIn(settings).reduce((a, b) => apply('max', a, b));
    formulas.set(PHASE, add(formulas.get(PHASE) ?? 0, apply('tanh', multiply(Math.SQRT1_2 / phases.thickness, depth))));
  }
  return {
    ...settings,
    scalars,
    initial: { ...initial, scalars: formulas },
    phase_field: { ...phases, gravity: tilted(phases.gravity, fluid.slope) },
  };
}
