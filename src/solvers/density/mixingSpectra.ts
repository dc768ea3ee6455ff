/** Ring spectra of the mid-plane, as they are and in Kolmogorov units (Chung and Pullin 2010, sections 4.2, 5 and 6.1). */
import { type Dataset, described, type Variable } from '../../analysis/dataset';
import { mixtureOf } from '../../case/density';
import type { Case } from '../../case/schema';
import { closureOf } from '../../physics/closures';
import { atMidPlane, kinematicViscosity, ratio } from './mixingProfiles';
import { type Planar, ringsOf } from './planarSampler';

const onLogAxes = (
  name: string,
  dimension: string,
  values: ArrayLike<number>,
  description: string,
  group?: string,
): Variable => described(name, [dimension], values, description, { scale: 'log', ...(group && { group }) });

/** Of each ring and all beyond it. */
function tails(spectrum: Float64Array, width: number): Float64Array {
  let sum = 0;
  return spectrum
    .toReversed()
    .map((value) => (sum += value * width))
    .toReversed();
}

/** `below` are the wavenumbers at which a closure extends the spectra. */
export function describePlanarSpectra(settings: Case, planar: Planar, below?: Float64Array): Dataset {
  const { grid } = settings;
  if (!grid.x && !grid.y) return { attributes: {}, variables: [] };
  const { count, width, complete } = ringsOf(grid);
  const kr = Float64Array.from({ length: count }, (_, ring) => ring * width);
  const [horizontal, vertical, density, flux] = ['horizontal', 'vertical', 'density', 'flux'].map((name) =>
    planar(`${name} rings`),
  );
  const viscosity = atMidPlane(kinematicViscosity(settings, planar));
  const dissipation = below ? planar('subgrid dissipation')[0] : viscosity * atMidPlane(planar('velocity gradients'));
  const densityDissipation = mixtureOf(settings).diffusivity * atMidPlane(planar('density gradients'));
  const slope = atMidPlane(planar('density slope'));
  const eta = ratio(viscosity ** 3, dissipation) ** 0.25;

  // Equations 5.3 and 5.4. A ring begins half a width below its wavenumber.
  const energy = tails(
    horizontal.map((value, ring) => value + vertical[ring] / 2),
    width,
  );
  const mixing = tails(flux, width).map((sum, ring) =>
    ratio(-2 * Math.max(0, kr[ring] - width / 2) * sum, Math.PI * Math.sqrt(energy[ring]) * slope),
  );
  const variables = [
    onLogAxes('kr', 'kr', kr, 'horizontal wavenumber'),
    onLogAxes('planar_spectrum_horizontal', 'kr', horizontal, '(Euu + Evv)/2', 'Mid-plane velocity spectra'),
    onLogAxes('planar_spectrum_vertical', 'kr', vertical, 'Eww', 'Mid-plane velocity spectra'),
    onLogAxes('planar_spectrum_density', 'kr', density, 'density spectrum at the mid-plane'),
    onLogAxes(
      'planar_cospectrum',
      'kr',
      flux.map((value) => -value),
      'cospectrum of density and -w at the mid-plane',
    ),
    described('mixing_constant', ['kr'], mixing, 'mixing constant γ of the scales beyond kr'),
  ];
  // Another closure's dissipation says nothing of the Kolmogorov length.
  if (!eta || (closureOf(settings) && !below)) return { attributes: { ring_width: width }, variables };

  const whole = (spectrum: Float64Array): Float64Array => spectrum.subarray(1, complete + 1);
  const extended = (name: string, spectrum: Float64Array): Float64Array =>
    Float64Array.of(...whole(spectrum), ...(below ? planar(`subgrid ${name}`) : []));
  const [across, up] = [extended('horizontal', horizontal), extended('vertical', vertical)];
  const anisotropy = up.map((value, i) => ratio(2 * (value - across[i]), 3 * (value + 2 * across[i])));
  const krEta = Float64Array.of(...whole(kr), ...(below ?? [])).map((k) => k * eta);
  const scaled = (name: string, values: Float64Array, unit: number, description: string, group?: string): Variable =>
    onLogAxes(
      `kolmogorov_${name}`,
      'kr_eta',
      values.map((value) => ratio(value, unit)),
      description,
      group,
    );
  const [velocityUnit, group] = [viscosity ** 2 / eta, 'Velocity spectra in Kolmogorov units'];
  return {
    attributes: { ring_width: width, kolmogorov_length: eta, mid_plane_dissipation: dissipation },
    variables: [
      ...variables,
      onLogAxes('kr_eta', 'kr_eta', krEta, 'kr η'),
      scaled('horizontal', across, velocityUnit, '(Euu + Evv)/2', group),
      scaled('vertical', up, velocityUnit, 'Eww', group),
      // The model has no spectrum of the density.
      ...(below
        ? []
        : [
            scaled(
              'density',
              whole(density),
              (densityDissipation * eta ** 3) / viscosity,
              'spectrum of density in Kolmogorov units',
            ),
          ]),
      scaled('cospectrum', extended('flux', flux), -slope * viscosity * eta, 'cospectrum in Kolmogorov units'),
      described('anisotropy', ['kr_eta'], anisotropy, 'anisotropy Eww/Eii - 1/3'),
    ],
  };
}
