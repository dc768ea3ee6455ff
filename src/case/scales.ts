/** Reynolds numbers and the spacing in wall or Kolmogorov units, estimated from the case alone before it runs. */
import { evaluate, type Expression, substitute, subtract } from '../formula/expression';
import { significant } from '../formula/rounding';
import { planeSampler } from '../formula/sample';
import { backgroundAt } from '../physics/background';
import { horizontalMean, peakOf } from '../physics/domain';
import { givenComponents } from '../physics/givenVelocity';
import { layoutOf } from '../physics/inflow/layout';
import { laminarLayer } from '../physics/plate/baseFlow';
import { VELOCITY } from '../physics/term';
import {
  coordinates,
  type Grid,
  hasWalls,
  highestMode,
  highestWavenumber,
  lengthOf,
  meanWeights,
  presentAxes,
} from './axes';
import { buoyantSpeed, mixtureOf } from './density';
import { isPhaseScalar } from './phases';
import { inletLayer } from './inflowKeys';
import { boundaryConditions } from './openBoundaries';
import type { Case } from './schema';
import { shellsOf } from './shells';
import { wallConditions } from './walls';

export interface Scale {
  readonly label: string;
  /** One value, or the least and the greatest. */
  readonly values: readonly number[];
  /** Its definition, and what the estimate assumes. */
  readonly basis: string;
}

/** A multiple of 4 meets the crest of the longest wave; with 7, no wave of 2, 3 or 5 has a node at every sample. */
const SAMPLED_INTERVALS = 28;
/** ε L / u'^3 in developed turbulence. */
const DISSIPATION_COEFFICIENT = 0.5;

const scale = (label: string, basis: string, ...values: number[]): Scale => ({ label, values, basis });

export function formatNumber(value: number, digits = 3): string {
  const rounded = significant(value, digits);
  return rounded !== 0 && (Math.abs(rounded) >= 1e6 || Math.abs(rounded) < 1e-4)
    ? rounded.toExponential().replace('e+', 'e')
    : String(rounded);
}
export const formatScale = ({ values }: Scale): string =>
  [...new Set(values.map((value) => formatNumber(value)))].join(' to ');

/** Volume means at t = 0 of each component and of the squared magnitude, and the peak magnitude. */
function moments(grid: Grid, vector: readonly Expression[]): { mean: number[]; meanSquare: number; peak: number } {
  const axes = [grid.x, grid.y, grid.z];
  const [x, y, z] = axes.map((axis) => coordinates(axis, SAMPLED_INTERVALS + (axis?.basis === 'fourier' ? 0 : 1)));
  const [alongX, weights] = [meanWeights(grid.x, x.length), meanWeights(grid.z, z.length)];
  const samplers = vector.map((component) => planeSampler(substitute(component, { t: 0 }), { x, y, z }));
  const found = { mean: vector.map(() => 0), meanSquare: 0, peak: 0 };
  for (const [level, planeWeight] of weights.entries()) {
    const planes = samplers.map((sample) => sample(level));
    for (let n = 0; n < planes[0].length; n++) {
      const weight = (planeWeight * alongX[n % x.length]) / y.length;
      let squared = 0;
      for (let i = 0; i < planes.length; i++) {
        found.mean[i] += weight * planes[i][n];
        squared += planes[i][n] ** 2;
      }
      found.meanSquare += weight * squared;
      found.peak = Math.max(found.peak, Math.sqrt(squared));
    }
  }
  return found;
}

/** The kinetic energy of the random start, and its integral scale (3π/4) Σ (E/k) / Σ E. */
function randomStart({ grid, start: { random } }: Case): { energy: number; length: number } | undefined {
  if (!random) return undefined;
  const { width, complete } = shellsOf(grid);
  let [energy, weighted] = [0, 0];
  for (let shell = 1; shell <= complete; shell++) {
    const held = width * evaluate(random.spectrum, { k: shell * width });
    energy += held;
    weighted += held / (shell * width);
  }
  return { energy: random.kinetic_energy ?? energy, length: (0.75 * Math.PI * weighted) / energy };
}

