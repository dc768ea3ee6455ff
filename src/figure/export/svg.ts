/** Letters are outlines, so that the file looks the same with no font installed. Under each label lies its text, to search and copy. */
import svgpath from 'svgpath';
import { plainLabel } from '../labels';
import { font } from '../draw/font';
import { type Drawing, POINTS_PER_MM, rounded, type Run, type Shape, type TextShape } from '../draw/shapes';

const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\p{Cn}]/gu, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

function element(name: string, attributes: Record<string, string | number | undefined>, content = ''): string {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : [` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`],
  );
  return `<${name}${given.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

function runOutline({ text, x, y, size }: Run): string {
  const { glyphs, positions } = font.layout(text);
  const scale = size / font.unitsPerEm;
  let advance = 0;
  const paths = glyphs.map(({ path }, index) => {
    const { xAdvance, xOffset, yOffset } = positions[index];
    const placed = svgpath(path.toSVG()).matrix([
      scale,
      0,
      0,
      -scale,
      x + scale * (advance + xOffset),
      y - scale * yOffset,
    ]);
    advance += xAdvance;
    return placed.toString();
  });
  return paths.join('');
}

function textElement({ label, x, y, size, isTurned }: TextShape): string {
  const outlines = [label.runs.map(runOutline).join(''), ...label.outlines].filter(Boolean);
  return element(
    'g',
    { transform: `translate(${rounded(x)} ${rounded(y)})${isTurned ? ' rotate(-90)' : ''}` },
    [
      element(
        'text',
        { 'font-size': size, 'font-family': 'serif', 'fill-opacity': 0 },
        escaped(plainLabel(label.source)),
      ),
      ...outlines.map((path) => element('path', { d: svgpath(path).scale(size).round(3).toString() })),
    ].join(''),
  );
}

function shapeElement(shape: Shape): string {
  if (shape.kind === 'text') return textElement(shape);
  if (shape.kind === 'image') {
    const { x, y, width, height, png } = shape;
    const source = `data:image/png;base64,${Buffer.from(png).toString('base64')}`;
    return element('image', { x, y, width, height, preserveAspectRatio: 'none', 'xlink:href': source });
  }
  const { path, fill = 'none', stroke, width, dashes = [] } = shape;
  const dashArray = dashes.map(rounded).join(' ') || undefined;
  return element('path', {
    d: path,
    fill,
    'fill-rule': shape.isEvenOdd ? 'evenodd' : undefined,
    stroke,
    'stroke-width': width,
    'stroke-dasharray': dashArray,
  });
}

export function toSvg({ width, height, groups }: Drawing): string {
  const panels = groups.map(({ x, y, shapes }) =>
    element('g', { transform: `translate(${rounded(x)} ${rounded(y)})` }, shapes.map(shapeElement).join('')),
  );
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: `${rounded(width / POINTS_PER_MM)}mm`,
    height: `${rounded(height / POINTS_PER_MM)}mm`,
    viewBox: `0 0 ${rounded(width)} ${rounded(height)}`,
    'stroke-linejoin': 'round',
  };
  return element('svg', attributes, [element('rect', { width, height, fill: '#ffffff' }), ...panels].join(''));
}
