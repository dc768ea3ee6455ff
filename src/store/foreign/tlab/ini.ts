/** tlab.ini: `[Section]` and `key=value` lines, in any letter case. It remembers which keys have been asked for. */
import { InputError } from '../../../schema/problem';
import { Entry, inputLines } from '../fortranText';

export class Ini {
  private readonly entries = new Map<string, Entry>();
  private readonly asked = new Set<string>();
  /** The keys that are given twice with different values. The first holds. */
  readonly repeated: string[] = [];

  constructor(readonly path: string) {
    let section = '';
    inputLines(path).forEach((text, index) => {
      const line = text.split(/[#;!]/, 1)[0].trim();
      const equals = line.indexOf('=');
      if (line.startsWith('[')) section = line.replace(/[[\]\s]/g, '');
      else if (equals > 0) {
        const [name, value] = [line.slice(0, equals).trim(), line.slice(equals + 1).trim()];
        const key = `[${section}] ${name}`;
        const first = this.entries.get(key.toLowerCase());
        const entry = new Entry(value.replace(/^(["'])(.*)\1$/, '$2'), `${path}:${index + 1}: ${key}`);
        if (first && first.text !== entry.text) this.repeated.push(key.toLowerCase());
        if (!first && value) this.entries.set(key.toLowerCase(), entry);
      }
    });
  }

  /** The first of some spellings of a key. */
  entry(section: string, ...names: readonly string[]): Entry | undefined {
    const keys = names.map((name) => `[${section}] ${name}`.toLowerCase());
    for (const key of keys) this.asked.add(key);
    return keys.map((key) => this.entries.get(key)).find(Boolean);
  }

  required(section: string, name: string): Entry {
    const entry = this.entry(section, name);
    if (!entry) throw new InputError(`${this.path} has no ${name} in [${section}]. It may be cut off.`);
    return entry;
  }

  /** In lower case. */
  word(section: string, name: string, fallback = 'none'): string {
    return this.entry(section, name)?.text.toLowerCase() ?? fallback;
  }

  /** One of `choices`, in lower case. The first is the default. */
  choice(section: string, name: string, choices: readonly string[]): string {
    const word = this.word(section, name, choices[0]);
    if (!choices.includes(word)) throw this.required(section, name).fault(`is none of ${choices.join(', ')}`);
    return word;
  }

  isYes(section: string, name: string, fallback = false): boolean {
    return this.choice(section, name, fallback ? ['yes', 'no'] : ['no', 'yes']) === 'yes';
  }

  number(section: string, name: string, fallback = 0): number {
    return this.entry(section, name)?.number() ?? fallback;
  }

  numbers(section: string, ...names: readonly string[]): number[] {
    return this.entry(section, ...names)?.numbers() ?? [];
  }

  /** Marks keys as of no consequence, by a pattern of `[section] key` in lower case. */
  ignore(pattern: RegExp): void {
    for (const key of this.entries.keys()) if (pattern.test(key)) this.asked.add(key);
  }

  /** The keys that nothing has asked for and that switch something on, by section. */
  unused(): Map<string, string[]> {
    const sections = new Map<string, string[]>();
    for (const [key, { text }] of this.entries) {
      if (this.asked.has(key) || /^(no|none|void)$/i.test(text)) continue;
      const [section, name] = [key.slice(0, key.indexOf(']') + 1), key.slice(key.indexOf(']') + 2)];
      if (!sections.has(section)) sections.set(section, []);
      sections.get(section)?.push(name);
    }
    return sections;
  }
}
