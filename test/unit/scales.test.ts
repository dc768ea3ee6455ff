import { expect, test } from 'vitest';
import { overrideCase, requireCase } from '../../src/case/check';
import { estimateScales } from '../../src/case/scales';
import { BOX_CASE, CHANNEL_CASE } from '../support/cases';

const scalesOf = (text, ...changes) =>
  Object.fromEntries(
    estimateScales(requireCase(overrideCase(text, changes)).settings).map(({ label, values }) => [label, values]),
  );
const near = (...values) => values.map((value) => expect.closeTo(value, 8));

test('a channel driven by a unit force has its wall units from the balance of forces', () => {
  expect(scalesOf(CHANNEL_CASE)).toEqual({
    'Reynolds number': near(3600),
    'Friction Reynolds number': near(180),
    'Spacing Δx⁺': near((180 * 2 * Math.PI) / 16),
    'Spacing Δy⁺': near((180 * Math.PI) / 16),
    'Spacing Δz⁺': near(180 * (1 - Math.cos(Math.PI / 32)), 180 * Math.sin(Math.PI / 32)),
    'Prandtl number of T': near(0.71),
  });
});

test('an open channel holds its whole depth on one wall, and a surface stress sets the units of a mixed layer', () => {
  const friction = (...changes) => scalesOf(CHANNEL_CASE, ...changes)['Friction Reynolds number'];
  expect(friction('boundaries.z_max.velocity=free-slip')).toEqual(near(180 * 2 * Math.SQRT2));
  expect(friction('forcing.u=0', 'boundaries.z_max.velocity={ stress_x = 4 }')).toEqual(near(180 * 2 * 2));
  expect(friction('forcing.u="sin(x)"')).toBeUndefined();
});

test('a given flow rate or power has the laminar stress when slow, and near that of Kim et al. (1987) at Re 2800', () => {
  const friction = (reynolds, driving) =>
    scalesOf(CHANNEL_CASE, 'forcing.u=0', `constants.Re=${reynolds}`, `driving.${driving}`)[
      'Friction Reynolds number'
    ][0];
  expect(friction(300, 'bulk_velocity=1')).toBeCloseTo(30, 8);
  expect(friction(300, 'power=0.01')).toBeCloseTo(30, 8);
  expect(Math.abs(friction(2800, 'bulk_velocity=1') / 180 - 1)).toBeLessThan(0.02);
});

test('the Rayleigh number is positive when the warm wall is below', () => {
  expect(scalesOf(CHANNEL_CASE, 'scalars.T.buoyancy=[0, 0, 1e-3]')['Rayleigh number of T']).toEqual(
    near(1e-3 * 2 * 8 * 0.71 * 180 ** 2),
  );
});

test('a forced box has the Kolmogorov length of its power', () => {
  const scales = scalesOf(BOX_CASE, 'low_wavenumber_forcing.power=1e-2');
  expect(scales['Reynolds number']).toEqual(near(100));
  expect(scales['Resolution kmax η']).toEqual(near(0.7));
  expect(scales['Spacing Δ/η']).toEqual(near((10 * 2 * Math.PI) / 16));
});

test('a fluid at rest, or without viscosity, has no scales', () => {
  expect([scalesOf(BOX_CASE, 'initial={}'), scalesOf(BOX_CASE, 'fluid.viscosity=0')]).toEqual([{}, {}]);
});
