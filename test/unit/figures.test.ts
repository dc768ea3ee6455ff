import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { decode, encode } from 'fast-png';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { checkFigure, formatFigure, parseFigure } from '../../src/figure/document';
import { boxOf } from '../../src/figure/draw/shapes';
import { automaticScale, ticksOf } from '../../src/figure/draw/ticks';
import { keepPicture, readFigure, writeFigure } from '../../src/figure/files';
import { previewFigure, renderFigure } from '../../src/figure/render';
import { writeCurvesRun } from '../support/curves';
import { needs, scratch } from '../support/environment';
import { whorl } from '../support/program';

const FIGURE = String.raw`# For the paper
format = 1
width = 120 # agreed with the editor

[[panels]]
y = { label = 'Größe $\varepsilon\overline{u^2}$ κ', log = true }

[[panels.curves]]
run = "run"
x = "time"
y = "-dE/dt"

[[panels]]
field = { run = "run", name = "T", colour_map = "greys" }
`;

async function project(text = FIGURE, options = {}) {
  const folder = scratch();
  await writeCurvesRun(join(folder, 'run'), options);
  writeFileSync(join(folder, 'figure.toml'), text);
  return { folder, file: join(folder, 'figure.toml'), run: join(folder, 'run') };
}
const tool = (name, ...args) => execFileSync(name, args, { encoding: 'utf8' });
const lineFigure = (run, panel = {}, curve = {}) =>
  checkFigure({ panels: [{ curves: [{ run, x: 'time', y: 'dissipation', ...curve }], ...panel }] });

