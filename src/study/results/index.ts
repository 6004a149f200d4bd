import { readText } from '../../objective/readText.js';
import { parseResults, type ParsedResults } from './parse.js';

export { RESULTS_HEADER, formatResultLine, formatResults } from './format.js';
export { parseResults, type ParsedResults } from './parse.js';
export { instanceKey, runKey } from './runKey.js';

export function readResults(path: string): ParsedResults {
  return parseResults(readText(path), path);
}
