import { ANY_SEARCH, betaMethod, fixedClaim, WOLFE } from './define.js';
import type { SpanMethod } from './types.js';

const group = 'Classical';
const tex = String.raw;

export const CLASSICAL: readonly SpanMethod[] = [
  betaMethod(
    {
      id: 'sd',
      name: 'Steepest descent',
      group,
      tex: '0',
      source: 'Cauchy 1847',
      claim: fixedClaim(1, 'proved', ANY_SEARCH),
    },
    () => 0,
  ),
  betaMethod(
    {
      id: 'fr',
      name: 'Fletcher–Reeves',
      group,
      tex: tex`\frac{\|g\|^2}{\|p\|^2}`,
      source: 'Fletcher and Reeves 1964',
    },
    (s) => s.gg / s.pp,
  ),
  betaMethod(
    {
      id: 'prp',
      name: 'Polak–Ribière–Polyak',
      group,
      tex: tex`\frac{g\cdot y}{\|p\|^2}`,
      source: 'Polak and Ribière 1969; Polyak 1969',
    },
    (s) => s.gy / s.pp,
  ),
  betaMethod(
    {
      id: 'prp+',
      name: 'Polak–Ribière–Polyak, truncated',
      group,
      tex: tex`\max\left(\frac{g\cdot y}{\|p\|^2}, 0\right)`,
      source: 'Gilbert and Nocedal 1992',
    },
    (s) => Math.max(s.gy / s.pp, 0),
  ),
  betaMethod(
    {
      id: 'hs',
      name: 'Hestenes–Stiefel',
      group,
      tex: tex`\frac{g\cdot y}{d\cdot y}`,
      source: 'Hestenes and Stiefel 1952',
      conjugacy: { standing: 'proved', text: '0', t: () => 0 },
    },
    (s) => s.gy / s.dy,
  ),
  betaMethod(
    {
      id: 'cd',
      name: 'Conjugate descent',
      group,
      tex: tex`-\frac{\|g\|^2}{d\cdot p}`,
      source: 'Fletcher 1987',
      notes: ['Two of the five papers misprint this formula.'],
    },
    (s) => -s.gg / s.dp,
  ),
  betaMethod(
    {
      id: 'ls',
      name: 'Liu–Storey',
      group,
      tex: tex`-\frac{g\cdot y}{d\cdot p}`,
      source: 'Liu and Storey 1991',
    },
    (s) => -s.gy / s.dp,
  ),
  betaMethod(
    {
      id: 'dy',
      name: 'Dai–Yuan',
      group,
      tex: tex`\frac{\|g\|^2}{d\cdot y}`,
      source: 'Dai and Yuan 1999',
      claim: fixedClaim(0, 'proved', WOLFE),
    },
    (s) => s.gg / s.dy,
  ),
  betaMethod(
    {
      id: 'hs-dy',
      name: 'Hybrid of Hestenes–Stiefel and Dai–Yuan',
      group,
      tex: tex`\max\left(0, \min\left(\frac{g\cdot y}{d\cdot y}, \frac{\|g\|^2}{d\cdot y}\right)\right)`,
      source: 'Dai and Yuan 2001',
      claim: fixedClaim(0, 'proved', WOLFE),
    },
    (s) => Math.max(0, Math.min(s.gy / s.dy, s.gg / s.dy)),
  ),
];
