import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { ALL_FORMATS, BufferSource, Input } from 'mediabunny';
import { expect, test } from 'vitest';
import { colourTable } from '../../src/figure/colourMaps';
import { colourBarLeft } from '../../src/renderer/viewer/annotations';
import { boxOf, presetCamera, Projection } from '../../src/renderer/viewer/camera';
import { pendingRequest, postFrame } from '../../src/store/live';
import { encodeDatasets } from '../../src/store/liveFrame';
import { Lock } from '../../src/store/lock';
import { readSlice } from '../../src/store/snapshot';
import { openApp } from '../support/app';
import { scratch } from '../support/environment';
import { chebyshev, fourier, writeFieldsRun, writeSnapshot } from '../support/snapshots';
import { openViewer } from '../support/viewerPage';

const channel = { x: fourier(8, [0, 2]), y: fourier(8, [0, 2]), z: chebyshev(9) };
const box = boxOf(Object.entries(channel).map(([name, { range }]) => ({ name, points: range })));
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

test('the field f = z on a Chebyshev grid is drawn with its 0.9 isosurface at z = 0.9', async (context) => {
  const run = await writeFieldsRun(scratch(), { grid: channel, fields: { f: (x, y, z) => z } });
  const viewer = await openViewer(context, run.path);
  await viewer.toggle('x', 'y', 'z', 'Axes', 'Isosurface');
  await viewer.type('Field of the isosurface', 'f');
  await viewer.type('Level', '0.9');
  await viewer.shows('View of f: t = 0, f = 0.9');

  // The picture is larger than one tile. A pixel is 0.002 in z, and the nearest grid plane is at 0.924.
  await viewer.click('Export…');
  await viewer.type('Width', '2880');
  await viewer.type('Height', '2160');
  await viewer.page.getByText('Clear', { exact: true }).click();
  const { width, height, data } = decode(await viewer.download('Export'));
  expect([width, height]).toEqual([2880, 2160]);
  const projection = new Projection(box, presetCamera('oblique'), 720, 540);
  const barLeft = 4 * (colourBarLeft(projection) - 2);
  let [area, moment, barArea] = [0, 0, 0];
  for (let n = 0; n < width * height; n++) {
    const cover = data[4 * n + 3] / 255;
    if (n % width >= barLeft) barArea += cover;
    else [area, moment] = [area + cover, moment + cover * (Math.floor(n / width) + 0.5)];
  }
  const [atZero, atOne] = [0, 1].map((z) => 4 * projection.pixelOf([1, 1, z])[1]);
  expect((moment / area - atZero) / (atOne - atZero)).toBeCloseTo(0.9, 2);
  expect(area / (4 * projection.scale) ** 2).toBeCloseTo(projection.toward[2], 2);
  expect(barArea).toBeGreaterThan(20_000);

  await viewer.toggle('Isosurface', 'Volume');
  const size = await viewer.canvas.boundingBox();
  const middle = new Projection(box, presetCamera('oblique'), size.width, size.height).pixelOf([1, 1, 0.8]);
  await viewer.shows(/^View of f: t = 0$/);
  expect((await viewer.colourAt(middle))[3]).toBeGreaterThan(30);
});

test('a 2-D run with a damaged snapshot is read, probed, played, filmed and followed as it grows', async (context) => {
  const grid = { x: channel.x, z: channel.z };
  const fields = { u: (x, y, z, t) => z + t, w: (x) => Math.sin(Math.PI * x) };
  const run = await writeFieldsRun(scratch(), { grid, fields, times: [0, 1, 2, 3] });
  writeFileSync(run.file('fields/000003.nc'), 'not a snapshot');
  const viewer = await openViewer(context, run.path);
  const { page } = viewer;
  await viewer.shows('View of vorticity_y: t = 2');
  expect(await page.getByRole('alert').innerText()).toMatch(/000003\.nc.*damaged/);

  await viewer.type('Field', '2*uu');
  await page.getByText('Unknown name "uu". Did you mean "u"?').waitFor();
  await viewer.type('Field', 'u*Re/50');
  await viewer.shows('View of u*Re/50');
  const { x: left, y: top, width, height } = await viewer.canvas.boundingBox();
  // Between the last point of x and the end of its period, and three quarters of the way up.
  const pixel = new Projection(box, presetCamera('y'), width, height).pixelOf([1.9, 0, 0.5]);
  const colour = await viewer.colourAt(pixel);
  colourTable('viridis', 5)[3].forEach((part, i) => expect(Math.abs(colour[i] - part)).toBeLessThan(5));
  await page.mouse.move(left + pixel[0], top + pixel[1]);
  const readout = await page.getByLabel('Value under the cursor').innerText();
  const [value, x, z] = [...readout.matchAll(/= (\S+?)(?=,| |$)/g)].map((match) => Number(match[1]));
  expect([value, x, z]).toEqual([2.5, 1.9, 0.5].map((exact) => expect.closeTo(exact, 1)));

  await viewer.click('Line probe');
  const rows = String(await viewer.download('Export CSV'))
    .trim()
    .split('\n');
  expect([rows.length, rows[0], rows[1], rows[9]]).toEqual([10, 'distance,x,z,u*Re/50', '0,1,-1,1', '2,1,1,3']);

  await viewer.toggle('Vectors', 'Streamlines');
  await page.getByRole('slider', { name: 'Snapshot' }).press('Home');
  await viewer.shows('t = 0, longest arrow');
  await viewer.click('Play');
  await viewer.shows('t = 2');

  await viewer.click('Export…');
  await page.getByText('Movie (MP4)').click();
  await viewer.type('Width', '481');
  await viewer.type('Height', '320');
  const movie = new Input({ formats: ALL_FORMATS, source: new BufferSource(await viewer.download('Export')) });
  const track = await movie.getPrimaryVideoTrack();
  expect([await track.getDisplayWidth(), (await track.computePacketStats()).packetCount]).toEqual([482, 3]);

  await writeSnapshot(run.path, 4, { grid, fields, time: 4 });
  await viewer.shows('t = 4');
});