function boxScales(settings: Case): Scale[] {
  const { grid, fluid, initial, start, low_wavenumber_forcing: forcing } = settings;
  const axes = presentAxes(grid).filter(({ axis }) => highestMode(axis, grid) > 0);
  const flow = moments(
    grid,
    VELOCITY.map((name) => initial[name]),
  );
  const random = randomStart(settings);
  const length = random?.length ?? 1 / shellsOf(grid).width;
  const variance = Math.max(0, flow.meanSquare - Math.hypot(...flow.mean) ** 2);
  const rms = Math.sqrt((variance + 2 * (random?.energy ?? 0) + (start.noise?.amplitude ?? 0) ** 2) / 3);
  const reynolds = random
    ? scale(
        'Reynolds number',
        'u′L/ν, with the integral scale L and the r.m.s. velocity u′ of the start.',
        (rms * length) / fluid.viscosity,
      )
    : scale(
        'Reynolds number',
        'UL/ν, with the peak initial speed U, and L the shortest side over 2π.',
        (flow.peak * length) / fluid.viscosity,
      );
  if (axes.length < 3) return [reynolds];
  const dissipation = forcing?.power ?? (DISSIPATION_COEFFICIENT * rms ** 3) / length;
  const kolmogorov = (fluid.viscosity ** 3 / dissipation) ** 0.25;
  const highest = Math.min(...axes.map(({ axis }) => highestWavenumber(axis, grid)));
  const widest = Math.max(...axes.map(({ axis }) => lengthOf(axis) / axis.points));
  const assumed = forcing
    ? 'equal to the power of the forcing'
    : `${DISSIPATION_COEFFICIENT} u′³/L, as if the start became turbulent`;
  return [
    reynolds,
    scale(
      'Spacing Δ/η',
      `The widest spacing over the Kolmogorov length η = (ν³/ε)^¼, with ε ${assumed}.`,
      widest / kolmogorov,
    ),
    scale(
      'Resolution kmax η',
      'With the highest wavenumber that dealiasing keeps. Turbulence needs about 1 or more.',
      highest * kolmogorov,
    ),
  ];
}

/** The wall stress over density in a channel of half height δ: laminar, or Dean's (1978) Cf = 0.073 Re^-1/4. */
function channelStress(bulk: number, halfHeight: number, viscosity: number): number {
  const reynolds = (2 * halfHeight * bulk) / viscosity;
  return (Math.max(12 / reynolds, 0.073 * reynolds ** -0.25) * bulk ** 2) / 2;
}

/** The stress on a wall, or on the surface, once the flow is steady. `depth` is the thickness that one wall holds. */
function wallStress(settings: Case, depth: number, heldWalls: number): { stress: number; from: string } | undefined {
  const { grid, driving, forcing, fluid, start } = settings;
  const inlet = inletLayer(settings);
  if (inlet) return { stress: inlet.frictionVelocity ** 2, from: 'the law of the wall at the inlet' };
  const correlation = "laminar flow or Dean's correlation, whichever gives more";
  if (heldWalls && driving?.bulk_velocity) {
    const stress = channelStress(Math.abs(driving.bulk_velocity), depth, fluid.viscosity);
    return { stress, from: `the bulk velocity by ${correlation}` };
  }
  if (heldWalls && driving?.power) {
    // The power is stress × bulk / depth, which goes as a power of 2 to 2.75 of the bulk velocity: this contracts.
    let bulk = 1;
    for (let pass = 0; pass < 40; pass++)
      bulk *= Math.cbrt((driving.power * depth) / (channelStress(bulk, depth, fluid.viscosity) * bulk));
    return { stress: channelStress(bulk, depth, fluid.viscosity), from: `the power by ${correlation}` };
  }
  const [push, angle] = [-(driving?.pressure_gradient ?? 0), ((driving?.angle ?? 0) * Math.PI) / 180];
  const [alongX, alongY] = moments(grid, [forcing.u, forcing.v]).mean;
  const force = Math.hypot(alongX + push * Math.cos(angle), alongY + push * Math.sin(angle));
  const roundOff = 1e-12 * moments(grid, [forcing.u, forcing.v]).peak;
  if (heldWalls && force > roundOff)
    return { stress: force * depth, from: 'the balance of the mean force and the wall stress' };
  const [u, v] = ['u', 'v'].map((name) => wallConditions(settings, name));
  const shears = [0, 1].map((side) => (u[side].valueWeight ? 0 : moments(grid, [u[side].equals, v[side].equals]).peak));
  if (shears.some(Boolean)) return { stress: fluid.viscosity * Math.max(...shears), from: 'the given stress' };
  return start.turbulent && { stress: start.turbulent.friction_velocity ** 2, from: 'the turbulent start' };
}

