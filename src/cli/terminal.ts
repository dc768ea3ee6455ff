/** Text for the terminal. */

/** Titles and paths may be a stranger's, and a terminal obeys control characters. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

export const say = (message: string): void => void process.stderr.write(`${printable(message)}\n`);
export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

export function formatTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
