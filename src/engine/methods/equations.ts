// Directions for monotone systems. Here g and p are the new and the previous F.
import {
  ANY_SEARCH,
  CITATIONS,
  type Description,
  fixedClaim,
  parametricClaim,
  set,
  spanMethod,
  threeTerm,
  threeTermTex,
} from './define.js';
import type { Coefficients, Scalars, SpanMethod } from './types.js';

const tex = String.raw;
const common = {
  kind: 'equations',
  group: 'Monotone systems',
  source: `As in ${CITATIONS.shakirTaha}`,
  claim: fixedClaim(1, 'proved', ANY_SEARCH),
  defaults: { lineSearch: 'eq-residual' },
} satisfies Partial<Description>;

const W_TEX = tex`w = y + \left(\|p\| + \max\left(0, -\frac{s\cdot y}{\|s\|^2}\right)\right) s`;
const ORTHOGONAL_TEX = tex`\left(d - \frac{g\cdot d}{\|g\|^2}\,g\right)`;
const PRP_S_TEX = tex`d^+ = -g + \frac{g\cdot y}{\|p\|^2}\,s`;
const THIRD_TERM = 'The third term is printed with a plus, which gives ascent. We use a minus.';
const MINUS_IN_W = 'The minus sign inside w is restored.';
const REBUILT = 'The factor of y is rebuilt by algebra and test, not from the original source.';

/** w = y + shift·d */
const shift = (s: Scalars): number => s.alpha * Math.sqrt(s.pp) + Math.max(0, -s.dy / s.dd);

/** −g + β·(the part of d orthogonal to g) */
function orthogonal(s: Scalars, beta: number, out: Coefficients): void {
  set(out, -1 - (beta * s.gd) / s.gg, beta, 0);
}

export const EQUATIONS: readonly SpanMethod[] = [
  spanMethod(
    {
      ...common,
      id: 'eq-nhz',
      name: 'Hager–Zhang type (NHZ)',
      tex: tex`\beta = \frac{g\cdot y}{d\cdot v} - \mu\,\frac{\|y\|^2\, g\cdot d}{(d\cdot v)^2}, \quad v = y + \gamma s`,
      notes: ['The paper gives no values: μ = γ = 1 are ours.'],
      parameters: [
        { name: 'mu', tex: '\\mu', default: 1, min: 0.25, excludesMin: true },
        { name: 'gamma', tex: '\\gamma', default: 1, min: 0, excludesMin: true },
      ],
      claim: parametricClaim(
        {
          tex: tex`\left(1 - \frac{1}{4\mu}\right)`,
          text: '(1 − 1/(4μ))',
          constant: (p) => 1 - 1 / (4 * p.mu),
        },
        'proved',
        ANY_SEARCH,
      ),
      defaults: { lineSearch: 'eq-min' },
    },
    (s, p, out) => {
      const dv = s.dy + p.gamma * s.alpha * s.dd;
      set(out, -1, (s.gy - p.mu * (s.yy / dv) * s.gd) / dv, 0);
    },
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-mhs1',
      name: 'Modified HS, three-term',
      tex: tex`d^+ = -g + \frac{(g\cdot w)\,d - (g\cdot d)\,w}{w\cdot d}, \quad ${W_TEX}`,
      notes: [THIRD_TERM, MINUS_IN_W],
    },
    (s, _, out) => threeTerm(s, s.dy + shift(s) * s.dd, out),
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-mhs2',
      name: 'Modified HS, two-term',
      tex: tex`d^+ = -g + \frac{g\cdot w}{w\cdot d}${ORTHOGONAL_TEX}, \quad ${W_TEX}`,
      notes: [MINUS_IN_W],
    },
    (s, _, out) => orthogonal(s, (s.gy + shift(s) * s.gd) / (s.dy + shift(s) * s.dd), out),
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-prp1',
      name: 'PRP, three-term',
      tex: threeTermTex(tex`\|p\|^2`),
      notes: [THIRD_TERM],
    },
    (s, _, out) => threeTerm(s, s.pp, out),
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-prp2',
      name: 'PRP, two-term',
      tex: tex`d^+ = -g + \frac{g\cdot y}{\|p\|^2}${ORTHOGONAL_TEX}`,
    },
    (s, _, out) => orthogonal(s, s.gy / s.pp, out),
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-dfpb1',
      name: 'DFPB1',
      tex: tex`${PRP_S_TEX} - \frac{g\cdot y\; \|s\|^2}{\|p\|^4}\,y`,
      notes: [REBUILT],
      claim: fixedClaim(0.75, 'proved', ANY_SEARCH),
    },
    (s, _, out) => {
      const beta = (s.alpha * s.gy) / s.pp;
      set(out, -1, beta, (-beta * s.alpha * s.dd) / s.pp);
    },
  ),
  spanMethod(
    {
      ...common,
      id: 'eq-dfpb2',
      name: 'DFPB2',
      tex: tex`${PRP_S_TEX} - \left(\frac{g\cdot s}{\|p\|^2} + \frac{g\cdot y\; \|y\|^2}{\|p\|^4}\right) y`,
      notes: [REBUILT],
    },
    (s, _, out) =>
      set(out, -1, (s.alpha * s.gy) / s.pp, -(s.alpha * s.gd + (s.gy / s.pp) * s.yy) / s.pp),
  ),
];
