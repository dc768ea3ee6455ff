/** LaTeX as positioned characters of the font, and as outlines where a sign is stretched or has no character. */
import { MathJaxStix2Font } from '@mathjax/mathjax-stix2-font/js/svg.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/accents.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/arrows.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/calligraphic.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/double-struck.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/fraktur.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/greek.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/latin.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/math.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/sans-serif.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/script.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/shapes.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/stretchy.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/symbols.js';
import '@mathjax/mathjax-stix2-font/js/svg/dynamic/variants.js';
import type { LiteElement } from '@mathjax/src/js/adaptors/lite/Element.js';
import { liteAdaptor } from '@mathjax/src/js/adaptors/liteAdaptor.js';
import { RegisterHTMLHandler } from '@mathjax/src/js/handlers/html.js';
import { TeX } from '@mathjax/src/js/input/tex.js';
import '@mathjax/src/js/input/tex/ams/AmsConfiguration.js';
import '@mathjax/src/js/input/tex/boldsymbol/BoldsymbolConfiguration.js';
import { mathjax } from '@mathjax/src/js/mathjax.js';
import { SVG } from '@mathjax/src/js/output/svg.js';
import svgpath from 'svgpath';
import { font } from './font';
import type { Run, Typeset } from './shapes';

// The parts of the font are bundled above, so there is nothing to load.
mathjax.asyncLoad = () => undefined;
mathjax.asyncIsSynchronous = true;

const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
const output = new SVG({ fontData: MathJaxStix2Font, fontCache: 'none', linebreaks: { inline: false } });
const input = new TeX({
  // No package that defines macros, loads code or makes links: a label may be a stranger's.
  packages: ['base', 'ams', 'boldsymbol'],
  formatError: (_: unknown, error: { message: string }) => {
    throw new Error(error.message);
  },
});
const page = mathjax.document('', { InputJax: input, OutputJax: output });

const UNITS_PER_EM = 1000;
/** A definition would outlast its label, and an environment can ask for any number of columns. */
const REFUSED = /\\(?:DeclareMathOperator|begin)(?![a-z])/i;
const NO_SIGN = 'It has a character that mathematics cannot hold; put that outside the dollar signs';

/** MathJax only ever scales and shifts: a point goes to (x + scaleX px, y + scaleY py). */
type Placement = readonly [scaleX: number, scaleY: number, x: number, y: number];
type Bounds = readonly [xFrom: number, xTo: number, yFrom: number, yTo: number];

const numbersIn = (text = ''): number[] => text.split(/[\s,]+/).map(Number);

function moved(placement: Placement, transform = ''): Placement {
  return [...transform.matchAll(/(translate|scale)\(([^)]*)\)/g)].reduce<Placement>(
    ([sx, sy, x, y], [, kind, list]) => {
      const [a, b] = numbersIn(list.trim());
      return kind === 'scale' ? [sx * a, sy * (b ?? a), x, y] : [sx, sy, x + sx * a, y + sy * (b ?? 0)];
    },
    placement,
  );
}

/** Whether the path is the font's own glyph for that code, rather than a larger or a differently styled form. */
function isGlyphOfFont(code: number, path: string): boolean {
  const [height, , width, options] = output.font.getChar('normal', code) ?? [];
  if (!font.hasGlyphForCodePoint(code) || `M${options?.p}Z` !== path) return false;
  const { advanceWidth, bbox } = font.glyphForCodePoint(code);
  return Math.abs(advanceWidth - width * UNITS_PER_EM) < 10 && Math.abs(bbox.maxY - height * UNITS_PER_EM) < 10;
}

/** The parts that MathJax crops are straight bars, so holding their corners within the bounds crops them exactly. */
function outline(path: string, [sx, sy, x, y]: Placement, bounds?: Bounds): string {
  const placed = svgpath(path).matrix([sx, 0, 0, sy, x, y]).abs();
  const clamp = (value: number, axis: number): number =>
    bounds
      ? Math.min(
          Math.max(value, Math.min(bounds[2 * axis], bounds[2 * axis + 1])),
          Math.max(bounds[2 * axis], bounds[2 * axis + 1]),
        )
      : value;
  placed.iterate(([command, ...values]) => [
    [command, ...values.map((value, i) => clamp(value, command === 'V' ? 1 : i % 2))] as never,
  ]);
  return placed.round(4).toString();
}

/** Throws an Error with the reason if the LaTeX is faulty. */
export function typesetMath(tex: string): Typeset {
  const refused = REFUSED.exec(tex)?.[0];
  if (refused) throw new Error(`${refused} is not allowed in a label`);
  const runs: Run[] = [];
  const outlines: string[] = [];

  function visit(node: LiteElement, outer: Placement, bounds?: Bounds): void {
    const { attributes: given = {}, kind, children = [] } = node;
    let placement = moved(outer, given.transform);
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((name) => Number(given[name] ?? 0));
    const [sx, sy, left, top] = placement;
    if (kind === 'text') throw new Error(NO_SIGN);
    if (kind === 'line' || given.fill === 'none') throw new Error('Frames and ruled arrays are not drawn');
    if (kind === 'rect') outlines.push(outline(`M${x} ${y}h${width}v${height}h${-width}Z`, placement, bounds));
    if (kind === 'path' && given.d) {
      const code = parseInt(given['data-c'], 16);
      if (bounds || Math.abs(sx + sy) > 1e-9 || !isGlyphOfFont(code, given.d))
        outlines.push(outline(given.d, placement, bounds));
      else runs.push({ text: String.fromCodePoint(code), x: left, y: top, size: sx * UNITS_PER_EM });
    }
    if (kind === 'svg') {
      const [viewX, viewY] = numbersIn(given.viewBox);
      bounds = [left + sx * x, left + sx * (x + width), top + sy * y, top + sy * (y + height)];
      placement = moved(placement, `translate(${x - viewX},${y - viewY})`);
    }
    for (const child of children) visit(child as LiteElement, placement, bounds);
  }

  const root = adaptor.firstChild(page.convert(tex, { display: false })) as LiteElement;
  const [, top, width, height] = numbersIn(root.attributes.viewBox).map((value) => value / UNITS_PER_EM);
  if (!Number.isFinite(width + height)) throw new Error(NO_SIGN);
  for (const child of root.children) visit(child as LiteElement, [1 / UNITS_PER_EM, 1 / UNITS_PER_EM, 0, 0]);
  return { source: tex, runs, outlines, width, ascent: -top, descent: height + top };
}
