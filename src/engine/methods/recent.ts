// The new methods of the papers from 2021 to 2025, and their near relatives.
import { daiLiao } from './daiLiao.js';
import { betaMethod, CITATIONS, fixedClaim, parametricClaim } from './define.js';
import type { Hypotheses, ParameterInfo, Scalars, SpanMethod } from './types.js';

const group = 'Recent papers';
const tex = String.raw;
const STRONG_WOLFE = ['strong-wolfe'] as const;
const NO_RESTART: Hypotheses = {
  lineSearches: STRONG_WOLFE,
  restart: 'none',
  text: 'strong Wolfe, no restart',
};
const T: ParameterInfo = { name: 't', tex: 't', default: 1, min: 0 };
const AHMED_SHAREEF_TEX = tex`\frac{\mu\, g\cdot y - t\, g\cdot s}{d\cdot y}`;

const ahmedShareef = (s: Scalars, mu: number, t: number): number =>
  (mu * s.gy - t * s.alpha * s.gd) / s.dy;
const stepSquared = (s: Scalars): number => s.alpha * s.alpha * s.dd;

export const RECENT: readonly SpanMethod[] = [
  betaMethod(
    {
      id: 'mustafa-khatab',
      name: 'Mustafa–Khatab',
      group,
      tex: tex`\frac{g\cdot y}{d\cdot y} - \mu\,\frac{\|g\|^2 \|s\|^2 \|x\|\; g\cdot d}{(d\cdot y)^2}`,
      source: CITATIONS.mustafaKhatab,
      notes: [
        'The paper gives no value for μ: 0.1 is ours.',
        'The factor ‖x‖ makes the method depend on where the origin lies.',
      ],
      parameters: [{ name: 'mu', tex: '\\mu', default: 0.1, min: 0, excludesMin: true }],
      claim: fixedClaim(0, 'stated', {
        lineSearches: STRONG_WOLFE,
        restart: 'powell',
        text: 'strong Wolfe, Powell restart',
      }),
      varyingClaim: {
        text: 'g·d ≤ −C‖g‖² with C = μ‖s‖²‖x‖(g·d)²/(d·y)²',
        constant: (s, p) => p.mu * stepSquared(s) * Math.sqrt(s.xx) * (s.gd / s.dy) ** 2,
      },
      conjugacy: {
        standing: 'stated',
        text: 'μα‖g‖²‖d‖²‖x‖/d·y',
        t: (s, p) => (p.mu * s.alpha * s.gg * s.dd * Math.sqrt(s.xx)) / s.dy,
      },
      defaults: { restart: 'powell' },
    },
    (s, p) => (s.gy - p.mu * s.gg * stepSquared(s) * Math.sqrt(s.xx) * (s.gd / s.dy)) / s.dy,
  ),
  betaMethod(
    {
      id: 'ahmed-shareef',
      name: 'Ahmed–Shareef',
      group,
      tex: AHMED_SHAREEF_TEX,
      source: CITATIONS.ahmedShareef,
      notes: ['It is derived from the conjugacy condition, which it misses by (μ − 1) g·y.'],
      parameters: [
        { name: 'mu', tex: '\\mu', default: 0.98, min: 0, max: 1, excludesMin: true },
        T,
      ],
      claim: parametricClaim(
        { tex: '(1-\\mu)', text: '(1 − μ)', constant: (p) => 1 - p.mu },
        'stated',
        NO_RESTART,
      ),
      conjugacy: { standing: 'stated', text: 'the parameter t', t: (_, p) => p.t },
    },
    (s, p) => ahmedShareef(s, p.mu, p.t),
  ),
  betaMethod(
    {
      id: 'ahmed-shareef-adaptive',
      name: 'Ahmed–Shareef with an adaptive μ',
      group,
      tex: tex`${AHMED_SHAREEF_TEX}, \quad \mu = 1 + \frac{0.2-\rho}{1-\rho}\left(\frac{\|s\|}{2\sqrt{\epsilon}\,(1+\|x\|)} - 1\right)`,
      source: CITATIONS.ahmedShareef,
      notes: [
        "ρ = 1.9998 is from the paper's experiments. Elsewhere it gives ρ < 0.2, and ρ = 1.0001.",
      ],
      parameters: [
        { name: 'rho', tex: '\\rho', default: 1.9998 },
        { name: 'epsilon', tex: '\\epsilon', default: 1e-6, min: 0, excludesMin: true },
        T,
      ],
      claim: fixedClaim(0, 'stated', NO_RESTART),
    },
    (s, p) => {
      const delta = (2 * Math.sqrt(p.epsilon) * (1 + Math.sqrt(s.xx))) / Math.sqrt(stepSquared(s));
      return ahmedShareef(s, 1 + ((0.2 - p.rho) / (1 - p.rho)) * (1 / delta - 1), p.t);
    },
  ),
  betaMethod(
    {
      id: 'al-naemi',
      name: 'Al-Naemi',
      group,
      tex: tex`\frac{g\cdot y}{d\cdot y} - \frac{g\cdot d}{\|d\|^2}`,
      source: CITATIONS.alNaemi,
      notes: ['Its equation 18 prints ‖s‖². We follow its derivation and proofs, which use ‖d‖².'],
      claim: fixedClaim(0.8, 'stated', {
        lineSearches: STRONG_WOLFE,
        restart: 'powell',
        maxC2: 0.5,
        text: 'strong Wolfe with c2 ≤ 0.5, Powell restart',
      }),
      defaults: { c1: 0.001, c2: 0.5, restart: 'powell' },
    },
    (s) => s.gy / s.dy - s.gd / s.dd,
  ),
  betaMethod(
    {
      id: 'oki1',
      name: 'OKI1 (Wais–Abbo–Saleh)',
      group,
      tex: tex`\alpha\left(\frac{g\cdot y}{s\cdot y} - \left(\frac{g\cdot s}{s\cdot y}\right)^2\right)`,
      source: CITATIONS.wais,
      notes: [
        'The bracket multiplies s = αd, as in its equations 18 and 26. Its algorithm box says d.',
        'It also states sufficient descent, but names no constant.',
        'Its formula loses the sign of its conjugacy condition when g·s < 0.',
      ],
      claim: fixedClaim(0, 'stated', {
        ...NO_RESTART,
        maxC2: 0.5,
        excludesMaxC2: true,
        text: 'strong Wolfe with c2 < 0.5, no restart; also ‖s‖ → 0 and bounds with unnamed constants, which no finite run can test',
      }),
      conjugacy: { standing: 'stated', text: '|g·s|/s·y', t: (s) => Math.abs(s.gd) / s.dy },
    },
    (s) => s.gy / s.dy - s.alpha * (s.gd / s.dy) ** 2,
  ),
  betaMethod(
    {
      id: 'khatab-shareef',
      name: 'Khatab–Shareef',
      group,
      tex: tex`\frac{g\cdot y - g\cdot s}{d\cdot y} - \mu\,\frac{(g\cdot d)(p\cdot y)}{d\cdot y\; \|p\|^2}`,
      source: 'Khatab and Shareef, as quoted in the papers of 2025',
      notes: ['Only 0 < μ < 1 is given: 0.5 is ours.'],
      parameters: [
        {
          name: 'mu',
          tex: '\\mu',
          default: 0.5,
          min: 0,
          max: 1,
          excludesMin: true,
          excludesMax: true,
        },
      ],
    },
    (s, p) => daiLiao(s, 1) - p.mu * (s.gd / s.dy) * (s.py / s.pp),
  ),
];
