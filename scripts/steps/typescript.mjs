import { join } from 'node:path';
import { hashFolder, hashValues, readIfPresent, remove, replaceFolder } from '../support/files.mjs';
import { root, workFolder } from '../support/paths.mjs';
import { report } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';
import { writeDeclarations } from './declarations.mjs';
import { writeJavaScript } from './javascript.mjs';

const RECIPE_FILES = [
  'tsconfig.json',
  'package.json',
  'package-lock.json',
  'scripts/steps/declarations.mjs',
  'scripts/steps/entry-files.mjs',
  'scripts/steps/javascript.mjs',
  'scripts/steps/notices.mjs',
  'scripts/steps/typescript.mjs',
];

export async function compileTypeScript() {
  const dist = join(root, 'dist');
  const inputs = [hashFolder(join(root, 'lib')), ...RECIPE_FILES.map((file) => readIfPresent(join(root, file)))];
  const state = () => hashValues(inputs, hashFolder(dist));
  if (isStamped('typescript', state())) return;

  report('compiling TypeScript');
  // Into an empty folder, so that the output of a deleted source does not linger.
  const draft = join(workFolder, 'dist');
  remove(draft);
  await writeDeclarations(draft);
  await writeJavaScript(draft);
  replaceFolder(draft, dist);
  stamp('typescript', state());
}
