// Rewrites the files that are made from the records. Tests fail when one is out of date.
import { writeFileSync } from 'node:fs';
import { compileProblems } from '../src/problems/compile.js';
import { studyJsonSchema } from '../src/study/file/jsonSchema.js';
import { methodsPage } from './support/methodsPage.js';

export function generatedFiles(): Record<string, string> {
  return {
    'src/problems/compiled.generated.json': `${JSON.stringify(compileProblems(), null, 1)}\n`,
    'schemas/cgstudy.schema.json': `${JSON.stringify(studyJsonSchema(), null, 2)}\n`,
    'docs/methods.md': methodsPage(),
  };
}

export function main(): void {
  for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
}
