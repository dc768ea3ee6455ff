/** From a figure to the bytes of a file. The typesetter and the writers are large, so each loads when first needed. */
import { readContent } from './content';
import type { Drawing } from './draw/shapes';
import type { ExportFormat, Figure } from './schema';

export interface Rendering {
  readonly bytes: Buffer;
  readonly notes: readonly string[];
}

/** Enough for a screen, and a tenth of the work of print. */
const PREVIEW_DPI = 200;

export async function renderFigure(figure: Figure, format: ExportFormat): Promise<Rendering> {
  const content = await readContent(figure);

  async function write(): Promise<Buffer> {
    if (format === 'csv') return (await import('./export/csv')).toCsv(content);
    const { layOut, LEAST_PRINT_DPI } = await import('./draw/layout');
    const drawing = layOut(content, Math.max(figure.dpi, LEAST_PRINT_DPI));
    if (format === 'pdf') return (await import('./export/pdf')).toPdf(drawing);
    if (format === 'png') return (await import('./export/png')).toPng(drawing, figure.dpi);
    return Buffer.from((await import('./export/svg')).toSvg(drawing));
  }

  return { bytes: await write(), notes: [...content.notes] };
}

export async function previewFigure(figure: Figure): Promise<{ svg: string; drawing: Drawing; notes: string[] }> {
  const [content, { layOut }, { toSvg }] = await Promise.all([
    readContent(figure),
    import('./draw/layout'),
    import('./export/svg'),
  ]);
  const drawing = layOut(content, PREVIEW_DPI);
  return { svg: toSvg(drawing), drawing, notes: [...content.notes] };
}