/** The peak speed that the ends of a bounded x axis give the fluid. */
function endSpeed(settings: Case): number {
  const { x } = settings.grid;
  if (!x || !hasWalls(x)) return 0;
  const conditions = VELOCITY.map((name) => boundaryConditions(settings, name, 'x'));
  const speeds = x.range.map((end, side) => {
    const velocity = conditions.map((sides) => substitute(sides[side].equals, { x: end }));
    return moments(settings.grid, velocity).peak;
  });
  return Math.max(...speeds, settings.inflow?.free_stream ?? 0);
}

function layerScales(settings: Case, z: Float64Array): Scale[] {
  const { grid, fluid, initial, driving } = settings;
  const height = z[z.length - 1] - z[0];
  const [u, v] = ['u', 'v'].map((name) => wallConditions(settings, name));
  const held = [0, 1].filter((side) => u[side].valueWeight !== 0);
  const inlet = inletLayer(settings) && settings.inflow?.thickness;
  const depth = inlet ?? height / Math.max(1, held.length);
  const thickness = inlet ? 'thickness at the inlet' : held.length === 2 ? 'half height' : 'height';
  const fastest = Math.max(
    moments(
      grid,
      VELOCITY.map((name) => initial[name]),
    ).peak,
    ...held.map((side) => moments(grid, [u[side].equals, v[side].equals]).peak),
    endSpeed(settings),
  );
  const speed = driving?.bulk_velocity ? 'the bulk velocity' : 'the peak speed of the initial formulas and the walls';
  const scales = [
    scale(
      'Reynolds number',
      `Uh/ν, with U ${speed}, and h the ${thickness}.`,
      (Math.abs(driving?.bulk_velocity || fastest) * depth) / fluid.viscosity,
    ),
  ];
  const friction = wallStress(settings, depth, held.length);
  if (!friction) return scales;
  const unit = fluid.viscosity / Math.sqrt(friction.stress);
  scales.push(
    scale('Friction Reynolds number', `uτ h/ν, with h the ${thickness}, and uτ from ${friction.from}.`, depth / unit),
  );
  for (const { name, axis } of presentAxes(grid)) {
    const points = coordinates(axis);
    const gaps = points.slice(1).map((at, j) => at - points[j]);
    const kept = (lengthOf(axis) / axis.points) * (grid.dealias === '2/3' ? 1.5 : 1);
    scales.push(
      axis.basis === 'fourier'
        ? scale(`Spacing Δ${name}⁺`, 'In wall units ν/uτ. With the 2/3 rule, that of the modes kept.', kept / unit)
        : scale(
            `Spacing Δ${name}⁺`,
            'In wall units ν/uτ, the least and the greatest.',
            Math.min(...gaps) / unit,
            Math.max(...gaps) / unit,
          ),
    );
  }
  return scales;
}

