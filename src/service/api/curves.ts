/** What /api/curves and /api/figures take and give. Free of Node. */
import type { ColumnInfo } from '../../analysis/curves/columns';
import type { RunData } from '../../analysis/curves/source';

export interface SourceListing {
  /** Each with its first values, for a look at a table. */
  readonly columns: readonly (ColumnInfo & { readonly head: readonly (number | null)[] })[];
  readonly rows: number;
  readonly notes: readonly string[];
  /** Of a snapshot's profiles or spectra. */
  readonly time?: number;
}

/** What a run has to plot. Data that cannot be read have no columns, and the reason as their note. */
export type RunCatalogue = { readonly [Data in RunData]?: SourceListing & { readonly snapshots: readonly number[] } };

export interface FigurePreview {
  readonly svg: string;
  /** In mm. */
  readonly width: number;
  readonly height: number;
  /** Of the panels, as shares of the figure's width and height. */
  readonly frames: readonly Readonly<Record<'left' | 'top' | 'width' | 'height', number>>[];
  readonly notes: readonly string[];
}
