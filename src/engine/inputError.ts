/** A place in a user's text. Lines and columns start at 1. */
export interface SourceLocation {
  file: string;
  line: number;
  column: number;
  endLine?: number;
  endColumn?: number;
}

/** Faults that a caller can mend: by supplying what is missing, or by reading a name as a vector. */
export type InputErrorCode = 'missing-start' | 'missing-size' | 'missing-claim' | 'needs-vector';

/** The input is wrong. Its message is for the user, and is shown without a stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    message: string,
    readonly location?: SourceLocation,
    readonly code?: InputErrorCode,
  ) {
    super(message);
  }
}

/** What was typed into a flag or a field has that flag as its file, and no file can be opened there. */
export function isInFile(location: SourceLocation | undefined): location is SourceLocation {
  return location !== undefined && !location.file.startsWith('--');
}
