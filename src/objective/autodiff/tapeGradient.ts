import type { Notice } from '../types.js';
import type { Program } from '../typescript/program.js';
import { ActiveFloat64Array, TAPE_GLOBALS } from './tape/globals.js';
import { rewrite } from './tape/rewrite.js';
import { plain, tape, type TapeWitness } from './tape/tape.js';

export interface CallingConvention {
  takes: 'vector' | 'numbers';
  typed?: boolean;
}

/** The general gradient: a second copy of the user's module, whose arithmetic is recorded. */
export class TapeGradient {
  private constructor(
    private readonly program: Program,
    private readonly run: (x: unknown[]) => unknown,
  ) {}

  static async load(program: Program, { takes, typed }: CallingConvention): Promise<TapeGradient> {
    const { objective } = await program.instantiate(
      rewrite(program.syntax, program.code),
      TAPE_GLOBALS,
    );
    const call = objective as (...args: unknown[]) => unknown;
    return new TapeGradient(
      program,
      takes === 'numbers' ? (x) => call(...x) : (x) => call(typed ? new ActiveFloat64Array(x) : x),
    );
  }

  /** Whether the last call may have lost a derivative. */
  get leaked(): boolean {
    return tape.leaks > 0;
  }

  valueAndGradient(x: Float64Array, gradient: Float64Array): number {
    const result = this.run(tape.begin(x));
    tape.backpropagate(result, gradient);
    return Number(plain(result));
  }

  /** Where a number last passed through code that cannot be followed. */
  findLeak(x: Float64Array): Notice['location'] {
    let [last, seen] = [undefined as Error | undefined, 0];
    this.witness(x, { leak: () => void (seen++ < 1000 && (last = new Error())) });
    return this.program.locateLine(last);
  }

  /** The first operation whose value, or else whose slope, is not finite. */
  findNonFinite(x: Float64Array, wanted: 'value' | 'slope'): Notice | undefined {
    let found: Notice | undefined;
    this.witness(x, {
      nonFinite: (operation, part, value) => {
        if (found || part !== wanted) return;
        const location = this.program.locateLine(new Error(), operation.replace('Math.', ''));
        const name = operation.startsWith('Math.') ? operation : `The operator ${operation}`;
        found = {
          message: `${name} ${part === 'value' ? `gives ${value}` : 'has no finite slope'} here${location ? `, on line ${location.line}` : ''}.`,
          location,
        };
      },
    });
    return found;
  }

  private witness(x: Float64Array, witness: TapeWitness): void {
    tape.witness = witness;
    try {
      this.valueAndGradient(x, new Float64Array(x.length));
    } catch {
      // Whatever was seen before the throw is still the answer.
    } finally {
      tape.witness = undefined;
    }
  }
}
