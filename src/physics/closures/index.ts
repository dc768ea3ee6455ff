import { optional } from '../../schema/keys';
import { defineTerm } from '../term';
import { type Closure, MEASURES } from './closure';
import { dynamic, dynamicMixed } from './dynamic';
import { lesKey, type LesSettings } from './keys';
import { smagorinsky } from './smagorinsky';
import { spiralVortex } from './spiralVortex';
import { stretchedVortex } from './stretchedVortex';
import { COMPONENTS } from './tensor';

const CLOSURES: Record<LesSettings['model'], Closure | undefined> = {
  none: undefined,
  smagorinsky,
  dynamic,
  'dynamic-mixed': dynamicMixed,
  'stretched-vortex': stretchedVortex,
  'spiral-vortex': spiralVortex,
};

interface ModelledCase {
  readonly les: LesSettings | undefined;
  readonly scalars: ReadonlyMap<string, unknown>;
}

export const closureOf = ({ les }: Pick<ModelledCase, 'les'>): Closure | undefined => les && CLOSURES[les.model];

/** The label of each field that the case's closure can show, or of those that its snapshots hold. */
export function subgridFields(settings: ModelledCase, which = settings.les?.saved_fields): Map<string, string> {
  const closure = closureOf(settings);
  if (!closure || which === 'none') return new Map();
  const isAll = which === 'all';
  const measures = closure.measures.filter((name) => isAll || name !== 'clipped');
  const stresses = COMPONENTS.filter(({ name }) => isAll || name === 'uw');
  const fluxes = [...(isAll ? settings.scalars.keys() : [])].flatMap((name) =>
    ['x', 'y', 'z'].map((axis) => [`subgrid_${name}_flux_${axis}`, `subgrid flux of ${name} along ${axis}`] as const),
  );
  return new Map([
    ['subgrid_dissipation', 'subgrid dissipation'],
    ...measures.map((name) => [`subgrid_${name}`, MEASURES[name]] as const),
    ...stresses.map(({ name }) => [`subgrid_${name}`, `subgrid stress ${name}`] as const),
    ...fluxes,
  ]);
}

/** A closure is not local, so each family applies it beside its terms. This gives it its keys and checks. */
export const closures = defineTerm({
  name: 'subgrid',
  keys: { top: { les: optional(lesKey) } },
  *problems(settings) {
    const { les, grid, scalars } = settings;
    const closure = closureOf(settings);
    if (!les || !closure) return;
    if (closure.isThreeDimensional && [grid.x, grid.y, grid.z].some((axis) => (axis?.points ?? 0) < 2))
      yield { path: ['les', 'model'], message: 'This model needs all three axes. Add them, or use "dynamic".' };
    if (les.model === 'stretched-vortex' && les.spectrum_cutoff && !(settings.fluid as { viscosity: number }).viscosity)
      yield { path: ['les', 'spectrum_cutoff'], message: 'Without viscosity the spectrum has no end. Remove this.' };
    for (const name of scalars.keys()) {
      if (/^subgrid(_|$)/.test(name))
        yield { path: ['scalars', name], message: 'The closure uses this name. Choose another.' };
    }
  },
  apply() {},
});
