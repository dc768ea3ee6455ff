/** What /api/exchange takes and gives. Free of Node. */
import type { CaseDocument } from './cases';

export interface ConvertedInput extends CaseDocument {
  /** The name of the code. */
  readonly origin: string;
  /** What was not carried over. */
  readonly omissions: readonly string[];
}

export interface Written {
  /** Absolute. */
  readonly out: string;
}
