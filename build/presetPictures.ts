// Draws the gallery's pictures from short, coarse runs of the presets: `npm run build:pictures [NAME]...`.
// Without names it draws those that are missing.
import { existsSync, writeFileSync } from 'node:fs';
import { encode } from 'fast-png';
import { type Axis, coordinates, lengthOf, presentAxes } from '../src/case/axes';
import { hasBodies } from '../src/case/bodies/body';
import { requireCase } from '../src/case/check';
import { automaticRange, colourTable, extremesOf, suitedColourMap } from '../src/figure/colourMaps';
import { MappedPlane } from '../src/analysis/mappedPlane';
import { rulesOf } from '../src/case/families';
import { installedPath } from '../src/kernels/installation';
import { loadKernels } from '../src/kernels/kernels';
import { presetNames, readPreset } from '../src/store/caseFiles';
import { Trial } from '../src/validation/trial';
import views from './presetPictures.json';

const [WIDTH, HEIGHT] = [400, 200];
/** The most points along an axis, by the number of axes. */
const MOST_POINTS = [0, 257, 256, 40];

interface View {
  readonly field: string;
  readonly time: number;
  /** In 3-D: the axis that is cut, and where, as a fraction of its points. */
  readonly cut?: readonly [string, number];
  readonly set?: readonly string[];
}

/** Values by row and column. A one-dimensional run is drawn against time. */
function planeOf(
  trial: Trial,
  { field, time, cut: [across, fraction] = ['y', 0] }: View,
): { values: Float64Array; up: Axis; along: Axis } {
  const axes = presentAxes(trial.settings.grid);
  if (axes.length === 1) {
    const along: Axis = { basis: 'sine-cosine', points: 80, range: [0, time] };
    const profiles = Array.from(coordinates(along), (at) => trial.run(at).field(field));
    return {
      along,
      up: axes[0].axis,
      values: Float64Array.from({ length: 80 * axes[0].axis.points }, (_, n) => profiles[n % 80][Math.floor(n / 80)]),
    };
  }
  const whole = trial.run(time).field(field);
  const cut = axes.length === 3 ? axes.findIndex(({ name }) => name === across) : -1;
  const [along, up] = axes.filter((_, i) => i !== cut).map(({ axis }) => axis);
  if (cut < 0) return { along, up, values: whole };
  const [stride, { points }] = [axes.slice(0, cut).reduce((count, { axis }) => count * axis.points, 1), axes[cut].axis];
  return {
    along,
    up,
    values: whole.filter((_, n) => Math.floor(n / stride) % points === Math.floor(fraction * points)),
  };
}

/** For each pixel, its two neighbours on the axis and the weight of the second. A periodic axis repeats. */
function neighbours(axis: Axis, pixels: number, span: number): [number, number, number][] {
  const points = [...coordinates(axis), ...(axis.basis === 'fourier' ? [axis.range[1]] : [])];
  return Array.from({ length: pixels }, (_, pixel) => {
    const at = axis.range[0] + ((((pixel + 0.5) / pixels) * span) % lengthOf(axis));
    const low = points.findLastIndex((point) => point <= at);
    return [low, (low + 1) % axis.points, (at - points[low]) / (points[low + 1] - points[low])];
  });
}

function draw({ values, along, up }: ReturnType<typeof planeOf>, solid?: Float64Array): Uint8Array {
  const span =
    along.basis === 'fourier'
      ? Math.min(2 * lengthOf(along), Math.max(2 * lengthOf(up), lengthOf(along) / 2))
      : lengthOf(along);
  const [columns, rows] = [neighbours(along, WIDTH, span), neighbours(up, HEIGHT, lengthOf(up)).reverse()];
  const extremes = extremesOf(values.filter((_, n) => !solid?.[n]));
  const map = suitedColourMap(extremes);
  const [low, high] = automaticRange(extremes, map);
  const data = Uint8Array.from({ length: WIDTH * HEIGHT }, (_, n) => {
    const [[left, right, across], [below, above, rise]] = [columns[n % WIDTH], rows[Math.floor(n / WIDTH)]];
    const at = (field: Float64Array): number => {
      const [first, second] = [below, above].map(
        (row) => (1 - across) * field[row * along.points + left] + across * field[row * along.points + right],
      );
      return (1 - rise) * first + rise * second;
    };
    return solid && at(solid) > 0.5
      ? 64
      : Math.max(0, Math.min(63, Math.round((63 * (at(values) - low)) / (high - low))));
  });
  return encode({
    width: WIDTH,
    height: HEIGHT,
    data,
    channels: 1,
    palette: [...colourTable(map, 64).map((colour) => [...colour]), [154, 160, 168]],
  });
}

/** In its true shape, with the longer side across, and solid all round. */
function drawMapped(values: Float64Array, map: MappedPlane): Uint8Array {
  const sides = map.extents.map(([low, high]) => high - low);
  const long = Number(sides[1] > sides[0]);
  const spans = [sides[long], Math.max(sides[1 - long], sides[long] / 4)];
  const [along, up] = [WIDTH, HEIGHT].map((points): Axis => ({ basis: 'sine-cosine', points, range: [0, 1] }));
  const block = { x: map.x, y: Float64Array.of(0), z: map.z, values };
  const straight = Float64Array.from({ length: WIDTH * HEIGHT }, (_, n) => {
    const offsets = [(n % WIDTH) / WIDTH - 0.5, Math.floor(n / WIDTH) / HEIGHT - 0.5].map(
      (share, i) => share * Math.max(spans[i], i && long ? spans[0] / 2 : 0),
    );
    const [x, z] = map.extents.map(([low, high], axis) => (low + high) / 2 + offsets[Number(axis !== long)]);
    return map.valueAt(block, [x, 0, z]);
  });
  return draw(
    { along, up, values: straight.map((value) => value || 0) },
    straight.map((value) => Number(Number.isNaN(value))),
  );
}

export async function drawPictures(names: readonly string[]): Promise<void> {
  const pathOf = (name: string): string => installedPath('resources', 'presets', `${name}.png`);
  const kernels = await loadKernels({ threads: 1 });
  for (const name of names.length ? names : presetNames().filter((preset) => !existsSync(pathOf(preset)))) {
    const view = (views as unknown as Record<string, View | undefined>)[name];
    if (!view) throw new Error(`build/presetPictures.json has no view for ${name}`);
    const { text } = readPreset(name);
    const axes = presentAxes(requireCase(text, name, { sampleFormulas: false }).settings.grid);
    const coarse = axes.map(
      (found) =>
        `grid.${found.name}.points=${Math.min(found.axis.points, MOST_POINTS[axes.length] + Number(found.axis.basis !== 'fourier'))}`,
    );
    const trial = new Trial(kernels, text, [...coarse, 'statistics.enabled=false', ...(view.set ?? [])]);
    const [plane, map] = [planeOf(trial, view), rulesOf(trial.settings).planeMap?.(trial.settings)];
    const solid = hasBodies(trial.settings) ? trial.field('solid') : undefined;
    writeFileSync(pathOf(name), map ? drawMapped(plane.values, new MappedPlane(map)) : draw(plane, solid));
    console.error(name);
  }
  kernels.close();
}
