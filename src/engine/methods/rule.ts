import { combine } from '../vectors.js';
import type { Coefficients, DirectionRule, Method, Parameters } from './types.js';

/** One interface for the methods that are a formula and those that keep vectors. */
export function createRule(method: Method, n: number, parameters: Parameters): DirectionRule {
  if ('createRule' in method) return method.createRule(n, parameters);
  const c: Coefficients = { g: NaN, d: NaN, y: NaN };
  return {
    next(g, p, d, s, out) {
      method.coefficients(s, parameters, c);
      combine(c, g, p, d, out);
      out.beta = c.d;
      out.dy = c.g * s.gy + c.d * s.dy + c.y * s.yy;
      out.termLength =
        Math.abs(c.g) * Math.sqrt(s.gg) +
        Math.abs(c.d) * Math.sqrt(s.dd) +
        Math.abs(c.y) * Math.sqrt(s.yy);
    },
    forget() {},
  };
}
