/** The fields with which a case starts, on a grid small enough to answer as the user types. */
import { type Dataset, described } from '../analysis/dataset';
import { AXES, type Grid, gridCoordinates, pointCount, presentAxes } from '../case/axes';
import { requireCase } from '../case/check';
import { substitute } from '../formula/expression';
import { planeSampler } from '../formula/sample';
import { byField } from '../physics/fieldFormulas';
import type { CaseSource } from '../store/caseFiles';

/** The most points along an axis, by the number of axes. */
const MOST_POINTS = [1, 512, 256, 48];

function reduced(grid: Grid): Grid {
  const axes = presentAxes(grid);
  const most = (basis: string): number => MOST_POINTS[axes.length] + (basis === 'fourier' ? 0 : 1);
  const smaller = axes.map(({ name, axis }) => [name, { ...axis, points: Math.min(axis.points, most(axis.basis)) }]);
  return { ...grid, ...Object.fromEntries(smaller) };
}

/** Coordinates x, y and z, a variable for each field, and a `remark` on how it differs from the run's own start. */
export async function previewStart({ name, text }: CaseSource): Promise<Dataset> {
  const { settings } = requireCase(text, name, { sampleFormulas: false });
  const grid = reduced(settings.grid);
  const points = gridCoordinates(grid);
  const fields = [...byField(settings.initial)].map(([field, formula]) => {
    const sample = planeSampler(substitute(formula, { t: 0 }), points);
    const values = new Float64Array(pointCount(grid));
    points.z.forEach((_, level) => values.set(sample(level), level * points.x.length * points.y.length));
    return { name: field, dimensions: AXES.toReversed(), values };
  });
  const added = Object.entries(settings.start).flatMap(([key, value]) => (value ? [`start.${key}`] : []));
  const remark = `The formulas as written, before the velocity is made solenoidal${added.length ? `, and without ${added.join(' and ')}` : ''}.`;
  return {
    attributes: { remark },
    variables: [...AXES.map((axis) => described(axis, [axis], points[axis], axis)), ...fields],
  };
}
