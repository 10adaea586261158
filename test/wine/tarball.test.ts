// A first hour on Windows: its npm installs the tarball, and its Node and cmd.exe use it.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { packFolder } from '../../scripts/cross/pack.mjs';
import { root } from '../../scripts/support/paths.mjs';
import { windowsNode, windowsNpm } from '../../scripts/trials/windows.mjs';
import { runUnderWine, windowsPath } from '../../scripts/trials/wine.mjs';
import { scratchFolder } from '../support/scratch.js';

/** R's `coef(lm(log(Volume) ~ log(Girth), trees))`. */
const COEFFICIENTS = [-2.353325, 2.19997].map((value) => expect.closeTo(value, 5));

/** The same model, with the signs that a batch file could take for its own. */
const FORMULA = 'log(Volume) ~ I(log(Girth)^1 * (Girth > 0 & 1 %%in%% 1:2))';

/** Not the batch file that npm writes for it, which jumps to a missing label: wine's cmd.exe stops there. */
const COMMAND = 'node_modules\\eigenstat\\dist\\cli\\main.js';

const ANALYSIS = `readCsv('trees.csv').then(async (trees) => {
  const model = await lm.async('log(Volume) ~ log(Girth)', trees);
  const isPlot = model.plot().includes('</svg>');
  console.log(JSON.stringify({ platform: process.platform, coefficients: [...model.coefficients], isPlot }));
});`;

const npm = (cwd: string, ...args: string[]) => execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: 'pipe' });

test('the tarball installs with no compiler, and the library and the command work', async () => {
  const project = scratchFolder({
    'package.json': '{ "name": "consumer", "private": true }',
    'trees.csv': readFileSync(join(root, 'examples/trees.csv'), 'utf8').replaceAll('\n', '\r\n'),
    'fit.mjs': `import { lm, readCsv } from 'eigenstat';\n${ANALYSIS}`,
    'fit.cjs': `const { lm, readCsv } = require('eigenstat');\n${ANALYSIS}`,
    'fit.cmd': `@node ${COMMAND} lm "${FORMULA}" tree*.csv --json --save model.json\r\n`,
  });
  async function succeed(...commandLine: string[]) {
    const { status, output } = await runUnderWine(commandLine, { cwd: project });
    expect(status, output).toBe(0);
    return output;
  }

  const staged = scratchFolder();
  cpSync(join(process.env.TEST_PREBUILDS, 'win32-x64'), join(staged, 'prebuilds/win32-x64'), { recursive: true });
  const filename = basename(packFolder(staged, project));
  // This system's npm, which has the user's settings, fetches the dependencies into a cache for the other.
  const cache = scratchFolder();
  // With their addresses in the lock file, the other need not ask a registry.
  const options = ['--ignore-scripts', '--no-audit', '--no-omit-lockfile-registry-resolved', '--cache', cache];
  npm(project, 'install', ...options, `./${filename}`);
  rmSync(join(project, 'node_modules'), { recursive: true });
  await succeed(...windowsNpm, 'ci', '--offline', '--no-audit', '--cache', windowsPath(cache));

  for (const script of ['fit.mjs', 'fit.cjs']) {
    const printed = JSON.parse(await succeed(windowsNode, script));
    expect(printed).toEqual({ platform: 'win32', coefficients: COEFFICIENTS, isPlot: true });
  }
  expect(readFileSync(join(project, 'node_modules/.bin/eigenstat.cmd'), 'utf8')).toContain('cli\\main.js');
  const { coefficients } = JSON.parse(await succeed('cmd', '/c', 'fit.cmd'));
  expect(coefficients.map(({ estimate }) => estimate)).toEqual(COEFFICIENTS);
  expect(existsSync(join(project, 'model.json'))).toBe(true);
});
