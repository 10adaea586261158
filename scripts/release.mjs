// Makes the tarball for every platform, and checks it. What an earlier run has finished is not done again.
import { packRelease } from './cross/pack.mjs';
import { localTool, run } from './support/commands.mjs';
import { BuildError, main, report } from './support/report.mjs';

await main(async () => {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new BuildError(`a release is built on Linux x64; this is ${process.platform}-${process.arch}`);
  }
  run('build', [process.execPath, 'scripts/build.mjs', '--all-variants']);
  const tarball = await packRelease();
  run('pass the checks of the release', [...localTool('vitest'), 'run', '--config', 'vitest.config.release.mjs']);
  report(`wrote ${tarball}`);
});