function plateScales(layer: NonNullable<Case['boundary_layer']>, settings: Case): Scale[] {
  const { freeStream, displacementThickness, leadingEdge } = laminarLayer(layer, settings);
  const { grid, fluid, time } = settings;
  const [first, last] = layoutOf(settings)?.useful ?? grid.x?.range ?? [0, 0];
  const ends = [
    { x: first, t: 0 },
    { x: last, t: time.end },
  ].slice(0, layer.growth === 'none' ? 1 : 2);
  const thicknesses = ends.map((end) => evaluate(displacementThickness, end));
  const reynolds = ends.map((end, i) => (evaluate(freeStream, end) * thicknesses[i]) / fluid.viscosity);
  const height = grid.z ? lengthOf(grid.z) : 0;
  return [
    scale(
      'Reynolds number',
      'Uδ*/ν of the laminar layer, from the start to the end of its useful growth.',
      ...reynolds,
    ),
    scale(
      'Height over δ*',
      'At the thickest of the laminar layer, which is about 3δ* deep.',
      height / Math.max(...thicknesses),
    ),
    scale('Leading edge at x', 'Where the similar layer has no thickness.', leadingEdge),
  ];
}

function scalarScales(settings: Case): Scale[] {
  const { grid, fluid, scalars } = settings;
  return [...scalars].flatMap(([name, scalar]) => {
    if (isPhaseScalar(settings, name)) return [];
    const { diffusivity, buoyancy } = scalar;
    const prandtl = scale(`Prandtl number of ${name}`, 'ν/κ.', fluid.viscosity / diffusivity);
    const walls = wallConditions(settings, name);
    if (!grid.z || !hasWalls(grid.z) || walls.some(({ gradientWeight }) => gradientWeight)) return [prandtl];
    const height = lengthOf(grid.z);
    const [bottom, top] = walls.map(({ equals, valueWeight }, side) => {
      const onWall = substitute(equals, { z: grid.z?.range[side] ?? 0 });
      return moments(grid, [onWall]).mean[0] / valueWeight;
    });
    const [low, high] = backgroundAt(scalar, grid, grid.z.range).values;
    const rayleigh = (buoyancy[2] * (bottom + low - top - high) * height ** 3) / (fluid.viscosity * diffusivity);
    return [
      prandtl,
      scale(`Rayleigh number of ${name}`, 'b ΔT H³/(νκ) across the whole height; negative if stable.', rayleigh),
    ];
  });
}

function mixtureScales(settings: Case): Scale[] {
  const [mixture, { viscosity }] = [mixtureOf(settings), settings.fluid];
  const reynolds = (buoyantSpeed(mixture) * mixture.length) / viscosity;
  const widest = Math.max(...presentAxes(settings.grid).map(({ axis }) => lengthOf(axis) / axis.points));
  return [
    scale('Atwood number', '(ρ₂ − ρ₁)/(ρ₂ + ρ₁).', mixture.atwood),
    scale('Buoyant Reynolds number', '√(A g ℓ) ℓ/ν, with ℓ the width of the box over 2π.', reynolds),
    scale(
      'Grid Reynolds number',
      '√(A g Δ) Δ/ν. A direct simulation with the 2/3 rule needs about 1 or less.',
      reynolds * (widest / mixture.length) ** 1.5,
    ),
    scale('Schmidt number', 'ν/D.', viscosity / mixture.diffusivity),
  ];
}

function dropScales({ phase_field: phases, fluid, start }: Case): Scale[] {
  const radii = [...start.drops, ...(start.drop_array ? [start.drop_array] : [])].map(({ radius }) => radius);
  if (!phases || radii.length === 0) return [];
  const { thickness, surface_tension: tension, density_ratio, gravity } = phases;
  const diameter = 2 * Math.min(...radii);
  const weight = Math.abs(density_ratio - 1) * Math.hypot(...gravity);
  return [
    scale(
      'Radius over thickness',
      'R/ε of the smallest drop at the start. Below about 10 it soon shrinks.',
      diameter / 2 / thickness,
    ),
    scale(
      'Ohnesorge number',
      'ν/√(σd), with the diameter d of that drop.',
      fluid.viscosity / Math.sqrt(tension * diameter),
    ),
    scale('Eötvös number', 'Δρ g d²/σ of that drop.', (weight * diameter ** 2) / tension),
  ];
}

