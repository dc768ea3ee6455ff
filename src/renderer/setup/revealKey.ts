import type { KeyPath } from '../../schema/keys';
import { formatPath } from '../../schema/problem';

const CONTROLS = ':is(input, textarea, button, [tabindex="0"]):not(.entry-name *, .remove)';

/** Scrolls the form to a key, or to the nearest table that holds it, and puts the cursor there. */
export function revealKey(path: KeyPath): void {
  const field = document.querySelector(`[data-key="${CSS.escape(formatPath(path))}"]`);
  if (!field) return path.length ? revealKey(path.slice(0, -1)) : undefined;
  field.scrollIntoView({ block: 'nearest' });
  const control = field.querySelector<HTMLElement>(CONTROLS) ?? field.querySelector<HTMLElement>('button');
  control?.focus();
  if (control instanceof HTMLInputElement) control.select();
}
