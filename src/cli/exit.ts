import { InputError, messageOf } from '../schema/problem';

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

export const statusFor = (error: unknown): number => (error instanceof InputError ? EXIT.badInput : EXIT.failed);

/** WHORL_DEBUG adds the stack. */
export const explain = (error: unknown): string =>
  process.env.WHORL_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error);
