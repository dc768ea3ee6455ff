/** What the steps of a conversion share. */
import { type AxisName, lengthOf } from '../../../case/axes';
import type { ConversionStep } from '../caseDraft';
import { type InputAxis, readAxis } from './gridInput';
import { Ini } from './ini';

const MAX_SCALARS = 64;

export interface TlabInput {
  readonly ini: Ini;
  /** Ours. */
  readonly axes: Readonly<Record<AxisName, InputAxis>>;
  readonly height: number;
  readonly reynolds: number;
  /** Of each scalar, which is named s1, s2 and so on. */
  readonly schmidt: readonly number[];
}

export type Step = ConversionStep<TlabInput>;

export function readInput(path: string): TlabInput {
  const ini = new Ini(path);
  const reynolds =
    ini.entry('Parameters', 'Reynolds')?.positive() ??
    1 / (ini.entry('Parameters', 'Viscosity') ?? ini.required('Parameters', 'Reynolds')).positive();
  const numbers = ini.entry('Parameters', 'Schmidt');
  const schmidt = numbers?.numbers() ?? [1];
  if (numbers && (schmidt.length > MAX_SCALARS || schmidt.some((value) => value <= 0)))
    throw numbers.fault(`must be at most ${MAX_SCALARS} numbers above 0`);
  const hasScalars = ini.isYes('Main', 'CalculateScalar', ini.isYes('Main', 'CalculateScalares', true));
  const axes = { x: readAxis(ini, 'x'), z: readAxis(ini, 'y'), y: readAxis(ini, 'z') };
  return { ini, axes, height: lengthOf(axes.z), reynolds, schmidt: hasScalars ? schmidt : [] };
}

/** The angle of the geostrophic wind from x toward our y, in radians, and its speed; if the flow is an Ekman layer. */
export function geostrophicWind(ini: Ini): { angle: number; speed: number } | undefined {
  if (ini.word('Rotation', 'Type', ini.word('Main', 'TermCoriolis')) !== 'normalized') return undefined;
  const [angle = 0, speed = 1] = ini.numbers('Rotation', 'Parameters');
  return { angle, speed: speed || 1 };
}
