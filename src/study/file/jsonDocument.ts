import {
  type JSONPath,
  type Node,
  type ParseError,
  createScanner,
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { InputError, type SourceLocation } from '../../engine/inputError.js';

export const MAX_NESTING = 32;

const SYNTAX_FAULTS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: 'This is not a number as JSON writes it.',
  UnexpectedEndOfNumber: 'This number is not complete.',
  PropertyNameExpected: 'A name in double quotes is missing here.',
  ValueExpected: 'A value is missing here.',
  ColonExpected: 'A colon is missing here.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A "{" is not closed.',
  CloseBracketExpected: 'A "[" is not closed.',
  EndOfFileExpected: 'There is more text after the end of the study.',
  UnexpectedEndOfComment: 'This comment is not closed.',
  UnexpectedEndOfString: 'This text has no closing quote.',
  InvalidEscapeCharacter: 'A backslash in JSON is written twice. In a path, write / instead.',
  InvalidUnicode: 'A backslash in JSON is written twice. In a path, write / instead.',
  InvalidCharacter: 'This text holds a tab or another control character.',
};

/** JSON with comments and trailing commas, which knows where each of its values is. */
export class JsonDocument {
  readonly root: Node;
  private readonly lineStarts: number[];

  constructor(
    readonly path: string,
    private readonly text: string,
  ) {
    const breaks = [...text.matchAll(/\r\n?|\n/g)];
    this.lineStarts = [0, ...breaks.map((match) => match.index + match[0].length)];
    this.checkNesting();
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    if (errors.length > 0) this.refuse(this.explain(errors[0]), errors[0]);
    this.root =
      root ??
      this.refuse('This file is empty. A study needs "methods" and "problems".', {
        offset: 0,
        length: 0,
      });
  }

  /** The value at a path, or the nearest one around it. */
  nodeAt(path: JSONPath): Node {
    return findNodeAtLocation(this.root, path) ?? this.nodeAt(path.slice(0, -1));
  }

  locate({ offset, length }: Span): SourceLocation {
    const [line, column] = this.position(offset);
    const [endLine, endColumn] = this.position(offset + length);
    return { file: this.path, line, column, endLine, endColumn };
  }

  refuse(message: string, span: Span): never {
    throw new InputError(message, this.locate(span));
  }

  /** Gives any InputError of `action` that has no place of its own the place of this value. */
  at<T>(path: JSONPath, action: (location: SourceLocation) => T): T {
    const location = this.locate(this.nodeAt(path));
    try {
      return action(location);
    } catch (error) {
      if (!(error instanceof InputError) || error.location) throw error;
      throw new InputError(error.message, location);
    }
  }

  private position(offset: number): [number, number] {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return [low + 1, offset - this.lineStarts[low] + 1];
  }

  /** The parser recurses, so depth is checked before it runs. */
  private checkNesting(): void {
    const scanner = createScanner(this.text, true);
    const open: string[] = [];
    while (scanner.getPosition() < this.text.length) {
      scanner.scan();
      const offset = scanner.getTokenOffset();
      const first = this.text[offset];
      if (first === '[') open.push(']');
      else if (first === '{') open.push('}');
      else if (first === open.at(-1)) open.pop();
      if (open.length > MAX_NESTING) {
        this.refuse(`Brackets are nested past the limit of ${MAX_NESTING}.`, { offset, length: 1 });
      }
    }
  }

  private explain({ error, offset, length }: ParseError): string {
    const known = SYNTAX_FAULTS[printParseErrorCode(error)];
    if (known) return known;
    const found = this.text.slice(offset, offset + Math.min(length, 40));
    if (/^\s/.test(found)) return 'This is a no-break or other special space. Type a plain one.';
    if (/^[-+−.]/.test(found)) return `${found} is not JSON. Write numbers like -0.5 or 1e-6.`;
    return `${found} is not JSON. Names and texts go in straight double quotes, and comments after //.`;
  }
}

type Span = Pick<Node, 'offset' | 'length'>;
