// Shorthand for the records. The letters are those of `Scalars`.
import { brief } from '../wording.js';
import type { Claim, Coefficients, Hypotheses, Parameters, Scalars, SpanMethod } from './types.js';

type Optional = 'kind' | 'notes' | 'parameters' | 'defaults';
export type Description = Omit<SpanMethod, Optional | 'coefficients'> &
  Partial<Pick<SpanMethod, Optional>>;

export const CITATIONS = {
  mustafaKhatab: 'Mustafa and Khatab 2025, doi:10.29020/nybg.ejpam.v18i3.6377',
  ahmedShareef: 'Ahmed and Shareef 2025, doi:10.31185/wjcms.358',
  alNaemi: 'Al-Naemi 2022, doi:10.29020/nybg.ejpam.v15i4.4538',
  wais: 'Wais, Abbo and Saleh 2021, J. Multidiscip. Model. Optim. 4(2)',
  shakirTaha: 'Shakir and Taha 2026, TWMS J. Appl. Eng. Math. 16(3)',
} as const;

export const WEAK_WOLFE = { lineSearch: 'weak-wolfe' } as const;

export function spanMethod(
  description: Description,
  coefficients: SpanMethod['coefficients'],
): SpanMethod {
  return {
    kind: 'minimization',
    notes: [],
    parameters: [],
    defaults: {},
    ...description,
    coefficients,
  };
}

/** d⁺ = −g + βd */
export function betaMethod(
  description: Description,
  beta: (s: Scalars, p: Parameters) => number,
): SpanMethod {
  return spanMethod({ ...description, tex: `\\beta = ${description.tex}` }, (s, p, out) =>
    set(out, -1, beta(s, p), 0),
  );
}

export function set(out: Coefficients, g: number, d: number, y: number): void {
  out.g = g;
  out.d = d;
  out.y = y;
}

/** −g + ((g·y) d − (g·d) y)/D, for which g·d⁺ = −‖g‖² whatever D is. */
export function threeTerm(s: Scalars, denominator: number, out: Coefficients): void {
  set(out, -1, s.gy / denominator, -s.gd / denominator);
}

export function threeTermTex(denominator: string): string {
  return String.raw`d^+ = -g + \frac{(g\cdot y)\,d - (g\cdot d)\,y}{${denominator}}`;
}

export const ANY_SEARCH: Hypotheses = { text: 'any line search' };
export const WOLFE: Hypotheses = {
  lineSearches: ['strong-wolfe', 'weak-wolfe', 'approximate-wolfe', 'exact'],
  text: 'a Wolfe search, so that d·y > 0',
};

export function descentText(constant: number): string {
  if (constant === 0) return 'g·d < 0';
  return constant === 1 ? 'g·d ≤ −‖g‖²' : `g·d ≤ −${brief(constant, 6)}‖g‖²`;
}

export function fixedClaim(
  constant: number,
  standing: Claim['standing'],
  hypotheses: Hypotheses,
): Claim {
  const bound = constant === 0 ? '< 0' : String.raw`\le -${constant === 1 ? '' : constant}\|g\|^2`;
  return {
    tex: `g\\cdot d^+ ${bound}`,
    text: descentText(constant),
    standing,
    hypotheses,
    constant: () => constant,
  };
}

export function parametricClaim(
  factor: { tex: string; text: string; constant: Claim['constant'] },
  standing: Claim['standing'],
  hypotheses: Hypotheses,
): Claim {
  const tex = String.raw`g\cdot d^+ \le -${factor.tex}\,\|g\|^2`;
  return {
    tex,
    text: `g·d ≤ −${factor.text}‖g‖²`,
    standing,
    hypotheses,
    constant: factor.constant,
  };
}
