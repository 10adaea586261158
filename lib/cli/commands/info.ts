import type { Command } from 'commander';
import { buildInfo } from '../../native/info.js';
import { findInstallation } from '../../native/installation.js';
import { deliver } from '../destinations.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, examples, withCommonFlags } from '../options.js';
import { textPieces } from '../output.js';

export function packageVersion(): string {
  return findInstallation().version;
}

function info({ json }: CommonFlags): Promise<void> {
  const facts = {
    version: packageVersion(),
    ...buildInfo(),
    node: process.versions.node,
    platform: `${process.platform}-${process.arch}`,
  };
  const lines = Object.entries(facts).map(([name, value]) => `${name.padEnd(9)} ${value}`);
  return deliver(json ? jsonPieces(facts) : textPieces(lines.join('\n')));
}

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .summary('show the versions, the CPU variant and the threads')
    .description("Show the versions of eigenstat, Eigen and Node, the addon's CPU variant, and the count of threads.")
    .addHelpText('after', examples('eigenstat info --json'));
  withCommonFlags(command).action(info);
}
