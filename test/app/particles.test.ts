import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boxOf, presetCamera, Projection } from '../../src/renderer/viewer/camera';
import { startRun } from '../../src/run/run';
import { scratch } from '../support/environment';
import { openViewer } from '../support/viewerPage';

/** The float goes from x = 3 through the face at 4, and ends at 1. */
const STREAM = `
  grid = { x = { points = 4, range = [0, 4] }, y = { points = 4, range = [0, 2] } }
  fluid.viscosity = 0
  scalars.T.diffusivity = 0
  initial = { u = 1, T = 1 }
  particles.float.positions = [[3, 1, 0]]
  time.end = 2
  output.tracks_every = 0.4`;

test('a float is drawn where it is, with its trail across the periodic face', async (context) => {
  const folder = scratch();
  await startRun({ name: 'case', text: STREAM, folder }, join(folder, 'run'), { threads: 1 });
  const viewer = await openViewer(context, join(folder, 'run'));
  await viewer.shows(/View of T: t = 2/);
  await viewer.page.getByRole('slider', { name: 'Size of the particles' }).press('End');
  const { width, height } = await viewer.canvas.boundingBox();
  const box = boxOf([4, 2].map((length, i) => ({ name: 'xy'[i], points: [0, length] })));
  const projection = new Projection(box, presetCamera('z'), width, height);
  const colourAt = async (x, y) => `${await viewer.colourAt(projection.pixelOf([x, y, 0]).map(Math.floor))}`;
  const marked = async () => {
    const plain = await colourAt(2, 0.5);
    const places = [
      [1, 1.04],
      [0.5, 1],
      [3.5, 1],
      [2, 1],
    ];
    return Promise.all(places.map(async ([x, y]) => (await colourAt(x, y)) !== plain));
  };
  await expect.poll(marked, { timeout: 30_000 }).toEqual([true, true, true, false]);
  await viewer.toggle('Particles');
  await expect.poll(marked, { timeout: 30_000 }).toEqual([false, false, false, false]);
});
