// Installs wine, and runs programs of Windows under it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled } from '../native/toolchain.mjs';
import { run } from '../support/commands.mjs';
import { unpackDebianPackages } from '../support/debian.mjs';
import { remove } from '../support/files.mjs';
import { root, trialFolder } from '../support/paths.mjs';
import { BuildError, report } from '../support/report.mjs';
import { isStamped, stamp } from '../support/stamps.mjs';

/** Of all that Debian's wine depends on, a program without a window needs only these. */
const PACKAGES = ['wine', 'wine64', 'libwine', 'libunwind8', 'libz-mingw-w64'];

const wineFolder = join(trialFolder('windows'), 'wine');
const [WINELOADER, WINESERVER] = ['wine64', 'wineserver'].map((name) => join(wineFolder, 'lib/wine', name));
const libraries = join(wineFolder, 'lib/x86_64-linux-gnu');

/** Programs in Go and Rust, as vitest's are, take random bytes from a library that wine has only from 8.15 on. */
const RANDOM_LIBRARY = 'bcryptprimitives.dll';
const RANDOM_EXPORTS = `LIBRARY ${RANDOM_LIBRARY}\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n`;

export function requireWine() {
  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new BuildError('testing under wine needs Linux on x64. On Windows itself, run `npm test`');
  const missing = ['apt-get', 'ld'].filter((tool) => !isInstalled(tool));
  if (missing.length > 0) throw new BuildError(`installing wine needs Debian's ${missing.join(' and ')}`);
}

/** What the package's own install script does: wine loads a library from its folder only if that bears its mark. */
function addZlib() {
  const library = readFileSync(join(wineFolder, 'x86_64-w64-mingw32/lib/zlib1.dll'));
  library.write('Wine builtin DLL'.padEnd(32, '\0'), 64);
  writeFileSync(join(libraries, 'wine/x86_64-windows/zlib1.dll'), library);
}

/** Into .build/, which needs no root and changes nothing on the system. */
function installWine() {
  if (existsSync(WINELOADER) && isStamped('windows/wine', PACKAGES.join())) return;
  report("installing Debian's wine");
  const scratch = `${wineFolder}-download`;
  for (const folder of [wineFolder, scratch]) remove(folder);
  renameSync(join(unpackDebianPackages(PACKAGES, scratch), 'usr'), wineFolder);
  remove(scratch);
  // In place of a script that looks for it in /usr.
  renameSync(`${WINESERVER}64`, WINESERVER);
  addZlib();
  stamp('windows/wine', PACKAGES.join());
}

/**
 * How programs under wine know a path of this machine.
 * @param {string} path
 */
export function windowsPath(path) {
  return `Z:${path.replaceAll('/', '\\')}`;
}

/**
 * Runs a program in the installation that WINEPREFIX names. Node cannot use a pipe or a terminal that wine inherits, so
 * its output goes through a file.
 * @param {string[]} commandLine
 * @param {{ cwd?: string, env?: NodeJS.ProcessEnv, onOutput?: (bytes: Buffer) => void }} [options] `env` adds to the
 *   environment.
 */
export async function runUnderWine(commandLine, { cwd = root, env, onOutput } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'eigenstat-output-'));
  const [writer, reader] = ['a', 'r'].map((flag) => openSync(join(folder, 'output'), flag));
  /** @type {Buffer[]} */
  const pieces = [];
  const collect = () => {
    pieces.push(readFileSync(reader));
    onOutput?.(pieces[pieces.length - 1]);
  };
  const timer = setInterval(collect, 200);
  // `npm run` passes on its settings, with paths of this system.
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));
  try {
    const child = spawn(WINELOADER, commandLine, {
      cwd,
      env: { ...inherited, ...env },
      stdio: ['ignore', writer, writer],
    });
    const [status] = await once(child, 'exit');
    collect();
    return { status, output: Buffer.concat(pieces).toString() };
  } finally {
    clearInterval(timer);
    for (const file of [writer, reader]) closeSync(file);
    remove(folder);
  }
}

/** @param {NodeJS.ProcessEnv & { WINEPREFIX: string }} env */
async function setUp(env) {
  const { status, output } = await runUnderWine(['winecfg', '-v', 'win10'], { env });
  if (status !== 0) throw new BuildError(`could not set up wine:\n${output}`);
  const cwd = join(env.WINEPREFIX, 'drive_c/windows/system32');
  if (existsSync(join(cwd, RANDOM_LIBRARY))) return;
  writeFileSync(join(cwd, 'random.def'), RANDOM_EXPORTS);
  const link = ['ld', '-m', 'i386pep', '--shared', '--entry', '0', 'random.def', '-o', RANDOM_LIBRARY];
  run(`link ${RANDOM_LIBRARY}`, link, { cwd, quiet: true });
}

/**
 * Gives `body` the environment of a new installation of Windows 10, and removes that afterwards. It is outside the
 * checkout because it links to /, where a linter would follow it.
 * @param {(env: NodeJS.ProcessEnv) => Promise<void>} body
 */
export async function withWine(body) {
  installWine();
  const WINEPREFIX = mkdtempSync(join(tmpdir(), 'eigenstat-wine-'));
  const env = {
    WINEPREFIX,
    WINELOADER,
    WINEDEBUG: '-all',
    // These keep wine from offering to download Mono and Gecko, and from adding to the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    LD_LIBRARY_PATH: libraries,
    // Wine spells the names of files in the locale's encoding.
    LC_ALL: 'C.UTF-8',
  };
  const discard = () => {
    for (const option of ['--kill', '--wait']) spawnSync(WINESERVER, [option], { env: { ...process.env, ...env } });
    remove(WINEPREFIX);
  };
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => {
      discard();
      process.kill(process.pid, signal);
    });
  }
  try {
    await setUp(env);
    await body(env);
  } finally {
    discard();
  }
}
