// Rewrites the files that are made from the records. Tests fail when one is out of date.
import { writeFileSync } from 'node:fs';
import { compileProblems } from '../src/problems/compile.js';

export function generatedFiles(): Record<string, string> {
  return {
    'src/problems/compiled.generated.json': `${JSON.stringify(compileProblems(), null, 1)}\n`,
  };
}

export function main(): void {
  for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
}
