/** VTK's XML formats: a rectilinear grid (.vtr) for each snapshot, and a collection (.pvd) that gives their times. */
import { writeFileSync } from 'node:fs';
import { endianness } from 'node:os';
import { fieldRecipe } from '../../analysis/derivedFields';
import { perAxis, selectedCoordinates, selectPoints } from '../../analysis/fieldGrid';
import { AXES } from '../../case/axes';
import { VELOCITY } from '../../physics/term';
import { bytesOf } from '../files';
import type { Snapshot } from '../snapshot';

/** The name of the vector that ParaView's streamlines and glyphs need. */
const VECTOR = 'velocity';
const SLAB_VALUES = 1 << 22;

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

const opening = (type: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="${endianness() === 'LE' ? 'Little' : 'Big'}Endian" header_type="UInt64">\n`;

export interface VtkOptions {
  /** Saved fields, derived ones, formulas, or `velocity`. All that is saved, and the vector, by default. */
  readonly fields?: readonly string[];
  readonly isSingle?: boolean;
}

/** Each array by its name, with the fields that are its components. Refuses a field that cannot be formed. */
function arraysOf({ context }: Snapshot, wanted?: readonly string[]): Map<string, readonly string[]> {
  const saved = context.fields;
  const hasVector = !saved.includes(VECTOR) && VELOCITY.some((name) => saved.includes(name));
  const vector = VELOCITY.map((name) => (saved.includes(name) ? name : '0'));
  const names = wanted ?? [...saved, ...(hasVector ? [VECTOR] : [])];
  const arrays = new Map(names.map((name) => [name, name === VECTOR && hasVector ? vector : [name]]));
  for (const field of [...arrays.values()].flat()) fieldRecipe(field, context);
  return arrays;
}

/** The arrays follow the XML as raw bytes, each after its length. They pass through in slabs along z. */
export async function writeRectilinearGrid(
  descriptor: number,
  snapshot: Snapshot,
  { fields, isSingle }: VtkOptions,
): Promise<void> {
  const all = selectPoints(snapshot.axes, { maxPoints: Infinity });
  const grid = selectedCoordinates(snapshot.axes, all);
  const arrays = arraysOf(snapshot, fields);
  const [planeSize, planes] = [grid.x.length * grid.y.length, grid.z.length];
  const Values = isSingle ? Float32Array : Float64Array;
  const bytesIn = (parts: readonly string[]): number => parts.length * planeSize * planes * Values.BYTES_PER_ELEMENT;
  let offset = 0;
  const tag = (name: string, bits: number, components: number, bytes: number): string =>
    `        <DataArray type="Float${bits}" Name="${escaped(name)}" NumberOfComponents="${components}" format="appended" offset="${(offset += 8 + bytes) - 8 - bytes}"/>\n`;
  const extent = AXES.map((name) => `0 ${grid[name].length - 1}`).join(' ');
  const head = [
    `${opening('RectilinearGrid')}  <RectilinearGrid WholeExtent="${extent}">\n    <FieldData>\n`,
    `      <DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${snapshot.time}</DataArray>\n`,
    `    </FieldData>\n    <Piece Extent="${extent}">\n      <Coordinates>\n`,
    ...AXES.map((name) => tag(name, 64, 1, grid[name].byteLength)),
    `      </Coordinates>\n      <PointData${arrays.get(VECTOR)?.length === 3 ? ` Vectors="${VECTOR}"` : ''}>\n`,
    ...[...arrays].map(([name, parts]) => tag(name, 8 * Values.BYTES_PER_ELEMENT, parts.length, bytesIn(parts))),
    '      </PointData>\n    </Piece>\n  </RectilinearGrid>\n  <AppendedData encoding="raw">\n_',
  ];
  const write = (content: string | ArrayBufferView): void =>
    writeFileSync(descriptor, typeof content === 'string' ? content : bytesOf(content));
  write(head.join(''));
  for (const name of AXES) [BigUint64Array.of(BigInt(grid[name].byteLength)), grid[name]].forEach(write);
  const slabPlanes = Math.ceil(SLAB_VALUES / planeSize);
  for (const parts of arrays.values()) {
    write(BigUint64Array.of(BigInt(bytesIn(parts))));
    for (let first = 0; first < planes; first += slabPlanes) {
      const slab = perAxis((name) => (name === 'z' ? all.z.slice(first, first + slabPlanes) : all[name]));
      const together = new Values(parts.length * planeSize * slab.z.length);
      for (const [component, field] of parts.entries()) {
        const { values } = await snapshot.sample(field, slab);
        for (let n = 0; n < values.length; n++) together[n * parts.length + component] = values[n];
      }
      write(together);
    }
  }
  write('\n  </AppendedData>\n</VTKFile>\n');
}

export function collectionText(files: readonly { name: string; time: number }[]): string {
  const sets = files.map(({ name, time }) => `    <DataSet timestep="${time}" part="0" file="${escaped(name)}"/>\n`);
  return `${opening('Collection')}  <Collection>\n${sets.join('')}  </Collection>\n</VTKFile>\n`;
}
