// Formats the C++ sources with the pinned clang-format, or with --check only reports what would change.
import { join } from 'node:path';
import { localTool, run } from './support/commands.mjs';
import { listFiles } from './support/files.mjs';
import { root } from './support/paths.mjs';
import { main } from './support/report.mjs';

await main(() => {
  const files = ['include', 'native', 'scripts', 'templates', 'test']
    .flatMap((folder) => listFiles(join(root, folder)).map((file) => join(folder, file)))
    .filter((file) => /\.(cpp|h)$/.test(file));
  const clangFormat = [...localTool('clang-format'), ...files];
  if (process.argv.includes('--check')) {
    run('pass the format check, which `npm run format` fixes', [...clangFormat, '--dry-run', '--Werror']);
  } else {
    run('format the C++ sources', [...clangFormat, '-i']);
  }
});
