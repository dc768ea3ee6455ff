import { type CurveStyle, PALETTE } from '../../figure/styles';

export interface Series extends CurveStyle {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export type Interval = [from: number, to: number];

const ON_DARK = new Map<string, string>([
  [PALETTE.black, '#e2e6ee'],
  [PALETTE.blue, '#3d9be0'],
]);

/** The darkest colours of the palette are lightened on the dark theme. */
export const screenColour = (colour: string, isDark: boolean): string => (isDark && ON_DARK.get(colour)) || colour;

/** plotly reads tags, entities and %{templates} in its labels. */
export const asPlainText = (text: string): string => text.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Only a word gets a capital: a symbol such as uv keeps its case. */
export const capitalised = (text: string): string => text.replace(/^[a-z](?=[a-z]{3})/, (first) => first.toUpperCase());
