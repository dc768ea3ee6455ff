import { add, apply, divide, type Expression, multiply, subtract, type Value } from './expression';

/**
 * S(s) = 1/(1 + exp(1/(s - 1) + 1/s)) rises from 0 at s = 0 to 1 at s = 1, and has every derivative (Lundbladh et al. 1999).
 * It is written with tanh, which cannot overflow, and is exactly 0 or 1 within 0.01 of the ends.
 */
export function smoothStep(argument: Value): Expression {
  const s = apply('min', apply('max', argument, 0.01), 0.99);
  return subtract(0.5, multiply(0.5, apply('tanh', add(divide(0.5, subtract(s, 1)), divide(0.5, s)))));
}
