import { createRule } from '../../../src/engine/methods/rule.js';
import { resolveSettings } from '../../../src/engine/resolveSettings.js';
import { emptyProducts, formProducts } from '../../../src/engine/vectors.js';
import { dot } from './objectives.js';

/** A method's next direction at a state, through the engine's own passes. */
export function nextDirection(method, state, given?: Record<string, number>) {
  const [g, p, d, x] = [state.g, state.p, state.d, state.x].map((vector) =>
    Float64Array.from(vector),
  );
  const scalars = {
    ...emptyProducts(),
    pp: dot(p, p),
    dp: dot(d, p),
    dd: dot(d, d),
    alpha: state.alpha,
    k: 1,
  };
  formProducts(g, p, d, x, scalars);
  createRule(method, g.length, resolveSettings(method, { parameters: given }).parameters).next(
    g,
    p,
    d,
    scalars,
    {},
  );
  return [...d];
}
