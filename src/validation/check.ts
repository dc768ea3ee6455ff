import { significant } from '../formula/rounding';
import type { Trial } from './trial';

/** It passes if the measured value is within `tolerance` of the expected one. */
export interface Comparison {
  readonly name: string;
  readonly measured: number;
  readonly expected: number;
  readonly tolerance: number;
}

export interface Laboratory {
  /** Starts a case, with `KEY=VALUE` overrides. */
  trial(text: string, ...overrides: string[]): Trial;
  preset(name: string, ...overrides: string[]): Trial;
  /** Tells the user how far a long case has come. */
  progress(trial: Trial): void;
}

export interface Check {
  /** The paper whose method it tests. */
  readonly paper: string;
  readonly name: string;
  /** Where the expected values come from. */
  readonly source: string;
  /** Too slow for an ordinary validation. */
  readonly long?: boolean;
  run(laboratory: Laboratory): Comparison[];
}

export const within = (name: string, measured: number, expected: number, tolerance: number): Comparison => ({
  name,
  measured,
  expected,
  tolerance,
});
export const below = (name: string, measured: number, limit: number): Comparison => within(name, measured, 0, limit);
export const withinPercent = (name: string, measured: number, expected: number, percent: number): Comparison =>
  within(name, measured, expected, significant((Math.abs(expected) * percent) / 100, 12));

/** The observed order, from the errors at a step and at half of it. */
export const observedOrder = (errorAt: (step: number) => number, step: number): number =>
  Math.log2(errorAt(step) / errorAt(step / 2));
