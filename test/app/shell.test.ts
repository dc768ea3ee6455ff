import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boxOf, presetCamera, Projection } from '../../src/renderer/viewer/camera';
import { startRun } from '../../src/run/run';
import { readPreset } from '../../src/store/caseFiles';
import { scratch } from '../support/environment';
import { openViewer } from '../support/viewerPage';

test('a shell is drawn in its meridional shape', async (context) => {
  const folder = scratch();
  const overrides = ['grid.x.points=25', 'grid.z.points=13', 'time.end=20'];
  await startRun({ ...readPreset('spherical-shell'), folder }, join(folder, 'run'), { threads: 1, overrides });
  const viewer = await openViewer(context, join(folder, 'run'));
  await viewer.shows(/View of T: t = 20/);
  const { width, height } = await viewer.canvas.boundingBox();
  const sides = [
    { name: 'x', points: [5 * Math.SQRT1_2, 6] },
    { name: 'z', points: [-6 * Math.SQRT1_2, 6 * Math.SQRT1_2] },
  ];
  const projection = new Projection(boxOf(sides), presetCamera('y'), width, height);
  const isPainted = async ([x, z]) => (await viewer.colourAt(projection.pixelOf([x, 0, z]).map(Math.floor)))[3] > 0;
  const places = [
    [5.5, 0],
    [4.3, 3.4],
    [4.3, 0],
    [5.5, 3.4],
  ];
  expect(await Promise.all(places.map(isPainted))).toEqual([true, true, false, false]);
  // SHOTS
});
