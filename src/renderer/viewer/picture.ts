/** A whole view on a 2-D canvas. The screen, exported pictures and movie frames are all painted here. */
import { pointOf } from '../../analysis/interpolation';
import {
  colourBarLeft,
  drawAxes,
  drawCaption,
  drawColourBar,
  drawOutline,
  drawWalls,
  stroke,
  visibleCorners,
} from './annotations';
import { type Camera, Projection } from './camera';
import { drawBodies } from './drawBodies';
import type { Scene } from './scene';
import type { Stage } from './stage';
import type { Line } from './view';

export interface Look {
  readonly camera: Camera;
  readonly showsAxes: boolean;
  readonly ink: string;
  /** Clear if there is none. */
  readonly background?: string;
  /** The pixels of the canvas to one CSS pixel, which sets the size of text and lines. */
  readonly ratio: number;
  readonly probe?: Line;
}

export const BACKDROPS = {
  white: { ink: '#111111', background: '#ffffff' },
  dark: { ink: '#e2e6ee', background: '#14171c' },
  clear: { ink: '#111111' },
} as const;

function clipToView(pen: CanvasRenderingContext2D, projection: Projection): void {
  const { low, high } = visibleCorners(projection);
  const [[left, top], [right, bottom]] = projection.isFaceOn
    ? [projection.pixelOf(low), projection.pixelOf(high)]
    : [
        [0, 0],
        [colourBarLeft(projection) - 8, projection.height],
      ];
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
}

function drawProbe(pen: CanvasRenderingContext2D, projection: Projection, { from, to }: Line): void {
  const ends = [projection.pixelOf(from), projection.pixelOf(to)] as const;
  for (const [colour, lineWidth] of [
    ['#000000', 4],
    ['#ffffff', 2],
  ] as const) {
    Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth });
    stroke(pen, ...ends);
    pen.beginPath();
    pen.arc(...ends[0], 3 + lineWidth / 2, 0, 2 * Math.PI);
    pen.fill();
  }
}

export function paint(canvas: HTMLCanvasElement, stage: Stage, scene: Scene, look: Look): Projection {
  const { ratio, ink, background, showsAxes } = look;
  const projection = new Projection(scene.box, look.camera, canvas.width / ratio, canvas.height / ratio);
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('There is not enough memory for a picture of this size.');
  pen.reset();
  pen.scale(ratio, ratio);
  pen.fillStyle = background ?? 'transparent';
  pen.fillRect(0, 0, projection.width, projection.height);
  Object.assign(pen, { fillStyle: ink, strokeStyle: ink, lineWidth: 1 });

  pen.save();
  clipToView(pen, projection);
  if (showsAxes) drawOutline(pen, projection, 'back');
  if (showsAxes) drawWalls(pen, projection, 'back');
  stage.draw(pen, scene, projection, ratio);
  const { bodies, box } = scene;
  if (bodies)
    drawBodies(pen, bodies, (...at) => projection.pixelOf(pointOf((i) => at[bodies.axes.indexOf(i)] ?? box.centre[i])));
  if (showsAxes) drawWalls(pen, projection, 'front');
  if (projection.isFaceOn) {
    pen.restore();
    pen.save();
  }
  if (showsAxes) {
    drawOutline(pen, projection, 'front');
    drawAxes(pen, projection);
  }
  if (look.probe) drawProbe(pen, projection, look.probe);
  pen.restore();

  if (scene.isColoured) drawColourBar(pen, projection, scene);
  if (showsAxes) drawCaption(pen, projection, scene);
  return projection;
}
