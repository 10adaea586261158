// Programs from conda-forge, installed into .build/ at their first use.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromCondaForge } from '../support/conda.mjs';
import { workFolder } from '../support/paths.mjs';

/** zig is Clang with the headers and libraries of every platform. LLVM's tools read the binaries of all three systems. */
export const PACKAGES = ['zig=0.15.2', 'llvm-tools=20', 'lld=20'];

export const crossFolder = join(workFolder, 'cross');

export const toolsFolder = join(crossFolder, 'tools');

/** The package leaves it in the manager's cache, which may be emptied later. */
function keepLicenceOfZig() {
  const records = join(toolsFolder, 'conda-meta');
  const [record] = readdirSync(records).filter((file) => file.startsWith('zig_impl'));
  const { extracted_package_dir: unpacked } = JSON.parse(readFileSync(join(records, record), 'utf8'));
  cpSync(join(unpacked, 'info/licenses/zig-source/LICENSE'), join(toolsFolder, 'lib/zig/LICENSE'));
}

/**
 * The path of a program, such as zig or llvm-nm.
 * @param {string} name
 */
export function crossTool(name) {
  return join(fromCondaForge(PACKAGES, toolsFolder, { complete: keepLicenceOfZig }), 'bin', name);
}

/**
 * What one of LLVM's tools prints.
 * @param {string} tool Such as nm.
 * @param {string[]} args
 */
export function llvm(tool, ...args) {
  return execFileSync(crossTool(`llvm-${tool}`), args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
}
