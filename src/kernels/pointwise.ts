/** Compiles expressions for the pointwise kernel: shared subexpressions once, products fused into sums. */
import { type Expression, fold, lift, type Value, variable } from '../formula/expression';
import { type Pass, roundUp, View } from './pass';

/** Numbered as in native/kernels/pointwise.h and functions.h. */
const VECTOR_OPERATIONS = [
  ...[
    'copy',
    'add',
    'subtract',
    'multiply',
    'divide',
    'negate',
    'abs',
    'sqrt',
    'exp',
    'min',
    'max',
    'less',
    'lessOrEqual',
    'equal',
  ],
  ...[
    'select',
    'productPlus',
    'productMinus',
    'minusProduct',
    'productsSum',
    'productsDifference',
    'plusAbsProduct',
    'sum',
    'maximum',
  ],
];
const LIBRARY_FUNCTIONS = [
  ...[
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'sinh',
    'cosh',
    'tanh',
    'asinh',
    'acosh',
    'atanh',
    'log',
    'cbrt',
    'floor',
  ],
  ...['erf', 'erfc', 'atan2', 'power'],
];
const OPERATIONS = [...VECTOR_OPERATIONS, ...LIBRARY_FUNCTIONS];
const MAX_SLOTS = 1024;
/** Doubles in a register: long enough to pay for the dispatch, short enough for two dozen to stay in the cache. */
const CHUNK = 192;

/** How data extend along a program: a value for each element, one for all, or one or two vectors over and over. */
export type Extent = 'each' | 'one' | 'lanes' | 'lane pairs';

interface Input {
  readonly view: View;
  readonly extent: Extent;
}
const inputs = new WeakMap<Expression, Input>();

/** Data in memory, as a variable of an expression. */
export function read(view: View, extent: Extent = 'each'): Expression {
  const leaf = variable('data');
  inputs.set(leaf, { view, extent });
  return leaf;
}

/**
 * Stores a value; or folds its even and odd vectors into the two at the target, which must be set beforehand. All values are
 * those before any store, provided that a target and an input are either the same view or apart.
 */
export type Assignment = readonly [target: View, value: Value, fold?: 'sum' | 'maximum'];

interface Node {
  readonly id: number;
  operation: string;
  operands: Node[];
  uses: number;
  input?: Input;
  constant?: number;
}

/** The graph of distinct operations, with a root for each value. */
function graphOf(values: readonly Value[]): Node[] {
  const known = new Map<string, Node>();
  const seen: Input[] = [];
  const intern = (key: string, parts: Omit<Node, 'id' | 'uses'>): Node => {
    if (!known.has(key)) {
      known.set(key, { ...parts, id: known.size, uses: 0 });
      for (const operand of parts.operands) operand.uses++;
    }
    return known.get(key) as Node;
  };
  const visit = fold<Node>(
    (leaf) => {
      if (leaf.kind === 'constant')
        return intern(`${leaf.value}`, { operation: 'leaf', operands: [], constant: leaf.value });
      const input = inputs.get(leaf);
      if (!input) throw new Error(`The variable ${leaf.name} is not bound to data`);
      const index = seen.findIndex(({ view, extent }) => extent === input.extent && view.equals(input.view));
      return intern(`input ${index < 0 ? seen.push(input) - 1 : index}`, { operation: 'leaf', operands: [], input });
    },
    ({ kind }, operands) => intern(`${kind} ${operands.map(({ id }) => id)}`, { operation: kind, operands }),
  );
  const roots = values.map((value) => visit(lift(value)));
  for (const root of roots) root.uses++;
  for (const node of known.values()) fuse(node);
  return roots;
}

/** Every operation stores its result, and stores are what limit the kernel; so a sum takes in its products. */
function fuse(node: Node): void {
  const isSum = node.operation === 'add';
  if (!isSum && node.operation !== 'subtract') return;
  const own = (operand: Node, operation: string): Node[] | undefined =>
    operand.operation === operation && operand.uses === 1 ? operand.operands : undefined;
  const [a, b] = node.operands;
  const [left, right] = [own(a, 'multiply'), own(b, 'multiply')];
  const magnitude = isSum && right && own(right[0], 'abs');
  const become = (operation: string, operands: Node[]): void => void Object.assign(node, { operation, operands });
  if (right && magnitude) become('plusAbsProduct', [magnitude[0], right[1], a]);
  else if (left && right) become(isSum ? 'productsSum' : 'productsDifference', [...left, ...right]);
  else if (left) become(isSum ? 'productPlus' : 'productMinus', [...left, b]);
  else if (right) become(isSum ? 'productPlus' : 'minusProduct', [...right, a]);
}

