/** The first integers of a pass's code. The length that each array must have follows them. */
export const HEADER = { start: 0, end: 1, tasks: 2, scratch: 3, arrays: 4, length: 5 } as const;
