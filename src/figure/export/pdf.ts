/** One page of the figure's size, with its text as text in an embedded subset of the font. */
import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { VERSION } from '../../kernels/installation';
import { fontBytes } from '../draw/font';
import { type Drawing, INK, type Shape } from '../draw/shapes';

function drawShape(page: PDFKit.PDFDocument, shape: Shape): void {
  if (shape.kind === 'image') {
    page.image(Buffer.from(shape.png), shape.x, shape.y, { width: shape.width, height: shape.height });
  } else if (shape.kind === 'text') {
    const { label, size } = shape;
    page.translate(shape.x, shape.y).fillColor(INK);
    if (shape.isTurned) page.rotate(-90);
    for (const run of label.runs)
      page
        .fontSize(size * run.size)
        .text(run.text, size * run.x, size * run.y, { lineBreak: false, baseline: 'alphabetic', features: [] });
    if (label.outlines.length) page.scale(size);
    for (const outline of label.outlines) page.path(outline).fill();
  } else if (shape.fill) {
    page
      .fillColor(shape.fill)
      .path(shape.path)
      .fill(shape.isEvenOdd ? 'even-odd' : undefined);
  } else if (shape.path) {
    if (shape.dashes?.length) page.dash(shape.dashes as never, {});
    page
      .lineWidth(shape.width ?? 1)
      .strokeColor(shape.stroke ?? INK)
      .path(shape.path)
      .stroke();
  }
}

export function toPdf({ width, height, groups }: Drawing): Promise<Buffer> {
  // With no `font`, pdfkit would look on disk for Helvetica, which a bundle does not have.
  const page = new PdfDocument({ size: [width, height], margin: 0, font: '', info: { Creator: `Whorl ${VERSION}` } });
  page.font(fontBytes).lineJoin('round');
  for (const { x, y, shapes } of groups) {
    for (const shape of shapes) {
      drawShape(page.save().translate(x, y), shape);
      page.restore();
    }
  }
  page.end();
  return buffer(page);
}
