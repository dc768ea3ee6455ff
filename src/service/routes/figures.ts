/** Opening, saving and drawing figures. */
import { resolve } from 'node:path';
import { type Context, Hono } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import * as z from 'zod/mini';
import { checkFigure } from '../../figure/document';
import { POINTS_PER_MM } from '../../figure/draw/shapes';
import { keepPicture, readFigure, writeFigure } from '../../figure/files';
import { previewFigure, renderFigure } from '../../figure/render';
import { EXPORT_FORMATS, type Figure } from '../../figure/schema';
import type { FigurePreview } from '../api/curves';
import { bodyOf, checked, settingsFolder } from '../context';

/** Where a picture waits until its figure is saved. */
const pictureFolder = (): string => resolve(settingsFolder(), 'pictures');
const figureOf = async (context: Context): Promise<Figure> => checkFigure(await bodyOf(context, z.looseObject({})));
const pathOf = (context: Context): string => checked(z.string().check(z.minLength(1)), context.req.query('path'));

export const figures = new Hono()
  .get('/open', (context) => context.json(readFigure(pathOf(context)).figure))
  .post('/save', async (context) => {
    writeFigure(pathOf(context), await figureOf(context), pictureFolder());
    return context.body(null, 204);
  })
  .post('/picture', async (context) =>
    context.json({ path: keepPicture(Buffer.from(await context.req.arrayBuffer()), pictureFolder()) }),
  )
  .post('/preview', async (context) => {
    const { svg, drawing, notes } = await previewFigure(await figureOf(context));
    const { width, height } = drawing;
    const frames = drawing.groups.map((frame) => ({
      left: frame.x / width,
      top: frame.y / height,
      width: frame.width / width,
      height: frame.height / height,
    }));
    return context.json({
      svg,
      notes,
      frames,
      width: width / POINTS_PER_MM,
      height: height / POINTS_PER_MM,
    } satisfies FigurePreview);
  })
  .post('/export', async (context) => {
    const format = checked(z.enum(EXPORT_FORMATS), context.req.query('format'));
    const { bytes } = await renderFigure(await figureOf(context), format);
    return context.body(new Uint8Array(bytes), 200, { 'Content-Type': getMimeType(`.${format}`) ?? 'text/csv' });
  });
