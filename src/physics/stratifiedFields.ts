/** Fields that need a case's stratification, rotation or surfactant, for the viewer and for a running solver alike. */
import { gradientOf } from '../formula/derivative';
import { add, divide, dot, type Expression, isZero, multiply, square, subtract } from '../formula/expression';
import { buoyantScalars, type StratifiedCase, wholeBackground } from './background';
import { SURFACE_CONCENTRATION, surfactantFields } from './phases/fields';
import type { Surfactant } from './phases/keys';
import { type Geometry, isCurved } from './geometry';
import { rotationOf } from './rotation';
import { type Flow, VELOCITY } from './term';

export type FieldAccess = Pick<Flow, 'field' | 'gradient' | 'formula'>;

export interface StratifiedField {
  readonly description: string;
  build(flow: FieldAccess): Expression;
}

const TOTAL = '_total';
const STABILITY_FIELDS = ['buoyancy_frequency_squared', 'richardson', 'inverse_richardson', 'potential_vorticity'];

export const isStratifiedField = (name: string): boolean =>
  STABILITY_FIELDS.includes(name) || name.endsWith(TOTAL) || name === SURFACE_CONCENTRATION;

/** The unit vector along a buoyancy whose largest component is positive. */
function upward(buoyancy: readonly number[]): number[] {
  const largest = buoyancy.reduce((a, b) => (Math.abs(b) >= Math.abs(a) ? b : a));
  return buoyancy.map((component) => component / (Math.sign(largest) * Math.hypot(...buoyancy)));
}

function stabilityFields(settings: StratifiedCase): [string, StratifiedField][] {
  const buoyant = buoyantScalars(settings);
  if (buoyant.length === 0) return [];
  const up = upward(buoyant[0][1].buoyancy);
  const buoyancyGradient = (flow: FieldAccess): Expression[] =>
    [0, 1, 2].map((i) =>
      add(
        ...buoyant.map(([name, scalar]) =>
          multiply(
            dot(scalar.buoyancy, up),
            add(flow.gradient(name)[i], flow.formula(gradientOf(wholeBackground(scalar))[i])),
          ),
        ),
      ),
    );
  const stratification = (flow: FieldAccess): Expression => dot(up, buoyancyGradient(flow));
  /** The squared vertical shear of the horizontal velocity. */
  const shear = (flow: FieldAccess): Expression => {
    const slopes = VELOCITY.map((name) => dot(up, flow.gradient(name)));
    return add(
      ...slopes.map((slope, i) =>
        Math.abs(up[i]) === 1 ? 0 : square(subtract(slope, multiply(up[i], dot(up, slopes)))),
      ),
    );
  };
  const absoluteVorticity = (flow: FieldAccess): Expression[] =>
    rotationOf(settings.fluid).map((omega, i) => {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      return add(subtract(flow.gradient(VELOCITY[k])[j], flow.gradient(VELOCITY[j])[k]), 2 * omega);
    });
  const fields: StratifiedField[] = [
    { description: 'squared buoyancy frequency', build: stratification },
    { description: 'gradient Richardson number', build: (flow) => divide(stratification(flow), shear(flow)) },
    { description: 'inverse Richardson number', build: (flow) => divide(shear(flow), stratification(flow)) },
    { description: 'Ertel potential vorticity', build: (flow) => dot(absoluteVorticity(flow), buoyancyGradient(flow)) },
  ];
  // The absolute vorticity above is that of flat space.
  const isFlat = !isCurved((settings.grid as { geometry?: Geometry }).geometry);
  return fields.slice(0, isFlat ? undefined : -1).map((field, i) => [STABILITY_FIELDS[i], field]);
}

/** Only those that have a meaning in the case. */
export function stratifiedFields(
  settings: StratifiedCase & { readonly surfactant?: Surfactant },
): Map<string, StratifiedField> {
  const fields = new Map<string, StratifiedField>();
  for (const [name, scalar] of settings.scalars) {
    const background = wholeBackground(scalar);
    if (isZero(background)) continue;
    fields.set(name + TOTAL, {
      description: `${name} with its background`,
      build: (flow) => add(flow.field(name), flow.formula(background)),
    });
  }
  return new Map([...fields, ...stabilityFields(settings), ...surfactantFields(settings)]);
}
