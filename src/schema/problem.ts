import type { KeyPath } from './keys';

/** Something wrong with a user's input. The message says what, and how to mend it. */
export interface Problem {
  readonly path: KeyPath;
  readonly message: string;
  readonly line?: number;
}

/** Input that is refused before anything is written: exit status 2, or HTTP 400. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

export const formatKey = (name: string): string => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name));

export const formatPath = (path: KeyPath): string =>
  path.map((part, i) => (typeof part === 'number' ? `[${part}]` : (i ? '.' : '') + formatKey(part))).join('');

/** `file:line: key: message`, the form that editors can jump to. */
export function formatProblem(file: string, { path, message, line }: Problem): string {
  return [line ? `${file}:${line}` : file, formatPath(path).slice(0, 120), message].filter(Boolean).join(': ');
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