test('the live slice asks the solver for a plane, draws its frames, and ends on the last snapshot', async (context) => {
  const run = await writeFieldsRun(scratch(), { grid: channel });
  // The test stands in for the solver: it holds the run, and answers with slices of a later time.
  const later = await writeFieldsRun(scratch(), { grid: channel, times: [0.5] });
  const lock = new Lock(run.path);
  const { page } = await openApp(context, { path: run.path });
  const slice = page.getByRole('region', { name: 'Slice', exact: true });
  async function answer(request, caption) {
    await eventually(() => pendingRequest(run)).toMatchObject(request);
    postFrame(run, encodeDatasets({ slice: await readSlice(later, request) }));
    await slice.getByRole('img', { name: caption }).waitFor();
  }
  await answer({ field: 'u', axis: 'y', position: 0 }, 'View of u: t = 0.5, y = 0');
  await slice.getByRole('radio', { name: 'z' }).dispatchEvent('click');
  await slice.getByRole('slider').press('End');
  await answer({ field: 'u', axis: 'z', position: 1 }, 'View of u: t = 0.5, z = 1');
  lock.release();
  await slice.getByRole('img', { name: 'View of u: t = 0, z = 1' }).waitFor();
});

test('forty runs opened and closed leak no WebGL context or memory', { timeout: 300_000 }, async (context) => {
  const folder = scratch();
  const first = await writeFieldsRun(join(folder, '0'), { grid: { x: fourier(64), y: fourier(64), z: fourier(3) } });
  const { page, shows } = await openViewer(context, first.path);
  await shows('View of speed');
  // Fewer pixels for the software renderer to fill.
  await page.setViewportSize({ width: 900, height: 360 });
  await page.evaluate(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    window.contexts = new Map();
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      const made = getContext.call(this, kind, ...rest);
      if (kind === 'webgl2') window.contexts.set((this.serial ??= window.contexts.size), new WeakRef(made));
      return made;
    };
  });
  const inWorkspace = (action, path) =>
    page.evaluate(
      ([name, run]) =>
        document.querySelector('#app').__vue_app__.config.globalProperties.$pinia._s.get('workspace')[name](run),
      [action, path],
    );
  const session = await page.context().newCDPSession(page);
  async function heldBytes() {
    await session.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
    return usedSize + backingStorageSize;
  }
  const countContexts = () =>
    page.evaluate(() => {
      const held = [...window.contexts.values()].flatMap((reference) => reference.deref() ?? []);
      return {
        made: window.contexts.size,
        held: held.length,
        live: held.filter((made) => !made.isContextLost()).length,
      };
    });

  await inWorkspace('closeRun', first.path);
  let warm;
  for (let count = 1; count <= 40; count++) {
    const path = join(folder, String(count));
    cpSync(first.path, path, { recursive: true });
    await inWorkspace('openRun', path);
    await page.getByRole('tab', { name: 'Fields' }).dispatchEvent('click');
    await shows('View of speed');
    await inWorkspace('closeRun', path);
    expect(await countContexts()).toMatchObject({ made: count, live: 0 });
    if (count === 10) warm = await heldBytes();
  }
  // One view holds about 3 MB; compiled code accounts for what growth there is.
  await eventually(async () => ((await heldBytes()) - warm) / 30).toBeLessThan(100e3);
  expect((await countContexts()).held).toBeLessThan(3);
});
