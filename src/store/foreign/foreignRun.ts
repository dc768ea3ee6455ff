/** Another code's run, read in place as if it were a run directory. */
import { lstatSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Table } from '../../analysis/curves/columns';
import { HistoryParser } from '../../analysis/curves/historyParser';
import { InputError } from '../../schema/problem';
import type { DataFile } from '../dataFile';
import { HISTORY_FILE, type Series, seriesFile, STATISTICS_FILE } from '../runDirectory';
import type { SavedRun } from '../savedRun';
import { findInput, type FoundRun } from '.';
import type { CaseDraft } from './caseDraft';
import type { Contents, Member } from './format';
import { loadLibraries } from './libraries';
import { outlineCase } from './outlineCase';
import { attempt } from './sourceFolder';

function stampOf(files: readonly string[]): string {
  const stamps = files.map((file) => {
    const status = lstatSync(file, { throwIfNoEntry: false });
    return `${file}|${status?.size}|${status?.ctimeMs}`;
  });
  return stamps.join('|');
}

/** A plot asks for the log at each zoom. */
let lastLog: { stamp: string; table: Table } | undefined;

export class ForeignRun implements SavedRun {
  private readonly members = new Map<string, Member>();
  private text?: string;

  private constructor(
    readonly path: string,
    private readonly found: FoundRun,
    readonly contents: Contents,
  ) {
    for (const series of ['fields', 'profiles', 'tracks'] as const)
      contents[series]?.forEach((member, index) => this.members.set(seriesFile(series, index), member));
    if (contents.statistics) this.members.set(STATISTICS_FILE, contents.statistics);
  }

  static async open(path: string, found: FoundRun): Promise<ForeignRun> {
    const { format, folder, only } = found;
    const all = format.contents(folder, await loadLibraries(), only);
    const fields = all.fields.filter(({ files }) => !only || files.includes(folder.pathOf(only)));
    if (!fields.length && (only || !(all.log || all.statistics || all.profiles?.length)))
      throw new InputError([`${path} holds no snapshot that Whorl can read.`, ...all.notes].join(' '));
    return new ForeignRun(resolve(path), found, { ...all, fields });
  }

  /** The name of the code, or of the format. */
  get origin(): string {
    return this.found.format.name;
  }

  /** From the run's input; or from its last sound snapshot, if the input is missing or faulty. */
  draftCase(): CaseDraft {
    const { format, folder } = this.found;
    const { value, problem } = attempt(() => {
      const file = findInput(format.homeOf?.(folder) ?? folder.path, [format])?.file;
      return file === undefined ? undefined : format.input?.convert(file);
    });
    return (
      value ?? outlineCase(this.origin, this.contents.fields, format.input && (problem ?? 'There is no input file.'))
    );
  }

  caseText(): string {
    return (this.text ??= this.draftCase().finish().text);
  }

  indices(series: Series): number[] {
    return series === 'spectra' || series === 'drops' ? [] : [...(this.contents[series] ?? []).keys()];
  }

  has(member: string): boolean {
    return member === HISTORY_FILE ? !!this.contents.log : this.members.has(member);
  }

  member(name: string): Member {
    const member = this.members.get(name);
    if (!member) throw new InputError(`${this.path} has nothing that stands for ${name}.`);
    return member;
  }

  async openMember(member: string): Promise<DataFile> {
    return this.member(member).open();
  }

  stamp(member: string): string {
    return `${this.path}|${member}|${stampOf(this.members.get(member)?.files ?? [])}`;
  }

  /** A line for each member, with the files from which it is read. */
  listing(): string[] {
    const { fields, profiles = [], tracks = [], statistics, log } = this.contents;
    const line = (what: string, files: readonly string[]): string =>
      `${what}: ${files.map((file) => basename(file)).join(', ')}`;
    return [
      ...(log ? [line('History', [log.file])] : []),
      ...(statistics ? [line('Statistics', statistics.files)] : []),
      ...Object.entries({ Profiles: profiles, Particles: tracks, Snapshot: fields }).flatMap(([what, members]) =>
        members.map(({ files }, index) => line(`${what} ${index}`, files)),
      ),
    ];
  }

  async history(): Promise<Table> {
    const { log } = this.contents;
    if (!log) throw new InputError(`${basename(this.path)} has no log.`);
    const stamp = stampOf([log.file]);
    if (lastLog?.stamp !== stamp) {
      const parser = new HistoryParser();
      parser.append(log.read());
      lastLog = { stamp, table: parser.table() };
    }
    return lastLog.table;
  }
}
