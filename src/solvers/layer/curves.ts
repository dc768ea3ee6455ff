/** Profiles and spectra of a layer at one instant. */
import { described } from '../../analysis/dataset';
import { coordinates, meanWeights } from '../../case/axes';
import { multiply, subtract } from '../../formula/expression';
import { read } from '../../kernels/pointwise';
import { Columns } from '../../numerics/columns';
import { energyOf } from '../../numerics/complex';
import { ModeTotals, RowTotals } from '../../numerics/totals';
import { VELOCITY } from '../../physics/term';
import type { Curves } from '../solver';
import type { Discretisation } from '../spectral/discretisation';

export function curveReader({ settings, space, basis, flow }: Discretisation): () => Curves {
  const fields = [...VELOCITY, ...settings.scalars.keys()];
  const { points } = space.columnAxis;
  const quadrature = meanWeights(space.columnAxis);
  const [means, variances, byMode] = [
    new RowTotals(space, points),
    new RowTotals(space, points),
    new ModeTotals(space),
  ];
  const pass = Columns.compile(
    space,
    (columns) => {
      const weights = read(columns.perRow(quadrature, (j) => quadrature[j], points));
      flow.quantities(columns, fields).forEach((column, i) => {
        const values = columns.valuesOf(basis, column);
        const variance = multiply(subtract(1, columns.isMean), energyOf(values));
        columns.assign(
          [],
          [
            means.add(columns, fields[i], multiply(columns.isMean, values.re)),
            variances.add(columns, fields[i], variance),
            byMode.add(columns, fields[i], multiply(weights, variance)),
          ],
          points,
        );
      });
    },
    true,
  );
  const kindOf = (field: string): string => (settings.scalars.has(field) ? field : 'velocity');

  return () => {
    for (const totals of [means, variances, byMode]) totals.clear();
    pass();
    const profiles = [
      described('z', ['z'], coordinates(space.columnAxis), 'z'),
      ...[...means.profiles()].map(([field, values]) =>
        described(`${field}_mean`, ['z'], values, `mean ${field}`, { group: `Mean ${kindOf(field)}` }),
      ),
      ...[...variances.profiles()].map(([field, values]) =>
        described(`${field}_rms`, ['z'], values.map(Math.sqrt), `r.m.s. ${field}`, {
          group: `R.m.s. ${kindOf(field)}`,
        }),
      ),
    ];
    const spectra = (['fast', 'middle'] as const).flatMap((role) => {
      const { name, unit, highest } = space[role];
      if (!name) return [];
      const [k, hints] = [`k${name}`, { group: `Spectra along ${name}`, scale: 'log' } as const];
      return [
        described(
          k,
          [k],
          Array.from({ length: highest + 1 }, (_, mode) => mode * unit),
          k,
          { scale: 'log' },
        ),
        ...fields.map((field) =>
          described(
            `${field}_spectrum_${name}`,
            [k],
            byMode.along(role, field).map((energy) => energy / unit),
            `spectrum of ${field}`,
            hints,
          ),
        ),
      ];
    });
    return {
      profiles: { attributes: {}, variables: profiles },
      spectra: spectra.length ? { attributes: {}, variables: spectra } : undefined,
    };
  };
}
