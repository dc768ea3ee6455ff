/** Runs the published and exact cases now, and compares. */
import { suggest } from '../formula/suggest';
import { type KernelOptions, loadKernels } from '../kernels/kernels';
import { InputError, messageOf } from '../schema/problem';
import { readPreset } from '../store/caseFiles';
import { basisChecks } from './bases';
import { boxChecks } from './box';
import type { Check, Comparison, Laboratory } from './check';
import { chungPullinChecks } from './chungPullin';
import { closureChecks } from './closures';
import { ferranteChecks } from './ferrante';
import { filterChecks } from './filters';
import { gargChecks } from './garg';
import { huguesChecks } from './hugues';
import { laminarChecks } from './laminarLayer';
import { langmuirChecks } from './langmuir';
import { largeEddyChecks } from './largeEddies';
import { stabilityChecks } from './layerStability';
import { lundbladhChecks } from './lundbladh';
import { moelekerChecks } from './moeleker';
import { mixingChecks } from './moelekerMixing';
import { particleChecks } from './particles';
import { sabetghadamChecks } from './sabetghadam';
import { schlatterChecks } from './schlatter';
import { simensChecks } from './simens';
import { macaraegChecks } from './macaraeg';
import { subtractionChecks } from './polynomialSubtraction';
import { slinnRileyChecks } from './slinnRiley';
import { tlabPhysicsChecks } from './tlabPhysics';
import { Trial } from './trial';
import { turbulentChannelChecks } from './turbulentChannel';
import { twoPhaseChecks } from './twoPhases';
import { wengleChecks } from './wengle';
import { wintersChecks } from './winters';

const CHECKS: readonly Check[] = [
  ...boxChecks,
  ...wintersChecks,
  ...laminarChecks,
  ...stabilityChecks,
  ...turbulentChannelChecks,
  ...basisChecks,
  ...gargChecks,
  ...slinnRileyChecks,
  ...langmuirChecks,
  ...tlabPhysicsChecks,
  ...filterChecks,
  ...lundbladhChecks,
  ...schlatterChecks,
  ...particleChecks,
  ...huguesChecks,
  ...subtractionChecks,
  ...wengleChecks,
  ...macaraegChecks,
  ...chungPullinChecks,
  ...closureChecks,
  ...largeEddyChecks,
  ...twoPhaseChecks,
  ...sabetghadamChecks,
  ...moelekerChecks,
  ...mixingChecks,
  ...simensChecks,
  ...ferranteChecks,
];
const PROGRESS_MILLISECONDS = 30_000;

export interface Result extends Comparison, Pick<Check, 'paper' | 'source'> {
  readonly passed: boolean;
  /** Of the whole check, which its comparisons share. */
  readonly seconds: number;
}

export interface ValidationOptions extends KernelOptions {
  readonly paper?: string;
  readonly long?: boolean;
  /** Only the checks whose names hold this. */
  readonly only?: string;
}

function selectChecks({ paper, long, only = '' }: ValidationOptions): Check[] {
  const papers = [...new Set(CHECKS.map((check) => check.paper))].sort();
  if (paper !== undefined && !papers.includes(paper))
    throw new InputError(`There are no cases for the paper ${paper}. ${suggest(paper, papers)}`);
  const selected = CHECKS.filter(
    (check) =>
      (paper ?? check.paper) === check.paper &&
      (long || !check.long) &&
      check.name.toLowerCase().includes(only.toLowerCase()),
  );
  if (selected.length === 0) throw new InputError(`No case has "${only}" in its name. The slow ones need --long.`);
  return selected;
}

export async function* validate(options: ValidationOptions, say: (message: string) => void): AsyncIterable<Result> {
  for (const check of selectChecks(options)) {
    const kernels = await loadKernels(options);
    const began = performance.now();
    let lastWord = began;
    const laboratory: Laboratory = {
      trial: (text, ...overrides) => new Trial(kernels, text, overrides),
      preset: (name, ...overrides) => new Trial(kernels, readPreset(name).text, overrides),
      progress({ time, settings }) {
        if (performance.now() - lastWord < PROGRESS_MILLISECONDS) return;
        lastWord = performance.now();
        say(`${check.name}: t = ${time.toPrecision(4)} of ${settings.time.end}`);
      },
    };
    let comparisons: Comparison[];
    try {
      comparisons = check.run(laboratory);
    } catch (error) {
      comparisons = [{ name: messageOf(error), measured: NaN, expected: 0, tolerance: 0 }];
    } finally {
      kernels.close();
    }
    const seconds = Math.round(performance.now() - began) / 1000;
    for (const { name, measured, expected, tolerance } of comparisons) {
      const passed = Math.abs(measured - expected) <= tolerance;
      yield {
        paper: check.paper,
        name: `${check.name}: ${name}`,
        measured,
        expected,
        tolerance,
        source: check.source,
        passed,
        seconds,
      };
    }
  }
}
