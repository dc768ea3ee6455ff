/** A folder of SIMSON's. Its files may have any names, so each is told by its first bytes. */
import { withBinary } from '../binaryFile';
import type { Contents, ForeignFormat, Libraries } from '../format';
import { MemoryFile } from '../gridFile';
import { attempt, someOf, type SourceFolder } from '../sourceFolder';
import { isAmplitudeFile, readAmplitudes, readStatistics, statisticsRecord } from './averages';
import { simsonInput } from './case';
import { beginsLikeSimson, type Header, readHeader } from './header';
import { locateFields, openVelocityFile } from './velocityFile';

/** A folder is not SIMSON's if none of this many files is. */
const MOST_FILES_TRIED = 500;
const HEAD_BYTES = 1024;
/** The custom for velocity files. One that is too damaged to be known by its content is still reported. */
const USUAL_NAME = /\.u+$/;

interface Inspected {
  readonly name: string;
  readonly kind: 'velocity' | 'pressure' | 'statistics' | 'amplitudes' | 'unread' | 'other';
  readonly header?: Header;
}

function inspect(folder: SourceFolder, name: string): Inspected {
  let known: Inspected = { name, kind: USUAL_NAME.test(name) ? 'velocity' : 'other' };
  attempt(() =>
    withBinary(folder.file(name), (file) => {
      if (!beginsLikeSimson(file)) {
        if (isAmplitudeFile(file.bytes(0, Math.min(HEAD_BYTES, file.size)).toString('latin1')))
          known = { name, kind: 'amplitudes' };
        return;
      }
      known = { name, kind: 'velocity' };
      const header = readHeader(file);
      known = { name, header, kind: (header && header.reynolds > 0) || USUAL_NAME.test(name) ? 'velocity' : 'unread' };
      if (!header || known.kind === 'unread') return;
      if (statisticsRecord(file, header)) known = { name, header, kind: 'statistics' };
      else if (locateFields(file, header).fieldCount === 1) known = { name, header, kind: 'pressure' };
    }),
  );
  return known;
}

/** What a pressure file shares with its velocity file. */
const momentOf = ({ header }: Inspected): string => JSON.stringify([header?.time, header?.axes]);

function contents(folder: SourceFolder, { transforms }: Libraries, only?: string): Contents {
  const timeOf = ({ header }: Inspected): number => header?.time ?? Number.MAX_VALUE;
  const files = (only ? [only] : folder.names())
    .map((name) => inspect(folder, name))
    .sort((a, b) => timeOf(a) - timeOf(b));
  const ofKind = (kind: Inspected['kind']): Inspected[] => files.filter((file) => file.kind === kind);
  const pressures = new Map(ofKind('pressure').map((file) => [momentOf(file), file.name]));
  const used = new Set<string | undefined>();
  const fields = ofKind('velocity').map((file) => {
    const pressure = pressures.get(momentOf(file));
    used.add(file.name).add(pressure);
    return {
      files: [file.name, ...(pressure ? [pressure] : [])].map((name) => folder.pathOf(name)),
      open: () => openVelocityFile(folder.file(file.name), pressure && folder.file(pressure), transforms),
    };
  });
  const { name: averages, header } = ofKind('statistics').at(-1) ?? {};
  const logs = ofKind('amplitudes').map(({ name }) => name);
  const unread = files.filter(
    ({ name, kind }) => kind !== 'other' && !used.has(name) && ![averages, ...logs].includes(name),
  );
  return {
    fields,
    statistics:
      averages && header
        ? {
            files: [folder.pathOf(averages)],
            open: () =>
              withBinary(folder.file(averages), (file) => new MemoryFile(file.path, readStatistics(file, header))),
          }
        : undefined,
    log: logs.length
      ? {
          file: folder.pathOf(logs[logs.length - 1]),
          read: () => readAmplitudes(logs.map((name) => folder.file(name))),
        }
      : undefined,
    notes: unread.length
      ? [
          `Planes, correlations, earlier statistics and lone pressures are not read: ${someOf(unread.map(({ name }) => name))}.`,
        ]
      : [],
  };
}

function isSnapshot(folder: SourceFolder, name: string): boolean {
  return USUAL_NAME.test(name) || !!attempt(() => withBinary(folder.file(name), beginsLikeSimson)).value;
}

export const simson: ForeignFormat = {
  name: 'SIMSON',
  holdsRun: (folder) =>
    [...folder.names(USUAL_NAME), ...folder.names()]
      .slice(0, MOST_FILES_TRIED)
      .some((name) => isSnapshot(folder, name)),
  isSnapshot,
  contents,
  input: simsonInput,
};
