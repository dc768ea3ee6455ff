/** What a sweep varies, and the members that follow from it. */
import { constantScope } from '../../case/constants';
import { quote, suggest } from '../../formula/suggest';
import { isTable, type KeyPath, type TomlTable, type TomlValue } from '../../schema/keys';
import { formatPath, InputError } from '../../schema/problem';
import { formatValue, parseAssignment, startsWith } from '../../schema/toml';
import { parseResult } from './results';
import { MAX_MEMBERS, numberOf, parseVariations, valueText, type Variation } from './values';

const MAX_KEYS = 64;
export const MAX_RESULTS = 100;

export interface SweepPlan {
  /** The keys of a group go together. Groups multiply, the last fastest. */
  readonly groups: readonly (readonly Variation[])[];
  /** The key that refines the grid or the step, for a convergence study. */
  readonly converge?: string;
  /** None stands for all final values and statistics. */
  readonly results: readonly string[];
  /** Where means in time begin; half way by default. */
  readonly meanFrom?: number;
  /** Of each member. */
  readonly threads: number;
}

export const LINE_KINDS = ['vary', 'with', 'converge', 'table'] as const;

/** An option of the command, or a row of the form: `KEY=VALUES`, or for a table its file. */
export interface SweepLine {
  readonly kind: (typeof LINE_KINDS)[number];
  readonly text: string;
}

export function planOfLines(
  lines: readonly SweepLine[],
  readTable: (path: string) => Variation[],
): Pick<SweepPlan, 'groups' | 'converge'> {
  const groups: Variation[][] = [];
  let converge: string | undefined;
  for (const { kind, text } of lines) {
    const variations = kind === 'table' ? readTable(text) : parseVariations(text);
    if (kind === 'converge' && converge) throw new InputError('A sweep can refine only one thing. Vary the other.');
    if (kind === 'converge') converge = variations[0].key;
    if (kind !== 'with') groups.push([]);
    if (groups.length === 0) throw new InputError(`${quote(text)} goes with the key before it, but there is none.`);
    groups[groups.length - 1].push(...variations);
  }
  return { groups, converge };
}

export const linesOfPlan = ({ groups, converge }: SweepPlan): SweepLine[] =>
  groups.flatMap((group) =>
    group.map(({ key, values }, at) => ({
      kind: at ? 'with' : group.some((other) => other.key === converge) ? 'converge' : 'vary',
      text: `${key}=${values.map(formatValue).join(', ')}`,
    })),
  );

const constantsOf = ({ constants }: TomlTable): TomlTable => (isTable(constants) ? constants : {});

/** A constant must be the case's own: a misspelt one would be added, and change nothing. */
export function keyPath(key: string, base: TomlTable): KeyPath {
  if (!key.trim()) throw new InputError('Name a key or a constant to vary.');
  const given = parseAssignment(`${key}=0`).path;
  const names = Object.keys(constantsOf(base));
  const isConstant = names.includes(key) || !Object.hasOwn(base, given[0]);
  const path = given.length === 1 && isConstant ? ['constants', given[0]] : given;
  if (path[0] === 'constants' && !names.includes(String(path[1]))) {
    const cure = names.length ? suggest(String(path[1]), names) : 'Add it under [constants].';
    throw new InputError(
      `The case has no constant ${quote(String(path[1] ?? ''))}. ${cure} Write other keys in full, as time.step.`,
    );
  }
  return path;
}

export const memberCount = ({ groups }: Pick<SweepPlan, 'groups'>): number =>
  groups.reduce((count, [{ values }]) => count * values.length, 1);

function checkPlan(plan: SweepPlan, paths: readonly KeyPath[]): void {
  const keys = plan.groups.flat().map(({ key }) => key);
  if (keys.length === 0 || keys.length > MAX_KEYS)
    throw new InputError(`Vary from 1 to ${MAX_KEYS} keys or constants.`);
  paths.forEach((path, index) => {
    if (paths.some((other, at) => at !== index && startsWith(path, other)))
      throw new InputError(`${keys[index]} is varied twice. Give all its values in one place.`);
  });
  for (const [first, ...others] of plan.groups) {
    const uneven = others.find(({ values }) => values.length !== first.values.length);
    if (uneven)
      throw new InputError(
        `${first.key} has ${first.values.length} values and ${uneven.key} has ${uneven.values.length}. Keys that go together need as many.`,
      );
  }
  if (memberCount(plan) > MAX_MEMBERS)
    throw new InputError(`The sweep has ${memberCount(plan)} members, more than the limit of ${MAX_MEMBERS}.`);
  if (plan.converge !== undefined && !keys.includes(plan.converge))
    throw new InputError(
      `The sweep does not vary ${quote(plan.converge)}, so it cannot refine it. ${suggest(plan.converge, keys)}`,
    );
  if (plan.results.length > MAX_RESULTS) throw new InputError(`A sweep has at most ${MAX_RESULTS} results.`);
  plan.results.forEach(parseResult);
}

export interface Parameter {
  readonly key: string;
  readonly path: KeyPath;
  readonly group: number;
}

export const namesFile = ({ path }: Parameter): boolean => path[0] !== 'constants' && path.at(-1) === 'path';

export interface Member {
  /** Its directory under runs/. */
  readonly name: string;
  /** Its place in each group. */
  readonly indices: readonly number[];
  /** For each parameter: as given, and as a number where it is one. */
  readonly values: readonly TomlValue[];
  readonly numbers: readonly (number | null)[];
}

export interface Design<M extends Member = Member> {
  readonly parameters: readonly Parameter[];
  readonly members: readonly M[];
}

export function designOf(plan: SweepPlan, base: TomlTable): Design {
  const variations = plan.groups.flatMap((keys, group) => keys.map((variation) => ({ ...variation, group })));
  const parameters = variations.map(({ key, group }) => ({ key, group, path: keyPath(key, base) }));
  checkPlan(
    plan,
    parameters.map(({ path }) => path),
  );
  const places = plan.groups.reduce<number[][]>(
    (outer, [{ values }]) => outer.flatMap((indices) => values.map((_, index) => [...indices, index])),
    [[]],
  );
  const members = places.map((indices, number) => {
    const values = variations.map((variation) => variation.values[indices[variation.group]]);
    const changed = parameters.flatMap(({ path }, at) => (path[0] === 'constants' ? [[path[1], values[at]]] : []));
    const constants = constantScope({ ...constantsOf(base), ...Object.fromEntries(changed) });
    const numbers = values.map((value) => [numberOf(value, constants)].find(Number.isFinite) ?? null);
    return { name: String(number + 1).padStart(4, '0'), indices, values, numbers };
  });
  return { parameters, members };
}

export const overridesOf = ({ parameters }: Design, { values }: Member): string[] =>
  parameters.map(({ path }, at) => `${formatPath(path)}=${formatValue(values[at])}`);

/** Such as "Re = 100, time.scheme = rk4", less the keys of one group. */
export const describeMember = ({ parameters }: Design, { values }: Member, without = -1): string =>
  parameters
    .flatMap(({ key, group }, at) => (group === without ? [] : [`${key} = ${valueText(values[at])}`]))
    .join(', ');

/** The members in sets that differ only within one group: the curves of a plot, or the studies of convergence. */
export function familiesOf<M extends Member>(design: Design<M>, group: number): { label: string; members: M[] }[] {
  const families = new Map<string, { label: string; members: M[] }>();
  for (const member of design.members) {
    const place = member.indices.toSpliced(group, 1).join();
    const family = families.get(place) ?? { label: describeMember(design, member, group), members: [] };
    family.members.push(member);
    families.set(place, family);
  }
  return [...families.values()];
}
