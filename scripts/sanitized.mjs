// Usage: node scripts/sanitized.mjs COMMAND... Runs a command in which eigenstat has AddressSanitizer and UBSan.
import { spawnSync } from 'node:child_process';
import { BuildError, main } from './support/report.mjs';
import { buildWithAddressSanitizer } from './trials/sanitizers.mjs';
import { build } from './trials/trial.mjs';

await main(() => {
  const [command, ...args] = process.argv.slice(2);
  if (command === undefined) throw new BuildError('Usage: node scripts/sanitized.mjs COMMAND...');
  build();
  const env = { ...process.env, ...buildWithAddressSanitizer() };
  const { status, error } = spawnSync(command, args, { env, stdio: 'inherit' });
  if (error) throw new BuildError(`could not run ${command} (${error.message})`);
  process.exitCode = status ?? 1;
});
