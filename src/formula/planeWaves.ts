/** Formulas that are a linear function of x, y and z plus plane waves, whose Gaussian means are known exactly. */
import { add, constant, divide, type Expression, fold, isZero, multiply, negate, subtract } from './expression';

/** amplitude cos(phase). The amplitude is uniform and the phase linear in space; both may vary with t. */
export interface Wave {
  readonly amplitude: Expression;
  readonly phase: Expression;
}

export interface PlaneWaves {
  readonly linear: Expression;
  /** Whether the linear part is the same everywhere. */
  readonly isLevel: boolean;
  readonly waves: readonly Wave[];
}

const MOST_WAVES = 48;
const isUniform = ({ isLevel, waves }: PlaneWaves): boolean => isLevel && waves.length === 0;

const mapped = (sum: PlaneWaves, change: (part: Expression) => Expression): PlaneWaves => ({
  ...sum,
  linear: change(sum.linear),
  waves: sum.waves.map((wave) => ({ ...wave, amplitude: change(wave.amplitude) })),
});

const joined = (a: PlaneWaves, b: PlaneWaves): PlaneWaves => ({
  linear: add(a.linear, b.linear),
  isLevel: a.isLevel && b.isLevel,
  waves: [...a.waves, ...b.waves],
});

function product(a: PlaneWaves, b: PlaneWaves): PlaneWaves | undefined {
  if (isUniform(b)) return mapped(a, (part) => multiply(part, b.linear));
  if (isUniform(a)) return product(b, a);
  if (!a.isLevel || !b.isLevel) return undefined;
  const beats = a.waves.flatMap((first) =>
    b.waves.flatMap((second) =>
      [add, subtract].map((combine) => ({
        amplitude: multiply(0.5, first.amplitude, second.amplitude),
        phase: combine(first.phase, second.phase),
      })),
    ),
  );
  const [ofA, ofB] = [mapped(a, (part) => multiply(part, b.linear)), mapped(b, (part) => multiply(part, a.linear))];
  return { ...ofA, waves: [...ofA.waves, ...ofB.waves, ...beats].filter(({ amplitude }) => !isZero(amplitude)) };
}

function combined(kind: string, [a, b]: PlaneWaves[]): PlaneWaves | undefined {
  if (kind === 'negate') return mapped(a, negate);
  if (kind === 'add') return joined(a, b);
  if (kind === 'subtract') return joined(a, mapped(b, negate));
  if (kind === 'multiply') return product(a, b);
  if (kind === 'divide' && isUniform(b)) return mapped(a, (part) => divide(part, b.linear));
  if ((kind !== 'sin' && kind !== 'cos') || a.waves.length) return undefined;
  const phase = subtract(a.linear, kind === 'sin' ? Math.PI / 2 : 0);
  return { linear: constant(0), isLevel: true, waves: [{ amplitude: constant(1), phase }] };
}

/** Nothing, if the formula is of another kind or has too many waves. */
export const planeWavesOf = (expression: Expression): PlaneWaves | undefined =>
  fold<PlaneWaves | undefined>(
    (leaf) => ({ linear: leaf, isLevel: leaf.kind === 'constant' || leaf.name === 't', waves: [] }),
    (node, operands) => {
      if (!operands.every((operand) => !!operand)) return undefined;
      if (operands.every(isUniform)) return { linear: node, isLevel: true, waves: [] };
      const sum = combined(node.kind, operands);
      return sum && sum.waves.length <= MOST_WAVES ? sum : undefined;
    },
  )(expression);
