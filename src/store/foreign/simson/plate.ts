/** SIMSON's boundary layers: the base flow, the condition at the top and the fringe. */
import { resolve } from 'node:path';
import { similarity } from '../../../physics/plate/similarity';
import { isTable, type TomlTable } from '../../../schema/keys';
import { InputError } from '../../../schema/problem';
import { type CaseDraft, type ConversionStep, tidy } from '../caseDraft';
import { inputLines, numbersIn } from '../fortranText';
import { isChannel, isSpatial } from './header';
import { makesStart, type SimsonInput, valueIn } from './input';

type Step = ConversionStep<SimsonInput>;

/** The `ibc` of each top, and then those that Whorl lacks and to which it is the nearest. */
const TOPS = {
  value: [100, 140],
  gradient: [101, 1],
  asymptotic: [110, 120, 10, 20],
  tangential: [150, 130],
  wall: [0],
};
const KNOWN_TYPES = [-2, -1, 3, 6, 7, 8, 9];
const MAX_TABLE_ROWS = 1000;

/** The rows of numbers in a file that bla.i names, if it is there. Brackets are those of complex numbers. */
function rowsOf({ folder }: SimsonInput, name: string): number[][] | undefined {
  const path = folder.find(name.replace(/^\.\//, ''));
  const lines = path === undefined ? undefined : inputLines(path).filter((line) => line.trim());
  return lines?.map((line) => numbersIn(line.replace(/[(),]/g, ' ')) ?? []);
}

function freeStreamTable(input: SimsonInput, draft: CaseDraft): void {
  const name = input.bla?.names.get('namfre');
  if (name === undefined) return;
  const [[count] = [], ...rows] = rowsOf(input, name) ?? [];
  if (count === undefined)
    return draft.omit(
      'bla tabfre',
      `The free-stream table, ${name}, is not here. Set boundary_layer.free_stream_velocity.`,
    );
  const table = rows.slice(0, count);
  // A decimal comma would make more numbers of a row.
  const isPair = (row: number[]): boolean => Number.isFinite(row[0] + row[1]) && !Number.isFinite(row[2]);
  if (table.length < Math.max(2, count) || !table.every(isPair))
    throw new InputError(
      `${input.folder.pathOf(name)} is damaged: it should hold a count, and then so many rows of x and u, with decimal points.`,
    );
  const stride = Math.ceil(table.length / (MAX_TABLE_ROWS - 1));
  const kept = table.filter((_, i) => i % stride === 0 || i === table.length - 1);
  draft.set('boundary_layer.free_stream_velocity', { x: kept.map(([x]) => x), u: kept.map(([, u]) => u) });
  if (stride > 1) draft.omit('bla tabfre', `The free-stream table is thinned to ${kept.length} rows.`);
  else draft.carry('bla tabfre');
}

/** A value of the base flow: from bls.i if that makes the start, and otherwise from the head of the start. */
const baseValue = (input: SimsonInput, name: 'rlam' | 'spanv' | 'bstart' | 'blength'): number =>
  input.startFile && !makesStart(input) ? input.startFile.baseFlow[name] : valueIn(input.bls, name);

export const plate: Step = (input, draft) => {
  const { bla, flowType, startFile, reynolds } = input;
  if (isChannel(flowType)) return;
  const [exponent, speed] = [baseValue(input, 'rlam'), valueIn(bla, 'cdev')];
  const growth = isSpatial(flowType) ? (flowType === 9 ? 'none' : 'spatial') : speed > 0 ? 'temporal' : 'none';
  draft.set('boundary_layer.growth', growth);
  if (exponent) draft.set('boundary_layer.exponent', exponent);
  if (baseValue(input, 'spanv')) draft.set('boundary_layer.spanwise_velocity', -baseValue(input, 'spanv'));
  if (!KNOWN_TYPES.includes(flowType))
    draft.omit('base flow', `The base flow of fltype = ${flowType}: a Blasius layer stands for it.`);
  if (growth === 'temporal') {
    draft.set('boundary_layer.reference_speed', speed);
    draft.carry('bla cdev');
    // The clock starts again, so the layer starts with the growth that it has had.
    const age = makesStart(input) ? 0 : (startFile?.time ?? 0);
    const stretch = 1 + (2 * speed * age * similarity(exponent).displacement ** 2) / ((exponent + 1) * reynolds);
    if (age) draft.set('boundary_layer.displacement_thickness', tidy(stretch ** ((1 - exponent) / 2)));
    if (age && exponent) draft.set('boundary_layer.free_stream_velocity', tidy(stretch ** exponent));
  }
  freeStreamTable(input, draft);
  if (!bla) return;
  const code = valueIn(bla, 'ibc');
  const [top, [exact]] = Object.entries(TOPS).find(([, codes]) => codes.includes(code)) ?? ['asymptotic', []];
  draft.set('boundary_layer.top', top);
  if (code !== exact) draft.omit('top', `The top condition ibc = ${code}: the top is "${top}".`);
};

/** wave.d has the wavenumbers in its second row and the frequency in its third. */
function incomingWaves(input: SimsonInput, draft: CaseDraft): void {
  const [oblique, plane] = ['ampob', 'amp2d'].map((name) => valueIn(input.bla, name));
  const [, [, ky] = [], [frequency] = []] = (oblique || plane ? rowsOf(input, 'wave.d') : undefined) ?? [];
  if (!(frequency > 0)) return;
  const waves = [
    ...(plane ? [{ ky: 0, amplitude: plane }] : []),
    ...(oblique ? [ky, -ky] : []).map((k) => ({ ky: k, amplitude: oblique })),
  ];
  draft.set(
    'fringe.waves',
    waves.map((wave) => ({ frequency, ...wave })),
  );
  for (const name of ['ampob', 'amp2d']) draft.carry(`bla ${name}`);
  draft.omit(
    'wave.d',
    'The waves in the fringe are found anew from the frequency in wave.d. Their amplitudes are now peak velocities.',
  );
}

export const fringe: Step = (input, draft) => {
  const { bls, bla, folder, flowType } = input;
  if (!valueIn(bla, 'spat') && (bla || !isSpatial(flowType))) return;
  const [low, high] = draft.get('grid.x.range') as number[];
  /** SIMSON counts the fringe back from the inflow. */
  const inBox = (x: number, after = low): number => tidy(x <= after ? x + (high - low) : x);
  const [blendStart, blendLength] = [inBox(baseValue(input, 'bstart')), baseValue(input, 'blength')];
  if (bla) {
    const start = inBox(valueIn(bla, 'fstart'));
    const [strength, rise, fall] = ['fmax', 'frise', 'ffall'].map((name) => valueIn(bla, name));
    draft.set('fringe', { start, end: inBox(valueIn(bla, 'fend'), start), strength, rise, fall });
    draft.carry('bla spat');
  } else {
    draft.set('fringe', { start: bls?.values.has('bstart') ? blendStart : tidy(high - (high - low) / 5), strength: 1 });
    draft.omit('fringe', 'There is no bla.i: the fringe has a strength of 1.');
  }
  if (blendLength > 0 && draft.get('boundary_layer.growth') === 'spatial') {
    draft.set('fringe.blend_start', blendStart);
    draft.set('fringe.blend_length', tidy(Math.min(blendLength, high - blendStart)));
  }
  // The initial formulas give way to a saved start, so the fringe gets its own copy.
  const initial = draft.get('initial');
  if (isTable(initial)) draft.set('fringe.toward', { ...initial } as TomlTable);
  const baseFlow = folder.find(bla?.names.get('nambfl')?.replace(/^\.\//, '') ?? '');
  if (baseFlow) {
    draft.set('fringe.base_flow', resolve(baseFlow));
    draft.set('fringe.toward', undefined);
    draft.omit('bla rbfl', 'Of the base flow from a file, only the mean over the span is used.');
  }
  incomingWaves(input, draft);
};
