/** Labels that a figure gets when the user has written none. In a label, LaTeX stands between dollar signs. */
import type { ColumnInfo } from '../analysis/curves/columns';

const GREEK = /^(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega)$/;
const SYMBOLS = new Map([
  ['time', 't'],
  ['dt', '\\Delta t'],
  ['kinetic_energy', 'E'],
  ['dissipation', '\\varepsilon'],
  ['re_tau', '\\mathit{Re}_\\tau'],
  ['friction_velocity', 'u_\\tau'],
  ['bulk_velocity', 'U_b'],
  ['speed', '|\\boldsymbol{u}|'],
  ['vorticity', '|\\boldsymbol{\\omega}|'],
]);

export const panelLetter = (index: number): string => String.fromCharCode(0x61 + index);

/** A name or a title that is to be drawn as it is. */
export const literalLabel = (text: string): string => text.replaceAll('$', '\\$');

/** z_plus gives $z^+$, kx gives $k_x$ and uv gives $\overline{u'v'}$. A name that is a word has no symbol. */
export function symbolFor(name: string): string | undefined {
  if (SYMBOLS.has(name)) return `$${SYMBOLS.get(name)}$`;
  const spelt = name.replace(/^vorticity_/, 'omega_').replace(/^(k|lambda)([xyz2])(?=_|$)/, '$1_$2');
  const [, base = '', index, plus] = /^([a-z]+)(?:_(?!plus$)([a-z\d]{1,4}))?(_plus)?$/i.exec(spelt) ?? [];
  const letter = (word: string): string | undefined =>
    GREEK.test(word) ? `\\${word}` : word.length === 1 ? word : undefined;
  const symbol = /^[uvw]{2}$/.test(base) ? `\\overline{${base[0]}'${base[1]}'}` : letter(base);
  if (symbol && index === 'mean') return `$\\overline{${symbol}}${plus ? '^+' : ''}$`;
  const subscript = index ? `_{${letter(index) ?? `\\mathrm{${index}}`}}` : '';
  return symbol && `$${symbol}${subscript}${plus ? '^+' : ''}$`;
}

/** A row of a 2-D variable, and a table's nameless column, are known by their descriptions. */
export function columnLabel({ name, description }: Pick<ColumnInfo, 'name' | 'description'>): string {
  if (/^[a-z]\([a-z]\)$/i.test(description)) return `$${description}$`;
  return (/_\d+$/.test(name) ? undefined : symbolFor(name)) ?? literalLabel(description);
}

const SIGNS = new Map(
  Object.entries({
    ...{ alpha: 'α', beta: 'β', gamma: 'γ', delta: 'δ', Delta: 'Δ', epsilon: 'ε', varepsilon: 'ε', eta: 'η' },
    ...{ theta: 'θ', kappa: 'κ', lambda: 'λ', mu: 'μ', nu: 'ν', pi: 'π', rho: 'ρ', sigma: 'σ', tau: 'τ', phi: 'φ' },
    ...{ psi: 'ψ', omega: 'ω', Omega: 'Ω', langle: '⟨', rangle: '⟩', times: '×', partial: '∂', sqrt: '√' },
  }),
);

/** A label for the screen, where LaTeX is not typeset: its usual signs as characters, and no markup. */
export function plainLabel(label: string): string {
  const plain = (tex: string): string =>
    tex
      .replace(/\\overline\{([^{}]*)\}/g, '⟨$1⟩')
      .replace(/\\frac\{([^{}]*)\}\{([^{}]*)\}/g, '($1/$2)')
      .replace(/\\[,;:! ]/g, ' ')
      .replace(/\\(overline|mathrm|mathit|mathbf|mathcal|boldsymbol|text|left|right)\b/g, '')
      .replace(/\\([a-z]+)/gi, (_, name: string) => SIGNS.get(name) ?? name)
      .replace(/\^(?:\{([-+\d]+)\}|([+\d]))/g, (_, several?: string, one?: string) =>
        [...(several ?? one ?? '')].map((sign) => '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻'['0123456789+-'.indexOf(sign)]).join(''),
      )
      .replace(/[{}]/g, '');
  return labelParts(label)
    .map((part, index) => (index % 2 ? plain(part) : part))
    .join('');
}

/** Text and LaTeX by turns. A dollar sign that is escaped, or has no partner, is text. */
export const labelParts = (label: string): string[] =>
  label.split(/(?<!\\)\$((?:\\.|[^$\\])+)\$/s).map((part, index) => (index % 2 ? part : part.replaceAll('\\$', '$')));
