/** bls.i and bla.i: one value a line, whose meaning follows from its place. The rest of a line is a comment. */
import { InputError } from '../../../schema/problem';
import { Entry, fortranNumber, inputLines } from '../fortranText';

const LOGICAL = /^\.?(t|true|f|false)\.?$/i;

export class ListReader {
  /** Every value that has been read, by its name in SIMSON. A logical is 1 or 0. */
  readonly values = new Map<string, number>();
  readonly names = new Map<string, string>();
  private readonly words: { word: string; line: number; text: string }[];
  private position = 0;

  constructor(readonly path: string) {
    this.words = inputLines(path).flatMap((text, index) => {
      // A comma between digits is kept, to be refused: Fortran would read 0,5 as 0.
      const word = /^\s*(?:"([^"]*)"|'([^']*)'|((?:[^\s,!#;]|(?<=\d),(?=\d))+))/.exec(text)?.slice(1).join('');
      return word === undefined ? [] : [{ word, line: index + 1, text }];
    });
  }

  /** What the next line holds. */
  get next(): 'number' | 'logical' | 'name' | 'end' {
    const word = this.words[this.position]?.word;
    if (word === undefined) return 'end';
    if (LOGICAL.test(word)) return 'logical';
    return Number.isNaN(fortranNumber(word.replace(',', '.'))) ? 'name' : 'number';
  }

  private take(name: string): Entry {
    const { word, line } = this.words[this.position++] ?? {};
    if (word === undefined) throw new InputError(`${this.path} is cut off: it ends before ${name}.`);
    return new Entry(word, `${this.path}:${line}: ${name}`);
  }

  number(name: string, read = (entry: Entry): number => entry.number()): number {
    const value = read(this.take(name));
    this.values.set(name, value);
    return value;
  }

  numbers(...names: readonly string[]): void {
    for (const name of names) this.number(name);
  }

  whole(name: string, least?: number, most?: number): number {
    return this.number(name, (entry) => entry.whole(least, most));
  }

  /** Several on one line, with commas or blanks between them. */
  wholesOnLine(...names: readonly string[]): void {
    const { text = '', line } = this.words[this.position] ?? {};
    this.take(names[0]);
    const words = text.match(/[^\s,]+/g) ?? [];
    names.forEach((name, i) =>
      this.values.set(name, new Entry(words[i] ?? '', `${this.path}:${line}: ${name}`).whole()),
    );
  }

  logical(name: string): boolean {
    return !!this.number(name, (entry) => {
      if (!LOGICAL.test(entry.text)) throw entry.fault('is neither .true. nor .false');
      return Number(/t/i.test(entry.text));
    });
  }

  name(name: string): void {
    this.names.set(name, this.take(name).text);
  }

  /** All up to the next logical, as `PREFIX 1`, `PREFIX 2` and so on. */
  untilLogical(prefix: string): void {
    for (let n = 1; this.next === 'number' || this.next === 'name'; n++) this[this.next](`${prefix} ${n}`);
  }
}
