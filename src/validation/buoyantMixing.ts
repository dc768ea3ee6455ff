/** The statistics of Chung and Pullin's case E1, beside bands about the values that they print for their DNS. */
import { type Dataset, valuesOf } from '../analysis/dataset';
import { atMidPlane } from '../solvers/density/mixingProfiles';
import { type Comparison, within, withinPercent } from './check';

const between = (name: string, measured: number, low: number, high: number): Comparison =>
  within(name, measured, (low + high) / 2, (high - low) / 2);

/** beta in exp(-beta kr eta), by least squares through the compensated spectrum from kr eta = 0.5 to 2. */
function rollOff(krEta: Float64Array, spectrum: Float64Array): number {
  const points = [...krEta.entries()]
    .filter(([, k]) => k >= 0.5 && k <= 2)
    .map(([i, k]) => [k, Math.log(spectrum[i] * k ** (5 / 3))]);
  const middle = points.reduce((sum, [k]) => sum + k, 0) / points.length;
  const moment = (column: number): number =>
    points.reduce((sum, point) => sum + (point[0] - middle) * point[column], 0);
  return -moment(1) / moment(0);
}

export function mixingBands(statistics: Dataset): Comparison[] {
  const get = (name: string): Float64Array => valuesOf(statistics, name);
  const middle = (name: string): number => atMidPlane(get(name));
  const [krEta, horizontal] = [get('kr_eta'), get('kolmogorov_horizontal')];
  const energy = get('kolmogorov_vertical').map((vertical, i) => vertical / 2 + horizontal[i]);
  const anisotropy = get('anisotropy').filter((_, i) => krEta[i] <= 2);
  const least = krEta[anisotropy.indexOf(Math.min(...anisotropy))];
  return [
    withinPercent('mean pressure gradient over g', get('pressure_gradient_z')[0] / 2, -1, 1),
    within('mean mole fraction at the mid-plane', middle('mole_fraction_mean'), 0.5, 0.04),
    between('2 rho_rms/(rho2 - rho1) there', 2 * middle('density_rms'), 0.28, 0.46),
    between('integral wavelength over the width', middle('density_wavelength') / (2 * Math.PI), 0.35, 0.7),
    between(
      'vertical over horizontal Taylor Reynolds number',
      middle('taylor_reynolds_z') / middle('taylor_reynolds_xy'),
      1.5,
      3.5,
    ),
    between('roll-off beta below the grid', rollOff(krEta, energy), 4, 6.5),
    between('kr eta of the least anisotropy', least, 0.05, 0.2),
  ];
}
