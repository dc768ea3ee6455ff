import type { CurveStyle } from '../../figure/styles';

export interface Series extends CurveStyle {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export type Interval = [from: number, to: number];

/** plotly reads tags, entities and %{templates} in its labels. */
export const asPlainText = (text: string): string => text.replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
