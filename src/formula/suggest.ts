import { closest, distance } from 'fastest-levenshtein';

/** The choice that a misspelt word was probably meant to be. */
export function likelyMeaning(word: string, choices: readonly string[]): string | undefined {
  if (choices.length === 0) return undefined;
  const typed = word.slice(0, 64).toLowerCase();
  const lowered = choices.map((choice) => choice.toLowerCase());
  const nearest = closest(typed, lowered);
  const isNear = distance(typed, nearest) <= Math.min(typed.length - 1, Math.max(2, nearest.length / 3));
  const meant = isNear ? nearest : lowered.find((choice) => typed.length > 2 && choice.includes(typed));
  return meant && choices[lowered.indexOf(meant)];
}

/** A sentence that names the likely meaning of a misspelt word, or else lists the choices. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return 'None is allowed here.';
  const meant = likelyMeaning(word, choices);
  return meant ? `Did you mean "${meant}"?` : `Use one of: ${choices.join(', ')}.`;
}

/** A user's text for a message: quoted, on one line and of bounded length. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
