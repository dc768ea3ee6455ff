/** The probability density of the mole fraction on each horizontal plane. */
import { type Dataset, described } from '../../analysis/dataset';
import { type Axis, lengthOf, spacingOf } from '../../case/axes';
import { fringesOf } from '../../case/density';
import type { Case } from '../../case/schema';
import type { Discretisation } from '../spectral/discretisation';

/** Pure fluids are in the middle of a bin. The end bins also take any overshoot beyond them. */
const [BINS, WIDTH, FIRST] = [61, 0.02, -0.1];

/** Collective. Of the mole fraction that is in the buffer, by plane and bin. */
export function moleFractionDistribution({ buffer: { values }, saved, space }: Discretisation): Float64Array {
  const { size, planes, rows } = saved;
  const distribution = new Float64Array(size.column * BINS);
  const [perPlane, share] = [rows.count * size.fast, 1 / (size.fast * size.middle * WIDTH)];
  for (let plane = 0; plane < planes.count; plane++) {
    for (let at = plane * perPlane; at < (plane + 1) * perPlane; at++) {
      const bin = Math.max(0, Math.min(BINS - 1, Math.round((values[at] - FIRST) / WIDTH)));
      distribution[(planes.first + plane) * BINS + bin]++;
    }
  }
  space.world.reduce(distribution, 'sum');
  return distribution.map((count) => count * share);
}

export function describeDistributions(settings: Case, distribution: Float64Array): Dataset {
  const z = settings.grid.z as Axis;
  const middle = (fringesOf(settings)?.thickness ?? 0) / (2 * lengthOf(z));
  const heights = [
    ['lower_fringe', 'in the lower fringe', middle],
    ['quarter', 'at a quarter of the height', 0.25],
    ['mid_plane', 'at the mid-plane', 0.5],
    ['three_quarters', 'at three quarters of the height', 0.75],
    ['upper_fringe', 'in the upper fringe', 1 - middle],
  ] as const;
  const bins = Array.from({ length: BINS }, (_, bin) => FIRST + bin * WIDTH);
  const curves = heights.slice(middle ? 0 : 1, middle ? undefined : -1).map(([name, where, height]) => {
    const plane = Math.round((height * lengthOf(z)) / spacingOf(z)) % z.points;
    const values = distribution.subarray(plane * BINS, (plane + 1) * BINS);
    return described(`pdf_${name}`, ['mole_fraction'], values, `p.d.f. ${where}`, { group: 'Mole fraction p.d.f.' });
  });
  return {
    attributes: {},
    variables: [
      described('mole_fraction', ['mole_fraction'], bins, 'mole fraction'),
      ...curves,
      described('pdf', ['z', 'mole_fraction'], distribution, 'p.d.f. of the mole fraction'),
    ],
  };
}
