// The three-term and scaled directions that Shakir and Taha compare.
import {
  ANY_SEARCH,
  betaMethod,
  CITATIONS,
  fixedClaim,
  set,
  spanMethod,
  threeTerm,
  threeTermTex,
  WEAK_WOLFE,
  WOLFE,
} from './define.js';
import type { Scalars, SpanMethod } from './types.js';

const tex = String.raw;
const common = {
  group: 'Three-term and scaled',
  source: `As in ${CITATIONS.shakirTaha}`,
  defaults: WEAK_WOLFE,
};
const exactDescent = { ...common, claim: fixedClaim(1, 'proved', ANY_SEARCH) };
const RECONSTRUCTED = 'Reconstructed: the paper names this method without a formula.';
const THETA_TEX = tex`\theta = \frac{\|s\|^2}{s\cdot y}`;

const mrmil = (s: Scalars): number => (s.gy - s.gd) / s.dd;
const spectralScale = (s: Scalars): number => (s.alpha * s.dd) / s.dy;

export const THREE_TERM: readonly SpanMethod[] = [
  spanMethod(
    { ...exactDescent, id: 'ttprp', name: 'Three-term PRP', tex: threeTermTex(tex`\|p\|^2`) },
    (s, _, out) => threeTerm(s, s.pp, out),
  ),
  spanMethod(
    { ...exactDescent, id: 'cglfz', name: 'Three-term CGLFZ', tex: threeTermTex(tex`\|d\|^2`) },
    (s, _, out) => threeTerm(s, s.dd, out),
  ),
  spanMethod(
    {
      ...exactDescent,
      id: 'cgw',
      name: 'Three-term CGW',
      tex: threeTermTex(tex`2\|p\|^2 + 5\|d\|\|y\| + 3\|d\|\|p\|`),
    },
    (s, _, out) =>
      threeTerm(s, 2 * s.pp + Math.sqrt(s.dd) * (5 * Math.sqrt(s.yy) + 3 * Math.sqrt(s.pp)), out),
  ),
  betaMethod(
    { ...common, id: 'mrmil', name: 'Modified RMIL', tex: tex`\frac{g\cdot (y - d)}{\|d\|^2}` },
    mrmil,
  ),
  spanMethod(
    {
      ...exactDescent,
      id: 'ttrmil',
      name: 'Three-term RMIL (reconstructed)',
      tex: threeTermTex(tex`\|d\|^2`),
      notes: [RECONSTRUCTED, 'It comes out the same as cglfz.'],
    },
    (s, _, out) => threeTerm(s, s.dd, out),
  ),
  spanMethod(
    {
      ...exactDescent,
      id: 'ttmrmil',
      name: 'Three-term modified RMIL (reconstructed)',
      tex: tex`d^+ = -g + \frac{g\cdot (y - d)}{\|d\|^2}\,d - \frac{g\cdot d}{\|d\|^2}\,y`,
      notes: [RECONSTRUCTED],
    },
    (s, _, out) => set(out, -1, mrmil(s), -s.gd / s.dd),
  ),
  spanMethod(
    {
      ...common,
      id: 'cgyn',
      name: 'Three-term CGYN',
      tex: tex`d^+ = -g + \max\left(\frac{t\, g\cdot y - g\cdot s}{d\cdot y}, 0\right) d + t\,\frac{g\cdot s}{s\cdot y}\,y, \quad t = \min\left(\frac{(s\cdot y)^2}{(s\cdot y)^2 + \|s\|^2\|y\|^2}, \frac{s\cdot y}{\|y\|^2}\right)`,
    },
    (s, _, out) => {
      const t = Math.min(1 / (1 + (s.dd / s.dy) * (s.yy / s.dy)), (s.alpha * s.dy) / s.yy);
      set(out, -1, Math.max((t * s.gy - s.alpha * s.gd) / s.dy, 0), (t * s.gd) / s.dy);
    },
  ),
  spanMethod(
    {
      ...common,
      id: 'cgf',
      name: 'Spectral CGF',
      tex: tex`d^+ = -\theta g + \frac{\theta\, g\cdot y - (1-\sigma)\frac{s\cdot y}{\|s\|^2}\, g\cdot s}{d\cdot y}\, d, \quad \theta = \frac{\|s\|^2 (\|g\|^2\, s\cdot y - (g\cdot s)(g\cdot y))}{s\cdot y\,(\|g\|^2\|s\|^2 - (g\cdot s)^2)}`,
      notes: ['θ is 0/0 when g is parallel to s. The run then restarts.'],
      parameters: [{ name: 'sigma', tex: '\\sigma', default: 1e-5, min: 0, max: 1 }],
    },
    (s, p, out) => {
      const theta = (s.dd * (s.gg * s.dy - s.gd * s.gy)) / (s.dy * (s.gg * s.dd - s.gd * s.gd));
      set(out, -theta, (theta * s.gy) / s.dy - ((1 - p.sigma) * s.gd) / s.dd, 0);
    },
  ),
  spanMethod(
    {
      ...common,
      id: 'cga',
      name: 'Scaled memoryless BFGS (CGA)',
      tex: tex`d^+ = -\theta g + \theta\frac{g\cdot s}{s\cdot y}\,y - \left(\left(1 + \theta\frac{\|y\|^2}{s\cdot y}\right)\frac{g\cdot s}{s\cdot y} - \theta\frac{g\cdot y}{s\cdot y}\right) s, \quad ${THETA_TEX}`,
      claim: fixedClaim(0, 'proved', WOLFE),
    },
    (s, _, out) => {
      const theta = spectralScale(s);
      const ratio = s.gd / s.dy;
      set(
        out,
        -theta,
        (theta * s.gy) / s.dy - (s.alpha + (theta * s.yy) / s.dy) * ratio,
        theta * ratio,
      );
    },
  ),
  spanMethod(
    {
      group: common.group,
      id: 'spectral',
      name: 'Spectral gradient',
      tex: tex`d^+ = -\theta g, \quad ${THETA_TEX}`,
      source: 'Barzilai and Borwein 1988',
      claim: fixedClaim(0, 'proved', WOLFE),
    },
    (s, _, out) => set(out, -spectralScale(s), 0, 0),
  ),
];
