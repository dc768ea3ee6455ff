/** One analysis of a saved run, from its typed options to its result. Nothing here writes to the run. */
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Dataset, isCoordinate, valuesOf } from '../analysis/dataset';
import { recogniseAxis } from '../analysis/fieldGrid';
import { arrayFourier, type Transform } from '../analysis/tools/arrayFourier';
import { type AnalysisName, isTransform, type OptionsOf, type TRANSFORMS } from '../analysis/tools/catalogue';
import { difference } from '../analysis/tools/difference';
import { frequencySpectra } from '../analysis/tools/frequencies';
import { badOption, chooseTimes, readOptions, type Typed } from '../analysis/tools/options';
import { Region } from '../analysis/tools/region';
import { STATISTICS } from '../analysis/tools/statistics';
import { type Frames, Progress } from '../analysis/tools/stream';
import { cropping, type FieldMap, filtering, mapSnapshot, remeshing } from '../analysis/tools/transforms';
import type { AxisName } from '../case/axes';
import { constantScope } from '../case/constants';
import { suggest } from '../formula/suggest';
import { VERSION } from '../kernels/installation';
import { type Kernels, loadKernels } from '../kernels/kernels';
import { isTable, member } from '../schema/keys';
import { InputError } from '../schema/problem';
import { formatValue } from '../schema/toml';
import { PARTIAL_PREFIX } from '../store/files';
import { openFrames } from '../store/frames';
import { openRun } from '../store/openRun';
import { readRecord } from '../store/records';
import { isCsvName, isNetcdfName, requirePlace, writeResult } from '../store/resultFiles';
import { CASE_FILE, seriesFile } from '../store/runDirectory';
import type { SavedRun } from '../store/savedRun';
import { caseTable } from '../store/snapshot';

const RESULT_FORMAT = 1;

export interface AnalysisListener {
  onProgress?(fraction: number): void;
  onWarning?(message: string): void;
}

export class Analysis {
  private kernels?: Kernels;

  constructor(
    private readonly name: AnalysisName,
    private readonly run: SavedRun,
    private readonly typed: Typed,
    private readonly listener: AnalysisListener = {},
  ) {
    this.options(name);
  }

  private options<Name extends AnalysisName>(name: Name): OptionsOf<Name> {
    return readOptions(name, this.typed, constantScope(member(caseTable(this.run), 'constants')));
  }

  private frames(run = this.run): Promise<Frames> {
    return openFrames(run, (message) => this.listener.onWarning?.(message));
  }

  private async transform(): Promise<Transform> {
    return arrayFourier((this.kernels ??= await loadKernels({ threads: 1 })));
  }

  private stamped({ attributes, variables }: Dataset): Dataset {
    const origin = { analysis: this.name, run: this.run.path, options: JSON.stringify(this.typed) };
    return { attributes: { format: RESULT_FORMAT, source: `Whorl ${VERSION}`, ...origin, ...attributes }, variables };
  }

  private async frequencies(options: OptionsOf<'frequencies'>): Promise<Dataset> {
    const source = options.record
      ? await readRecord(this.run, { ...options, fields: options.columns }, 'columns')
      : await this.history(options);
    const axes = source.variables.filter((variable) => isCoordinate(variable) && variable.name !== 'time');
    const region = new Region(
      axes.map(({ name, values, attributes }) => recogniseAxis(name as AxisName, values, attributes?.basis)),
    );
    const signals = source.variables
      .filter((variable) => !isCoordinate(variable) && variable.dimensions.length > axes.length)
      .map(({ name, values }) => ({ name: name.replace(/[:/]/g, '_'), label: name, values }));
    const times = valuesOf(source, 'time');
    return {
      attributes: {
        ...source.attributes,
        samples: times.length,
        time_start: times[0],
        time_end: times[times.length - 1],
      },
      variables: [...region.coordinates, ...frequencySpectra(times, signals, region, options, await this.transform())],
    };
  }

