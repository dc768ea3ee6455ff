/** Profiles of mixing, from the moments of planes (Chung and Pullin 2010, section 4.1). */
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import { coordinates } from '../../case/axes';
import { mixtureOf } from '../../case/density';
import type { Case } from '../../case/schema';
import { VELOCITY } from '../../physics/term';
import type { Planar } from './planarSampler';

/** 0 where it has no meaning, as in a fluid at rest. */
export const ratio = (a: number, b: number): number => (Number.isFinite(a / b) ? a / b : 0);

/** With an odd number of planes, the mean of the two nearest. */
export const atMidPlane = (profile: Float64Array): number =>
  (profile[Math.floor(profile.length / 2)] + profile[Math.ceil(profile.length / 2) % profile.length]) / 2;

/** mu over the mean density of each plane. */
export function kinematicViscosity(settings: Case, planar: Planar): Float64Array {
  const { reference, uniform_kinematic_viscosity: isUniform } = mixtureOf(settings);
  return planar('density mean').map((density) => settings.fluid.viscosity * (isUniform ? 1 : reference / density));
}

export function describeProfiles(settings: Case, planar: Planar): Dataset {
  const { light_density: light, heavy_density: heavy, diffusivity } = mixtureOf(settings);
  const profile = (name: string, values: Float64Array, description: string, group?: string): Variable =>
    described(name, ['z'], values, description, group ? { group } : {});
  const [variance, viscosity] = [planar('density variance'), kinematicViscosity(settings, planar)];
  const [alongX, alongY, alongZ] = VELOCITY.map((name) =>
    planar(`${name} variance`).map((squares, j) =>
      ratio(squares, viscosity[j] * Math.sqrt(planar(`${name} stretching`)[j])),
    ),
  );
  const horizontalAxes = Number(!!settings.grid.x) + Number(!!settings.grid.y);
  const taylor = 'Taylor Reynolds numbers';
  return {
    attributes: {},
    variables: [
      described('z', ['z'], coordinates(settings.grid.z), 'z'),
      profile(
        'mole_fraction_mean',
        planar('density mean').map((density) => (density - light) / (heavy - light)),
        'mean mole fraction',
      ),
      profile('density_rms', variance.map(Math.sqrt), 'r.m.s. density'),
      profile(
        'density_wavelength',
        planar('density lengths').map((sum, j) => 2 * Math.PI * ratio(sum, variance[j])),
        'integral wavelength of the density',
      ),
      profile(
        'density_correlation',
        planar('density correlation').map((product, j) =>
          ratio(product, Math.sqrt(variance[j] * atMidPlane(variance))),
        ),
        'correlation of the density with the mid-plane',
      ),
      profile('mass_flux', planar('mass flux'), 'covariance of density and w'),
      ...VELOCITY.map((name) => profile(`${name}_plane_mean`, planar(`${name} mean`), `mean ${name}`, 'Mean velocity')),
      ...VELOCITY.map((name) =>
        profile(`${name}_rms`, planar(`${name} variance`).map(Math.sqrt), `r.m.s. ${name}`, 'R.m.s. velocity'),
      ),
      profile(
        'taylor_reynolds_xy',
        alongX.map((value, j) => ratio(value + alongY[j], horizontalAxes)),
        'horizontal',
        taylor,
      ),
      profile('taylor_reynolds_z', alongZ, 'vertical', taylor),
      profile(
        'viscous_dissipation',
        planar('velocity gradients').map((squares, j) => viscosity[j] * squares),
        'viscous dissipation',
      ),
      profile(
        'density_dissipation',
        planar('density gradients').map((squares) => diffusivity * squares),
        'dissipation of density variance',
      ),
    ],
  };
}
