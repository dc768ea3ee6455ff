/** How curves are told apart, on screen and on paper. */

/** Okabe and Ito (2008), which stays distinct with each common kind of colour blindness. Their yellow is too pale for a line. */
export const PALETTE = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  purple: '#cc79a7',
  orange: '#e69f00',
  sky: '#56b4e9',
  black: '#000000',
  grey: '#808080',
} as const;
export const COLOUR_NAMES = Object.keys(PALETTE) as (keyof typeof PALETTE)[];

/** Lengths of dashes and gaps, in line widths. */
export const DASHES = { solid: [], dashed: [5, 2.5], dotted: [1, 1.8], 'dash-dot': [6, 2, 1, 2] } as const;
export const LINES = ['solid', 'dashed', 'dotted', 'dash-dot', 'none'] as const;
export const MARKERS = ['none', 'circle', 'square', 'triangle', 'diamond', 'cross', 'dot'] as const;

export interface CurveStyle {
  /** A name in the palette, or #rrggbb. */
  readonly colour?: string;
  readonly line?: (typeof LINES)[number];
  readonly marker?: (typeof MARKERS)[number];
}

export const isColour = (colour: string): boolean => Object.hasOwn(PALETTE, colour) || /^#[\da-f]{6}$/i.test(colour);

/** The style of a panel's curve number `index`. Once the colours run out, the dashes change. */
export function resolveStyle({ colour, line, marker = 'none' }: CurveStyle, index: number): Required<CurveStyle> {
  const name = colour ?? COLOUR_NAMES[index % COLOUR_NAMES.length];
  return {
    colour: Object.hasOwn(PALETTE, name) ? PALETTE[name as keyof typeof PALETTE] : name,
    line: line ?? LINES[Math.floor(index / COLOUR_NAMES.length) % (LINES.length - 1)],
    marker,
  };
}
