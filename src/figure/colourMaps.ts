/** Colour maps by name, and the ranges that they span. Free of Node: the views and the figures share them. */
import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';

const reversed = (colourAt: (fraction: number) => string) => (fraction: number) => colourAt(1 - fraction);

/** All but turbo stay readable with colour blindness. */
const MAPS = {
  viridis: chromatic.interpolateViridis,
  inferno: chromatic.interpolateInferno,
  magma: chromatic.interpolateMagma,
  plasma: chromatic.interpolatePlasma,
  cividis: chromatic.interpolateCividis,
  blues: chromatic.interpolateBlues,
  greys: chromatic.interpolateGreys,
  turbo: chromatic.interpolateTurbo,
  'blue-red': reversed(chromatic.interpolateRdBu),
  'purple-orange': chromatic.interpolatePuOr,
  'brown-teal': chromatic.interpolateBrBG,
};

export type ColourMapName = keyof typeof MAPS;
export type Rgb = readonly [red: number, green: number, blue: number];
export type ValueRange = readonly [low: number, high: number];

export const COLOUR_MAP_NAMES = Object.keys(MAPS) as [ColourMapName, ...ColourMapName[]];
const DIVERGING: readonly ColourMapName[] = ['blue-red', 'purple-orange', 'brown-teal'];

export const isDiverging = (name: ColourMapName): boolean => DIVERGING.includes(name);

/** Evenly spaced colours from the low end to the high end, each part from 0 to 255. */
export function colourTable(name: ColourMapName, size = 256): Rgb[] {
  return Array.from({ length: size }, (_, i) => {
    const { r, g, b } = rgb(MAPS[name](i / (size - 1)));
    return [r, g, b];
  });
}

/** Fractions with their CSS colours: a plotly colour scale, or the stops of a gradient. */
export const colourStops = (name: ColourMapName, size = 33): [fraction: number, colour: string][] =>
  colourTable(name, size).map((colour, i) => [i / (size - 1), `rgb(${colour.join(',')})`]);

/** The least and the greatest finite value; [0, 0] if there is none. */
export function extremesOf(values: ArrayLike<number>): ValueRange {
  let [low, high] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

/** Diverging where the values reach well to both sides of zero. */
export const suitedColourMap = ([low, high]: ValueRange): ColourMapName =>
  Math.min(-low, high) > 0.2 * Math.max(-low, high) ? 'blue-red' : 'viridis';

/** The range to colour: never empty, and centred on zero for a diverging map of values of both signs. */
export function automaticRange([low, high]: ValueRange, name: ColourMapName): ValueRange {
  const largest = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= 1e-12 * largest) return [low - (largest / 10 || 1), high + (largest / 10 || 1)];
  const [from, to] = [low, high].map((end) => (Math.abs(end) < 1e-12 * largest ? 0 : end));
  return isDiverging(name) && from < 0 && to > 0 ? [-largest, largest] : [from, to];
}
