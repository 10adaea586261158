// Compiles plain.cpp, unless the binary in .build/ was made from the same source, headers, flags and compiler.
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { nodeAddonApiFolder, settings } from '../../scripts/native/targets.mjs';
import { findCompiler, isInstalled } from '../../scripts/native/toolchain.mjs';
import { run, versionOf } from '../../scripts/support/commands.mjs';
import { hashFolder, hashValues } from '../../scripts/support/files.mjs';
import { withLock } from '../../scripts/support/lock.mjs';
import { root, workFolder } from '../../scripts/support/paths.mjs';
import { report } from '../../scripts/support/report.mjs';
import { isStamped, stamp } from '../../scripts/support/stamps.mjs';

const SOURCE = 'test/plain-eigen/plain.cpp';
const folder = join(workFolder, 'plain-eigen');

/** The headers that cmake-js compiles the real addon with. */
function nodeApiFolder() {
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js');
  return createRequire(cmakeJs)('node-api-headers').include_dir;
}

function compileFlags() {
  return [
    ...settings.compileFlags('baseline').filter((flag) => !flag.startsWith('-O')),
    '-O1',
    '-fPIC',
    ...settings.defines('baseline').map((define) => `-D${define}`),
    ...[...settings.systemIncludes('baseline'), nodeApiFolder()].flatMap((path) => ['-isystem', path]),
  ];
}

/** Gives the binary's path. */
export async function buildPlainEigen() {
  const [object, draft, binary] = ['plain.o', 'draft.node', 'plain.node'].map((name) => join(folder, name));
  const compiler = findCompiler();
  const flags = compileFlags();
  const linkFlags = ['-shared', '-pthread', ...(process.platform === 'darwin' ? ['-undefined', 'dynamic_lookup'] : [])];
  const headers = [join(root, 'eigen/include'), nodeAddonApiFolder()].map(hashFolder);
  const source = readFileSync(join(root, SOURCE), 'utf8');
  const hash = hashValues(source, headers, compiler, versionOf(...compiler), flags, linkFlags);

  await withLock(join(workFolder, 'plain-eigen.lock'), () => {
    if (existsSync(binary) && isStamped('plain-eigen', hash)) return;
    report(`compiling ${SOURCE}`);
    mkdirSync(folder, { recursive: true });
    // In two steps, because ccache passes over a command that links.
    const launcher = isInstalled('ccache') ? ['ccache'] : [];
    const options = { env: { CCACHE_BASEDIR: root }, quiet: true };
    run(`compile ${SOURCE}`, [...launcher, ...compiler, ...flags, '-c', SOURCE, '-o', object], options);
    run(`link ${SOURCE}`, [...compiler, ...linkFlags, object, '-o', draft], options);
    // By rename: writing over a binary crashes every process that has it loaded.
    renameSync(draft, binary);
    stamp('plain-eigen', hash);
  });
  return binary;
}
