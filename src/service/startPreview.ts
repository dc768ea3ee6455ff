/** The fields with which a case starts, formed by its solver on a grid small enough to answer as the user types. */
import { type Dataset, described, type Variable } from '../analysis/dataset';
import { AXES, gridCoordinates, lengthOf, pointCount, presentAxes } from '../case/axes';
import { requireCase } from '../case/check';
import { savedFieldNames } from '../case/fieldNames';
import type { Case } from '../case/schema';
import { loadKernels } from '../kernels/kernels';
import { singleProcess } from '../numerics/communicator';
import { openBaseFlow, openStart } from '../run/prepare';
import { createSolver } from '../solvers';
import type { Solver } from '../solvers/solver';
import type { CaseSource } from '../store/caseFiles';

/** The most points along an axis, by the number of axes. Between walls, the cost of an eigenmode sets the limit. */
const MOST_POINTS = { periodic: [1, 512, 256, 48], walls: [1, 97, 97, 49] };

function reducedGrid({ grid, start: { mode } }: Case): Case['grid'] {
  const axes = presentAxes(grid);
  const smaller = axes.map(({ name, axis }) => {
    const most = MOST_POINTS[axis.basis === 'fourier' ? 'periodic' : 'walls'][axes.length];
    // An eigenmode must survive any dealiasing.
    const waves = (Math.abs({ x: mode?.kx, y: mode?.ky, z: 0 }[name] ?? 0) * lengthOf(axis)) / (2 * Math.PI);
    return [name, { ...axis, points: Math.min(axis.points, Math.max(most, 4 * Math.round(waves))) }];
  });
  return { ...grid, ...Object.fromEntries(smaller) };
}

function wholeField(solver: Solver, name: string): Variable {
  const field = solver.field(name, 0);
  const values = new Float64Array(field.length);
  let filled = 0;
  field.gather((piece) => {
    values.set(piece, filled);
    filled += piece.length;
  });
  return { name, dimensions: AXES.toReversed(), values };
}

/** Coordinates x, y and z, a variable for each field, and a `remark` if it differs from the run's own start. */
export async function previewStart(source: CaseSource): Promise<Dataset> {
  const checked = requireCase(source.text, source.name, { sampleFormulas: false }).settings;
  const { settings } = await openBaseFlow({ ...source, settings: checked, warnings: [] }, source.folder);
  const grid = reducedGrid(settings);
  const { saved, record } = await openStart({ ...source, settings, warnings: [] }, source.folder);
  const kernels = await loadKernels({ threads: 1 });
  try {
    // Incoming waves are no part of the start, and their modes are slow to find.
    const [fringe, window] = [
      settings.fringe && { ...settings.fringe, waves: [] },
      settings.window && { ...settings.window, waves: [] },
    ];
    const solver = createSolver(
      { ...settings, grid, fringe, window },
      { kernels, communicator: singleProcess },
      record,
    );
    solver.start(saved);
    const points = gridCoordinates(grid);
    const size = presentAxes(grid).map(({ axis }) => axis.points);
    const isReduced = pointCount(grid) < pointCount(settings.grid);
    return {
      attributes: isReduced ? { remark: `Formed on ${size.join(' × ')} points only.` } : {},
      variables: [
        ...AXES.map((axis) => described(axis, [axis], points[axis], axis)),
        ...savedFieldNames(settings)
          .filter((name) => name !== 'p')
          .map((name) => wholeField(solver, name)),
      ],
    };
  } finally {
    kernels.close();
  }
}