describe('a figure file', () => {
  test('returns any labels and numbers that were saved', () => {
    const label = fc.string({ unit: 'grapheme' });
    const property = fc.property(
      label,
      label,
      fc.double({ min: 30, max: 600, noNaN: true }),
      fc.boolean(),
      (title, y, width, log) => {
        const figure = { ...lineFigure(title, { title, x: { log } }, { y }), width };
        for (const previous of ['', FIGURE, formatFigure(lineFigure('other'))])
          expect(parseFigure(formatFigure(figure, previous), 'figure')).toEqual(figure);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('keeps its comments when it is edited', () => {
    const figure = parseFigure(FIGURE, 'figure');
    figure.panels[0].curves[0].colour = 'green';
    expect(formatFigure({ ...figure, width: 90 }, FIGURE)).toBe(
      FIGURE.replace('120', '90').replace('dt"\n', 'dt"\ncolour = "green"\n'),
    );
    expect(formatFigure({ ...figure, panels: figure.panels.slice(1) }, FIGURE)).toMatch(/^# For the paper\n# agreed/);
  });

  test('moves with its runs and pictures', async () => {
    const [root, pictures] = [scratch(), scratch()];
    mkdirSync(join(root, 'a/paper'), { recursive: true });
    const figure = lineFigure(await writeCurvesRun(join(root, 'a/run')));
    const image = keepPicture(Buffer.from(encode({ width: 1, height: 1, data: new Uint8Array(4) })), pictures);
    writeFigure(join(root, 'a/paper/f.toml'), checkFigure({ panels: [...figure.panels, { image }] }), pictures);
    renameSync(join(root, 'a'), join(root, 'b'));
    const moved = readFigure(join(root, 'b/paper/f.toml')).figure;
    expect(moved.panels[1].image).toContain(join(root, 'b/paper'));
    expect((await renderFigure(moved, 'pdf')).notes).toEqual([
      expect.stringMatching(/Panel \(b\): the picture has \d+ dpi/),
    ]);
  });
});

describe('whorl figure', () => {
  test('writes a PDF of the right width, with embedded text and fields of print resolution', async (context) => {
    needs(context, 'pdffonts');
    const { folder, file } = await project();
    const out = join(folder, 'out.pdf');
    expect(await whorl('figure', file, '--out', out, '--dpi', '100')).toMatchObject({ status: 0, stderr: '' });
    expect(Number(/Page size: +(\S+)/.exec(tool('pdfinfo', out))[1])).toBeCloseTo((120 * 72) / 25.4, 2);
    expect(tool('pdffonts', out).trim().split('\n').slice(2)).toEqual([expect.stringMatching(/STIX.* yes +yes +yes/)]);
    const text = tool('pdftotext', '-raw', out, '-');
    for (const word of ['Größe', '𝜀', 'κ', '−1']) expect(text).toContain(word);
    const resolutions = tool('pdfimages', '-list', out)
      .trim()
      .split('\n')
      .slice(2)
      .flatMap((line) => line.trim().split(/ +/).slice(12, 14));
    expect(resolutions).toHaveLength(4);
    expect(Math.min(...resolutions.map(Number))).toBeGreaterThanOrEqual(300);
  });

  test('writes a PNG that records its resolution', async () => {
    const { folder, file } = await project();
    await whorl('figure', file, '--out', join(folder, 'out.png'), '--dpi', '127');
    const { width, resolution, data } = decode(readFileSync(join(folder, 'out.png')), { checkCrc: true });
    expect({ width, resolution }).toEqual({ width: 600, resolution: { x: 5000, y: 5000, unit: 1 } });
    expect(data.filter((value) => value < 100).length).toBeGreaterThan(10_000);
  });

  test.each([
    ['width =', 'widht =', /figure.toml:3: widht: Unknown key. Did you mean "width"/],
    ['format = 1', 'format = 2', /newer Whorl/],
    ['-dE/dt', 'disipation', /figure.toml:8: panels\[0\].curves\[0\]: .*Did you mean "dissipation"/],
    ['varepsilon', 'href', /figure.toml:5: .*Undefined control sequence \\href/],
    ['log = true', 'log = true, range = [0, 1]', /figure.toml:6: .*cannot start at 0/],
    ['run = "run",', 'run = "gone",', /figure.toml:14: .*not a run directory/],
  ])('refuses %s changed to %s, and writes nothing', async (before, after, cause) => {
    const { folder, file } = await project(FIGURE.replace(before, after));
    const { status, stderr } = await whorl('figure', file, '--out', join(folder, 'out.svg'));
    expect([status, existsSync(join(folder, 'out.svg'))]).toEqual([2, false]);
    expect(stderr).toMatch(cause);
  });

  test('does not write over the data that it draws', async () => {
    const { file, run } = await project();
    expect((await whorl('figure', file, '--out', join(run, 'history.csv'))).status).toBe(2);
  });
});

describe('a drawing', () => {
  test('puts T = z on a Chebyshev grid at its true height', async () => {
    const { drawing } = await previewFigure(readFigure((await project()).file).figure);
    const [field, bar] = drawing.groups[1].shapes.filter(({ kind }) => kind === 'image').map(({ png }) => decode(png));
    // The bar is linear in the value, so a field that is linear in z has the same colour at each height.
    for (let row = 0; row < field.height; row++)
      expect(Math.abs(field.data[3 * row * field.width] - bar.data[3 * row * bar.width])).toBeLessThanOrEqual(1);
  });

  test('keeps its legend off the curves and all of its text on the page', async () => {
    const { run } = await project();
    const legendOf = async (y) => {
      const { drawing } = await previewFigure(lineFigure(run, {}, { y, label: 'mine' }));
      const [frame] = drawing.groups;
      const texts = frame.shapes.filter(({ kind }) => kind === 'text');
      for (const { x, y, width, height } of texts.map(boxOf))
        expect(
          Math.min(
            frame.x + x,
            frame.y + y,
            drawing.width - frame.x - x - width,
            drawing.height - frame.y - y - height,
          ),
        ).toBeGreaterThanOrEqual(0);
      const legend = texts.find(({ label }) => label.source === 'mine');
      return legend.y < 0 ? 'above' : legend.x > frame.width / 2 ? 'right' : 'left';
    };
    expect([await legendOf('-time'), await legendOf('1e7*time'), await legendOf('cos(pi*step)')]).toEqual([
      'right',
      'left',
      'above',
    ]);
  });

  test("keeps a stranger's words as text in SVG and CSV", async () => {
    const { run } = await project();
    const label = '=1+1;=2,"<script>&';
    const figure = lineFigure(run, { title: label }, { label });
    const svg = (await renderFigure(figure, 'svg')).bytes.toString();
    expect(svg).toContain('&#60;script&#62;&#38;');
    expect(svg).not.toContain('<script');
    const [headings, , second] = Papa.parse((await renderFigure(figure, 'csv')).bytes.toString(), {
      delimiter: ',',
    }).data;
    expect(headings).toEqual(['time', 'dissipation'].map((name) => `(a) =1+1 =2,"<script>&: ${name}`));
    expect(second.map(Number)).toEqual([0.1, 0.2 * Math.exp(-0.2 * 0.1)]);
  });

  test.each([String.raw`\DeclareMathOperator{\alpha}{x}`, String.raw`\begin{alignat}{99999999}a\end{alignat}`])(
    'refuses the label %s, which would spoil others or never end',
    (tex) => expect(previewFigure(checkFigure({ panels: [{ title: `$${tex}$` }] }))).rejects.toThrow('not allowed'),
  );

  test('has a finite axis that holds the data and has distinct labels, whatever the data', () => {
    const value = fc.double({ min: -1e300, max: 1e300, noNaN: true });
    const property = fc.property(value, value, fc.boolean(), fc.boolean(), (a, b, isLog, isAbscissa) => {
      const [low, high] = [a, b].map((end) => (isLog ? Math.max(Math.abs(end), 1e-300) : end)).sort((p, q) => p - q);
      const scale = automaticScale([low, high], isLog, isAbscissa);
      const slack = 1e-4 * (scale.to - scale.from);
      expect(
        scale.from < scale.to && Number.isFinite(slack) && scale.from <= low + slack && scale.to >= high - slack,
      ).toBe(true);
      const labels = ticksOf(scale, 5).major.map(({ label }) => label);
      expect(new Set(labels).size).toBe(labels.length);
      expect(labels.length).toBeGreaterThanOrEqual(2);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
