/** Pictures and movies of a view, painted off the screen. */
import { MARGINS, Projection } from './camera';
import { BACKDROPS, type Look, paint } from './picture';
import { type BlockSource, type Scene, SceneBuilder } from './scene';
import { Stage } from './stage';
import type { SceneChoice } from './useScene';
import type { View } from './view';

/** The limits of Chromium's canvases and of common video encoders. */
export const MAX_PIXELS = { picture: 16_384, movie: 4096 } as const;
export const MIN_PIXELS = 64;
/** Pictures of any resolution are laid out as a view this many CSS pixels wide would be. */
const LAYOUT_WIDTHS = { small: 1000, medium: 720, large: 480 } as const;
/** Wider pictures than this take the size of their text from their height. */
const MAX_ASPECT = 3.5;

export interface Format {
  width: number;
  height: number;
  text: keyof typeof LAYOUT_WIDTHS;
  backdrop: keyof typeof BACKDROPS;
}

/** A picture 2400 pixels wide, and as high as the box needs, so that a long domain is not lost in white. */
export function fittedFormat({ box }: Scene, { camera }: View, text: Format['text']): Format {
  const [width, layoutWidth] = [2400, LAYOUT_WIDTHS[text]];
  const { reach } = new Projection(box, camera, layoutWidth, 0.9 * layoutWidth);
  const layoutHeight = Math.max(layoutWidth / MAX_ASPECT, 2 * reach[1] + MARGINS.top + MARGINS.bottom);
  return { width, height: 20 * Math.ceil((width * layoutHeight) / layoutWidth / 20), text, backdrop: 'white' };
}

async function withPainter<T>(
  { camera, showsAxes }: View,
  { width, height, text, backdrop }: Format,
  use: (canvas: HTMLCanvasElement, draw: (scene: Scene) => void) => Promise<T>,
): Promise<T> {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const look: Look = {
    camera,
    showsAxes,
    ...BACKDROPS[backdrop],
    ratio: Math.min(width, MAX_ASPECT * height) / LAYOUT_WIDTHS[text],
  };
  const stage = new Stage();
  try {
    return await use(canvas, (scene) => paint(canvas, stage, scene, look));
  } finally {
    stage.dispose();
    canvas.width = 0;
  }
}

export const makePicture = (scene: Scene, view: View, format: Format): Promise<Blob> =>
  withPainter(view, format, async (canvas, draw) => {
    draw(scene);
    const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
    if (!blob) throw new Error('There is not enough memory for a picture of this size. Choose a smaller one.');
    return blob;
  });

export interface Movie extends Omit<SceneChoice, 'source'> {
  readonly sources: readonly BlockSource[];
  readonly frameRate: number;
  readonly signal: AbortSignal;
  onProgress(done: number): void;
}

/** An MP4 file with a frame for each source: H.264 where the system can encode it, and otherwise VP9 or AV1. */
export async function makeMovie(movie: Movie, view: View, format: Format): Promise<Blob> {
  const media = await import('mediabunny');
  // Video stores colour for pairs of pixels.
  const [width, height] = [format.width, format.height].map((size) => 2 * Math.ceil(size / 2));
  const quality = new media.Quality('very-high');
  const codec = await media.getFirstEncodableVideoCodec(['avc', 'vp9', 'av1'], { width, height, quality });
  if (!codec) throw new Error(`This system cannot encode a movie of ${width} × ${height} pixels. Try a smaller one.`);
  return withPainter(view, { ...format, width, height }, async (canvas, draw) => {
    const output = new media.Output({ format: new media.Mp4OutputFormat(), target: new media.BufferTarget() });
    const frames = new media.CanvasSource(canvas, { codec, quality });
    output.addVideoTrack(frames, { frameRate: movie.frameRate });
    const builder = new SceneBuilder();
    try {
      await output.start();
      for (const [n, source] of movie.sources.entries()) {
        draw(await builder.build(source, movie.axes, movie.layers, movie.signal));
        await frames.add(n / movie.frameRate, 1 / movie.frameRate);
        movie.onProgress(n + 1);
      }
      await output.finalize();
    } catch (error) {
      await output.cancel();
      throw error;
    }
    movie.signal.throwIfAborted();
    return new Blob([output.target.buffer as ArrayBuffer], { type: 'video/mp4' });
  });
}
