import { type Command, Option } from 'commander';
import type { Mode } from '../../analysis/stability';
import type { ComplexNumber } from '../../numerics/dense/complexNumber';
import { InputError, messageOf } from '../../schema/problem';
import { setOption, wholeNumber } from '../options';
import { formatTable, print, say } from '../terminal';

interface StabilityOptions {
  readonly kx?: string;
  readonly ky?: string;
  readonly omega?: string;
  readonly x?: string;
  readonly count: number;
  readonly set?: string[];
  readonly json?: boolean;
}

function asJson(modes: readonly Mode[], resolved: readonly boolean[]): string {
  const parts = (name: string, { re, im }: ComplexNumber): object => ({ [`${name}_real`]: re, [`${name}_imag`]: im });
  const records = modes.map((mode, index) => ({
    number: index + 1,
    kind: mode.kind,
    fields: mode.fields,
    ...parts('c', mode.phaseSpeed),
    ...parts('omega', mode.omega),
    ...parts('kx', mode.kx),
    ky: mode.ky,
    growth_rate: mode.growthRate,
    resolved: resolved[index],
    points: mode.points,
  }));
  return JSON.stringify(records, undefined, 2);
}

function asTable(modes: readonly Mode[], resolved: readonly boolean[], unknown: 'omega' | 'kx'): string {
  const signed = (text: string): string => (text.startsWith('-') ? text : ` ${text}`);
  const complexText = ({ re, im }: ComplexNumber): string => {
    // Both parts get the same decimals, so that a part which is only round-off reads as 0.
    const size = Math.hypot(re, im) || 1;
    const decimals = Math.max(0, Math.min(20, 7 - Math.floor(Math.log10(size))));
    const [real, imaginary] = [re, im].map((part) => Number(part.toFixed(decimals)));
    return `${signed(real.toFixed(decimals))} ${imaginary < 0 ? '-' : '+'} ${Math.abs(imaginary).toFixed(decimals)}i`;
  };
  return formatTable([
    ['Mode', 'Kind', ' Growth rate', ` ${unknown}`, ' c', ''],
    ...modes.map((mode, index) => [
      String(index + 1),
      mode.kind === 'scalar' || mode.kind === 'coupled' ? `${mode.kind} (${mode.fields.join(', ')})` : mode.kind,
      signed(mode.growthRate.toExponential(6)),
      complexText(mode[unknown]),
      complexText(mode.phaseSpeed),
      resolved[index] ? '' : 'unresolved',
    ]),
  ]);
}

async function stability(given: string, options: StabilityOptions): Promise<void> {
  if ((options.kx ?? options.ky ?? options.omega) === undefined)
    throw new InputError('Give the wave: --kx and --ky for temporal modes, or --omega and --ky for spatial ones.');
  const [
    { atStation, spatialModes, temporalModes },
    { overrideCase, refusal, requireCase },
    { constantScope },
    { evaluate },
    { parseFormula },
    { locate },
    { readCaseSource },
  ] = await Promise.all([
    import('../../analysis/stability'),
    import('../../case/check'),
    import('../../case/constants'),
    import('../../formula/expression'),
    import('../../formula/parse'),
    import('../../schema/toml'),
    import('../../store/caseFiles'),
  ]);
  const source = readCaseSource(given);
  const text = overrideCase(source.text, options.set ?? [], source.name);
  // Only profiles are needed, so the whole grid need not fit this machine.
  const { settings } = requireCase(text, source.name, { sampleFormulas: false });
  const [kx, ky, omega, x] = (['kx', 'ky', 'omega', 'x'] as const).map((name) => {
    try {
      const value = evaluate(parseFormula(options[name] ?? '0', constantScope(Object.fromEntries(settings.constants))));
      if (Number.isFinite(value)) return value;
      throw new Error('The value is not finite.');
    } catch (error) {
      throw new InputError(
        `--${name}: ${messageOf(error)} Give a number, or a formula of pi and the case's constants.`,
      );
    }
  });

  const isSpatial = options.omega !== undefined;
  const local = options.x === undefined ? settings : atStation(settings, x);
  let modes: Mode[];
  try {
    modes = isSpatial
      ? spatialModes(local, omega, ky, options.count)
      : temporalModes(local, kx, ky).slice(0, options.count);
  } catch (error) {
    throw error instanceof InputError && error.problems.length
      ? refusal(source.name, locate(text, error.problems))
      : error;
  }
  const resolved = modes.map((mode) => mode.isResolved());
  print(options.json ? asJson(modes, resolved) : asTable(modes, resolved, isSpatial ? 'kx' : 'omega'));

  const isResampled = modes.length > 0 && modes[0].points !== settings.grid.z?.points;
  if (isResampled) say(`Computed on ${modes[0].points} points in z, the most that this eigenproblem may have.`);
  const unresolved = resolved.filter((isResolved) => !isResolved).length;
  if (unresolved) {
    const cure = isResampled ? '' : ' Raise grid.z.points before you rely on them.';
    say(`Warning: ${modes[0].points} points in z do not resolve ${unresolved} of these modes.${cure}`);
  }
}

export function registerStability(program: Command): void {
  program
    .command('stability')
    .description("list the linear modes of a case's initial profiles, fastest-growing first")
    .argument('<case>', 'a TOML file or a preset, with walls in z')
    .option('--kx <wavenumber>', 'along x, for modes that grow in time (default: 0)')
    .option('--ky <wavenumber>', 'along y (default: 0)')
    .addOption(new Option('--omega <frequency>', 'in place of --kx, for modes that grow along x').conflicts('kx'))
    .option('--x <position>', 'the station of a boundary layer that grows along x (default: the inflow)')
    .option('--count <n>', 'how many modes to list', wholeNumber(1, 1000), 10)
    .addOption(setOption())
    .option('--json', 'print an array of modes')
    .action(stability);
}
