// Runs the tests on the win32-x64 binaries, with Windows's Node under wine, and then tries the tarball there.
// --prebuilds=FOLDER takes binaries that are already built. Other arguments go to vitest, and leave the tarball out;
// --tarball leaves out all else.
import { dirname, resolve } from 'node:path';
import { buildPlatform } from './cross/build.mjs';
import { localTool } from './support/commands.mjs';
import { BuildError, main } from './support/report.mjs';
import { buildAllButAddon, loadingFrom, runTests } from './trials/trial.mjs';
import { installForWindows, windowsNode } from './trials/windows.mjs';
import { requireWine, runUnderWine, windowsPath, withWine } from './trials/wine.mjs';

const PREBUILDS = '--prebuilds=';

/**
 * @param {string[]} args For vitest.
 * @param {NodeJS.ProcessEnv} env
 */
async function runTestsUnderWine(args, env) {
  const [, vitest] = localTool('vitest');
  const { status } = await runUnderWine([windowsNode, windowsPath(vitest), 'run', ...args], {
    env: { ...env, TEST_BUILD: 'wine' },
    onOutput: (bytes) => process.stderr.write(bytes),
  });
  if (status !== 0) throw new BuildError(`could not pass the tests under wine (exit code ${status})`);
}

await main(async () => {
  const args = process.argv.slice(2);
  const given = args.find((arg) => arg.startsWith(PREBUILDS));
  const onlyTarball = args.includes('--tarball');
  const forVitest = args.filter((arg) => arg !== given && arg !== '--tarball');
  requireWine();
  buildAllButAddon();
  const tools = installForWindows();
  const prebuilds = given ? resolve(given.slice(PREBUILDS.length)) : dirname(await buildPlatform('win32-x64'));

  await withWine(async (wine) => {
    if (!onlyTarball) await runTestsUnderWine(forVitest, { ...wine, ...tools, ...loadingFrom(prebuilds, windowsPath) });
    if (onlyTarball || forVitest.length === 0) {
      const env = { ...wine, WINEPATH: tools.WINEPATH, TEST_PREBUILDS: prebuilds };
      runTests('of the tarball under wine', ['--config', 'vitest.config.wine.mjs'], env);
    }
  });
});
