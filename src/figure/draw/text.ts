/** Labels: text with LaTeX between dollar signs, measured and placed. */
import svgpath from 'svgpath';
import { quote } from '../../formula/suggest';
import { InputError, messageOf } from '../../schema/problem';
import { labelParts } from '../labels';
import { font } from './font';
import { typesetMath } from './mathjax';
import type { TextShape, Typeset } from './shapes';

const MAX_LABEL_LENGTH = 500;
const MAX_LABEL_EMS = 500;
const LABELS_KEPT = 2000;
/** The least room above and below the baseline, so that labels with and without tall letters line up. */
const STRUT = { ascent: 0.72, descent: 0.22 };
/** Half the height of a digit. */
export const MIDLINE = 0.33;

function typesetPlain(given: string): Typeset {
  const text = given
    .normalize()
    .replace(/[\p{Cc}\s]/gu, ' ')
    .replace(/[\p{Cf}\p{Cs}\p{Cn}]/gu, '');
  const width = text ? font.layout(text).advanceWidth / font.unitsPerEm : 0;
  return { source: text, runs: text ? [{ text, x: 0, y: 0, size: 1 }] : [], outlines: [], width, ...STRUT };
}

function typesetParts(label: string): Typeset {
  if (label.length > MAX_LABEL_LENGTH) throw new Error(`It is longer than ${MAX_LABEL_LENGTH} characters`);
  const parts = labelParts(label).map((part, index) => (index % 2 ? typesetMath(part) : typesetPlain(part)));
  const whole = parts.reduce((before, part) => ({
    source: label,
    runs: [...before.runs, ...part.runs.map((run) => ({ ...run, x: run.x + before.width }))],
    outlines: [
      ...before.outlines,
      ...part.outlines.map((path) => svgpath(path).translate(before.width, 0).round(4).toString()),
    ],
    width: before.width + part.width,
    ascent: Math.max(before.ascent, part.ascent),
    descent: Math.max(before.descent, part.descent),
  }));
  if (Math.abs(whole.width) + whole.ascent + whole.descent > MAX_LABEL_EMS) throw new Error('It is far too large');
  return whole;
}

const known = new Map<string, Typeset>();

export function typeset(label: string): Typeset {
  try {
    if (known.size > LABELS_KEPT) known.clear();
    if (!known.has(label)) known.set(label, typesetParts(label));
    return known.get(label) as Typeset;
  } catch (error) {
    throw new InputError(
      `The label ${quote(label)} cannot be typeset. ${error instanceof RangeError ? 'It is nested too deeply' : messageOf(error)}.`,
    );
  }
}

export const missingCharacters = ({ runs }: Typeset): string[] =>
  runs.flatMap(({ text }) =>
    [...text].filter((character) => !font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0)),
  );

export interface Anchor {
  /** The share of the label that comes before the point: 0, 0.5 or 1. */
  readonly along?: number;
  /** The edge of the label that lies on the point, seen with the label upright. */
  readonly across?: 'top' | 'middle' | 'baseline' | 'bottom';
  readonly isTurned?: boolean;
}

export function place(text: string, x: number, y: number, size: number, anchor: Anchor = {}): TextShape {
  const { along = 0, across = 'baseline', isTurned = false } = anchor;
  const label = typeset(text);
  const back = size * along * label.width;
  const down = size * { top: label.ascent, middle: MIDLINE, baseline: 0, bottom: -label.descent }[across];
  return { kind: 'text', label, size, isTurned, x: x + (isTurned ? down : -back), y: y + (isTurned ? back : down) };
}