/** The operations in the order of running. Each assignment is a last operation on its root. */
function schedule(assignments: readonly Assignment[]): { steps: Node[]; targets: Map<Node, View> } {
  const roots = graphOf(assignments.map(([, value]) => value));
  const ordered = new Set<Node>();
  const visit = (node: Node): void => {
    if (ordered.has(node) || node.operation === 'leaf') return;
    node.operands.forEach(visit);
    ordered.add(node);
  };
  roots.forEach(visit);
  const steps = [...ordered];
  const reads = (node: Node, view: View): boolean => node.input?.view.equals(view) ?? false;
  const targets = new Map<Node, View>();
  const closing = (operation: string, operand: Node): Node => ({ id: -1, operation, operands: [operand], uses: 0 });
  const last: Node[] = [];
  assignments.forEach(([target, , reduction], i) => {
    let root = roots[i];
    // A result goes straight to its target unless the old content is still to be read.
    const isFree = !steps
      .slice(steps.indexOf(root) + 1)
      .some(({ operands }) => operands.some((operand) => reads(operand, target)));
    if (
      !reduction &&
      ordered.has(root) &&
      !targets.has(root) &&
      isFree &&
      !roots.some((other) => reads(other, target))
    ) {
      targets.set(root, target);
      return;
    }
    if (assignments.some(([other]) => reads(root, other))) steps.push((root = closing('copy', root)));
    const step = closing(reduction ?? 'copy', root);
    targets.set(step, target);
    // Folding at once frees the register.
    if (reduction && ordered.has(root)) steps.splice(steps.indexOf(root) + 1, 0, step);
    else last.push(step);
  });
  return { steps: [...steps, ...last], targets };
}

/** Evaluates the assignments over `length` doubles, a whole number of vectors. */
export function pointwise(pass: Pass, length: number, assignments: readonly Assignment[]): void {
  const { lanes } = pass;
  if (length % lanes || length <= 0) throw new RangeError(`${length} is not a whole number of vectors`);
  const { steps, targets } = schedule(assignments);
  const leaves = [...new Set(steps.flatMap(({ operands }) => operands))].filter(
    ({ operation }) => operation === 'leaf',
  );
  const isFold = ({ operation }: Node): boolean => operation === 'sum' || operation === 'maximum';
  const streams = [
    ...leaves.filter(({ input }) => input?.extent === 'each'),
    ...steps.filter((step) => targets.has(step) && !isFold(step)),
  ];
  const totals = steps.filter(isFold);
  const patterns = leaves.filter(({ input }) => input?.extent !== 'each');
  const slots = new Map([...streams, ...totals, ...patterns].map((node, slot) => [node, slot]));

  const fixed = slots.size;
  const lastUse = new Map(steps.flatMap(({ operands }, i) => operands.map((operand) => [operand, i] as const)));
  const free: number[] = [];
  let registers = 0;
  const program = steps.map((step, i) => {
    const operands = step.operands.map((operand) => slots.get(operand) as number);
    for (const operand of new Set(step.operands)) {
      const slot = slots.get(operand) as number;
      if (slot >= fixed && lastUse.get(operand) === i) free.push(slot);
    }
    if (!slots.has(step)) slots.set(step, free.pop() ?? fixed + registers++);
    return [
      OPERATIONS.indexOf(step.operation),
      slots.get(step) as number,
      ...[0, 1, 2, 3].map((j) => operands[j] ?? operands[0]),
    ];
  });
  if (fixed + registers > MAX_SLOTS)
    throw new RangeError(`The formulas have more than ${MAX_SLOTS} distinct numbers and arrays`);

  const chunk = roundUp(length / Math.ceil(length / CHUNK), 2 * lanes);
  const periods = { each: 0, one: 1, lanes, 'lane pairs': 2 * lanes };
  pass.scope(() =>
    pass.emit('pointwise', (steps.length * length) / lanes, () => {
      pass.integers(length, chunk, streams.length, totals.length, patterns.length, registers);
      for (const node of streams) pass.address(node.input?.view ?? (targets.get(node) as View), length);
      for (const node of totals) pass.address(targets.get(node) as View, 2 * lanes);
      const space = (patterns.length + registers) * chunk;
      pass.address(pass.scratch(space), space);
      const numbers = patterns.map(({ constant }) => constant ?? 0);
      const table = pass.constants(`numbers ${numbers}`, () => numbers);
      patterns.forEach(({ input }, i) => {
        const period = periods[input?.extent ?? 'one'];
        pass.integers(period);
        pass.address(input?.view ?? table.at(i), period);
      });
      pass.integers(program.length);
      for (const operation of program) pass.integers(...operation);
    }),
  );
}

/** A number that can change between runs of a pass. */
export class Parameter {
  readonly expression: Expression;
  private readonly cell: Float64Array;

  constructor(kernels: Pass['kernels']) {
    this.cell = kernels.allocate(1);
    this.expression = read(new View(this.cell), 'one');
  }

  set(value: number): void {
    this.cell[0] = value;
  }
}