/** Those that the case settles: one that is zero or infinite, as in a fluid at rest or without viscosity, is left out. */
export function estimateScales(settings: Case): Scale[] {
  const { z } = settings.grid;
  const flow = settings.boundary_layer
    ? plateScales(settings.boundary_layer, settings)
    : hasWalls(z)
      ? layerScales(settings, coordinates(z))
      : (settings.variable_density ? mixtureScales : boxScales)(settings);
  return [...flow, ...scalarScales(settings), ...dropScales(settings)].filter(({ values }) =>
    values.every((value) => value && Number.isFinite(value)),
  );
}

/** The highest speed to expect in the run: from the start, the walls, the driving or the buoyancy. */
export function expectedSpeed(settings: Case): number {
  const { grid, initial, start, fluid, driving, scalars, low_wavenumber_forcing: forcing } = settings;
  const peak = (vector: readonly Expression[]): number => moments(grid, vector).peak;
  const largest = Math.max(...presentAxes(grid).map(({ axis }) => lengthOf(axis)));
  const height = grid.z ? lengthOf(grid.z) : largest;
  const rms = Math.max(Math.sqrt(2 * (randomStart(settings)?.energy ?? 0)), Math.cbrt((forcing?.power ?? 0) * largest));
  const speeds = [peak(VELOCITY.map((name) => initial[name])) + 2.5 * (rms + (start.noise?.amplitude ?? 0))];
  speeds.push(peak(givenComponents(settings) ?? [initial.u]));
  if (settings.variable_density) speeds.push(6 * buoyantSpeed(mixtureOf(settings)));
  const { wave_maker: maker, phase_field: phases, boundary_layer: layer } = settings;
  if (phases)
    speeds.push(
      0.5 *
        Math.sqrt(
          (Math.abs(phases.density_ratio - 1) * Math.hypot(...phases.gravity) * height) / (1 + phases.density_ratio),
        ),
    );
  if (layer)
    speeds.push(
      Math.hypot(peakOf(substitute(laminarLayer(layer, settings).freeStream, { t: 0 }), grid), layer.spanwise_velocity),
    );
  // The current of a wave is K/k times its w, and doubles where it is reflected.
  const slant = maker ? Math.hypot(1, maker.vertical_wavenumber / maker.horizontal_wavenumber) : 0;
  const made = maker ? Math.abs(evaluate(maker.amplitude, { t: settings.time.end / 2 })) : 0;
  speeds.push(2 * slant * made || 0, Math.hypot(...fluid.geostrophic_velocity), endSpeed(settings));
  for (const [name, { buoyancy, background }] of scalars) {
    speeds.push(
      0.5 *
        Math.sqrt(
          Math.hypot(...buoyancy) *
            (peak([initial.scalars.get(name) as Expression]) +
              peak([subtract(background, horizontalMean(background, grid))])) *
            height,
        ),
    );
  }
  if (!hasWalls(grid.z)) return Math.max(...speeds);
  const held = wallConditions(settings, 'u').filter(({ valueWeight }) => valueWeight);
  const depth = height / Math.max(1, held.length);
  const friction = Math.sqrt(wallStress(settings, depth, held.length)?.stress ?? 0);
  const reynolds = (friction * depth) / fluid.viscosity;
  // At the outer edge: the laminar profile, or the logarithmic law with room for the eddies.
  const outer = friction * Math.min(reynolds / 2, 2.5 * Math.log1p(reynolds) + 8);
  return Math.max(
    ...speeds,
    outer,
    1.3 * Math.abs(driving?.bulk_velocity ?? 0),
    ...held.map(({ equals }) => peak([equals])),
  );
}