  private async history(options: OptionsOf<'frequencies'>): Promise<Dataset> {
    const { columns } = await this.run.history();
    const names = columns.map(({ name }) => name);
    const wanted = options.columns ?? names.filter((name) => name.includes(':'));
    if (wanted.length === 0)
      throw badOption('columns', `The run has no probes. Name columns of its history: ${names.join(', ')}.`);
    const read = (name: string): Float64Array => {
      if (names.includes(name)) return columns[names.indexOf(name)].values;
      throw badOption('columns', `The history has no ${name}. ${suggest(name, names)}`);
    };
    const rows = chooseTimes(read('time'), options);
    const variables = [...new Set(['time', ...wanted])].map((name) => ({
      name,
      dimensions: ['time'],
      values: read(name).subarray(rows[0], rows[rows.length - 1] + 1),
    }));
    if (!variables[0].values.every((time, i, all) => i === 0 || time > all[i - 1]))
      throw new InputError(
        `The times in the history of ${this.run.path} do not rise. Choose an interval in which they do.`,
      );
    return { attributes: {}, variables };
  }

  /** The chosen snapshots, or only the last of them, each made into a new one. */
  private async *mapped(name: (typeof TRANSFORMS)[number], onlyLast: boolean): AsyncIterable<Dataset> {
    const [frames, options] = [await this.frames(), this.options(name)];
    let map: FieldMap;
    if (name === 'filter') map = filtering(frames, this.options(name), await this.transform());
    else map = name === 'crop' ? cropping(frames, this.options(name)) : remeshing(frames, this.options(name));
    const indices = chooseTimes(frames.times, options).slice(onlyLast ? -1 : 0);
    const progress = new Progress(indices.length, this.listener.onProgress);
    for (const index of indices) yield mapSnapshot(frames, index, map, progress, options.fields);
  }

  private async compute(): Promise<Dataset> {
    const [{ name }, report] = [this, this.listener.onProgress];
    if (name === 'records') return readRecord(this.run, this.options(name));
    if (name === 'frequencies') return this.frequencies(this.options(name));
    if (name === 'difference') {
      const options = this.options(name);
      return difference(await this.frames(), await this.frames(await openRun(options.other)), options, report);
    }
    if (isTransform(name)) return (await this.mapped(name, true)[Symbol.asyncIterator]().next()).value;
    const job = {
      frames: await this.frames(),
      transform: await this.transform(),
      report,
      warn: this.listener.onWarning,
    };
    return STATISTICS[name](job, this.options(name) as never);
  }

  async result(): Promise<Dataset> {
    return this.stamped(await this.compute().finally(() => this.kernels?.close()));
  }

  /** A run of the new snapshots, to look at and analyse. Its case has no grid, so nothing can be resumed over them. */
  private async writeRun(name: (typeof TRANSFORMS)[number], out: string): Promise<void> {
    const partial = join(dirname(out), `${PARTIAL_PREFIX}${process.pid}-${basename(out)}`);
    const table = caseTable(this.run);
    const viscosity = member(member(table, 'fluid'), 'viscosity');
    const kept = {
      title: `${name} of ${basename(this.run.path)}`,
      constants: member(table, 'constants'),
      fluid: viscosity && { viscosity },
    };
    try {
      mkdirSync(join(partial, 'fields'), { recursive: true });
      const lines = Object.entries(kept).flatMap(([key, value]) =>
        typeof value === 'string' || isTable(value) ? `${key} = ${formatValue(value)}\n` : [],
      );
      writeFileSync(join(partial, CASE_FILE), lines.join(''));
      let index = 0;
      for await (const snapshot of this.mapped(name, false))
        await writeResult(join(partial, seriesFile('fields', index++)), this.stamped(snapshot));
      renameSync(partial, out);
    } finally {
      rmSync(partial, { recursive: true, force: true });
      this.kernels?.close();
    }
  }

  /** Resolves to the files written. */
  async write(out: string): Promise<string[]> {
    const { name } = this;
    const isFile = isNetcdfName(out) || isCsvName(out);
    if (!isFile && !isTransform(name)) throw new InputError(`--out ${out}: end the name with .nc or .csv.`);
    await requirePlace(out, [
      this.run.path,
      ...(name === 'difference' ? [(await openRun(this.options(name).other)).path] : []),
    ]);
    if (isFile || !isTransform(name)) return writeResult(out, await this.result());
    await this.writeRun(name, out);
    return [out];
  }
}
