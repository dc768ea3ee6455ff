/** What every field of the form shares: the keys of the case, and the problems that belong to each. */
import { computed, type ComputedRef, inject, type InjectionKey, provide, type Ref } from 'vue';
import { constantScope } from '../../case/constants';
import { caseTree } from '../../case/edits';
import type { Scope } from '../../formula/parse';
import { type KeyPath, member } from '../../schema/keys';
import { formatPath, InputError, type Problem } from '../../schema/problem';
import { type KeyNode, nodeAt } from '../../schema/tree';
import { useCaseEditor } from '../stores/caseEditor';

export interface Finding extends Problem {
  readonly severity: 'error' | 'warning';
}

export interface Form {
  /** While the text is not TOML, the last tree that it gave. */
  readonly tree: ComputedRef<KeyNode>;
  readonly isStale: ComputedRef<boolean>;
  readonly constants: ComputedRef<Scope>;
  findingsAt(node: KeyNode): Finding[];
}

const FORM: InjectionKey<Form> = Symbol('form');

export const fieldId = (path: KeyPath): string => `key:${formatPath(path)}`;

export const statusOf = (findings: readonly Finding[]): Finding['severity'] | undefined =>
  findings.some(({ severity }) => severity === 'error') ? 'error' : findings.at(0)?.severity;

export function provideForm(findings: Ref<readonly Finding[]>): Form {
  const editor = useCaseEditor();
  const parsed = computed(() => {
    try {
      return caseTree(editor.text);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
  const tree = computed<KeyNode>((previous) => parsed.value ?? previous ?? caseTree(''));
  const placed = computed(() => findings.value.map((finding) => ({ finding, node: nodeAt(tree.value, finding.path) })));
  const form: Form = {
    tree,
    isStale: computed(() => !parsed.value),
    constants: computed(() => constantScope(member(tree.value.given, 'constants'))),
    findingsAt: (node) => placed.value.filter((place) => place.node === node).map(({ finding }) => finding),
  };
  provide(FORM, form);
  return form;
}

export const useForm = (): Form => inject(FORM) as Form;
