// Brings a checkout up to date. It runs before anything is installed, so it imports only Node's own modules.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { stageEigen } from '../eigen/stage.mjs';
import { buildAddon } from './steps/addon.mjs';
import { useCrossBuiltAddon } from './steps/cross-built-addon.mjs';
import { installDependencies } from './steps/dependencies.mjs';
import { compileTypeScript } from './steps/typescript.mjs';
import { withLock } from './support/lock.mjs';
import { workFolder } from './support/paths.mjs';
import { BuildError, main, messageOf } from './support/report.mjs';

/** @type {Record<string, (options: { allVariants: boolean }) => void | Promise<void>>} */
const STEPS = {
  dependencies: installDependencies,
  eigen: () => stageEigen(),
  addon: process.platform === 'win32' ? useCrossBuiltAddon : buildAddon,
  typescript: compileTypeScript,
};

function readArguments() {
  const names = Object.keys(STEPS);
  try {
    const { values } = parseArgs({
      options: { 'all-variants': { type: 'boolean', default: false }, only: { type: 'string', multiple: true } },
    });
    const only = values.only ?? names;
    const unknown = only.find((name) => !names.includes(name));
    if (unknown !== undefined) throw new Error(`Unknown step '${unknown}'`);
    return { steps: names.filter((name) => only.includes(name)), allVariants: values['all-variants'] };
  } catch (error) {
    throw new BuildError(`${messageOf(error)}\nUsage: npm run build -- [--all-variants] [--only ${names.join('|')}]`);
  }
}

await main(async () => {
  const { steps, allVariants } = readArguments();
  // A lock for each step, so that linting does not wait for another terminal's compiler.
  for (const name of steps) await withLock(join(workFolder, `${name}.lock`), () => STEPS[name]({ allVariants }));
});
