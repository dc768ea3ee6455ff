/** What /api/analyses takes and gives. Free of Node. */
import type { ColumnInfo } from '../../analysis/curves/columns';
import type { Attributes } from '../../analysis/dataset';
import type { AnalysisName } from '../../analysis/tools/catalogue';
import type { Problem } from '../../schema/problem';

/** What the process of an analysis tells the one that started it. */
export interface AnalysisNews {
  readonly fraction?: number;
  readonly warning?: string;
  readonly failure?: string;
  readonly problems?: readonly Problem[];
  readonly peakBytes?: number;
}

export interface AnalysisEntry extends Omit<AnalysisNews, 'warning'> {
  /** Of its result. */
  readonly path: string;
  readonly analysis: AnalysisName;
  /** In milliseconds since 1970. */
  readonly began: number;
  readonly state: 'running' | 'finished' | 'failed';
  readonly warnings?: readonly string[];
}

/** A variable of two or three dimensions. */
export interface ResultMap {
  readonly name: string;
  readonly description: string;
  readonly isLog: boolean;
  readonly axes: readonly { readonly name: string; readonly isLog: boolean; readonly points: readonly number[] }[];
}

export interface ResultContents {
  readonly attributes: Attributes;
  /** The name of the first array that is no coordinate. */
  readonly leading?: string;
  readonly columns: readonly ColumnInfo[];
  readonly maps: readonly ResultMap[];
  /** Variables with a single value, which is null if it is not finite. */
  readonly totals: readonly { readonly name: string; readonly description: string; readonly value: number | null }[];
}
