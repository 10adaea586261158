import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, dirname, join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { findInstallation } from '../../native/installation.js';
import { deliver } from '../destinations.js';
import { cannot, UsageError } from '../failure.js';
import { jsonPieces } from '../json.js';
import { type CommonFlags, examples, withCommonFlags } from '../options.js';
import { textPieces } from '../output.js';
import { packageVersion } from './info.js';

const FILES = [
  '.gitignore',
  'README.md',
  'binding.gyp',
  'build.js',
  'package.json',
  'src/functions.cpp',
  'test/functions.test.js',
];

/** Templates that are stored under another name, since npm would drop or obey a file of the real one. */
const STORED_AS: Readonly<Record<string, string>> = { '.gitignore': 'gitignore', 'package.json': 'manifest.json' };

const MAX_NAME_LENGTH = 214;

/** npm's rules for a new package. What passes needs no escaping in JSON, JavaScript or a shell. */
function packageName(name: string): string {
  if (!/^(@[a-z0-9][a-z0-9._-]*\/[a-z0-9_]|[a-z0-9])[a-z0-9._-]*$/.test(name)) {
    throw new InvalidArgumentError(
      'Expected an npm package name, such as my-addon or @me/my-addon: lower-case letters, digits, and then also - . _',
    );
  }
  if (name.length > MAX_NAME_LENGTH) throw new InvalidArgumentError(`Expected at most ${MAX_NAME_LENGTH} characters.`);
  if (isBuiltin(name) || ['eigenstat', 'node_modules', 'favicon.ico'].includes(name))
    throw new InvalidArgumentError('Expected a name that Node, npm and eigenstat do not use.');
  return name;
}

function fillTemplate(file: string, name: string): string {
  const { root } = findInstallation();
  const template = readFileSync(join(root, 'templates/addon', STORED_AS[file] ?? file), 'utf8');
  return template.replaceAll('{{version}}', packageVersion()).replaceAll('{{name}}', () => name);
}

function requireEmpty(folder: string): void {
  const found = statSync(folder, { throwIfNoEntry: false });
  if (found === undefined) return;
  if (!found.isDirectory()) throw new Error(`expected ${folder} to be a new or empty folder; it is a file`);
  const [first] = readdirSync(folder);
  if (first !== undefined) throw new Error(`expected ${folder} to be a new or empty folder; it holds ${first}`);
}

/** Writes all the files or none. It is sync, so that Ctrl-C is not handled until it is done. */
function writePackage(folder: string, name: string): void {
  requireEmpty(folder);
  const made: string[] = [];
  try {
    for (const file of FILES) {
      const path = resolve(folder, file);
      const newFolder = mkdirSync(dirname(path), { recursive: true });
      if (newFolder !== undefined) made.push(newFolder);
      // Create it empty first, so that it is listed for removal even if a full disk makes the real write fail.
      writeFileSync(path, '', { flag: 'wx' });
      made.push(path);
      writeFileSync(path, fillTemplate(file, name));
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}

function skeleton(name: string, given: string | undefined, { json }: CommonFlags): Promise<void> {
  if (given === '') throw new UsageError('expected folder to be a path; got nothing');
  const folder = given ?? basename(name);
  try {
    writePackage(folder, name);
  } catch (error) {
    cannot(`write ${folder}`)(error);
  }
  if (json) return deliver(jsonPieces({ name, folder: resolve(folder), files: FILES }));
  const steps = [
    'In that folder:',
    `  npm install --save-dev eigenstat    # or the path of eigenstat-${packageVersion()}.tgz`,
    '  npm test                            # builds, and then tests',
  ];
  return deliver(textPieces(`Wrote ${name} to ${folder}. Your C++ goes in src/functions.cpp.`, steps.join('\n')));
}

export function addSkeleton(program: Command): void {
  const command = program
    .command('skeleton')
    .summary('start a package of your own C++ functions over Eigen')
    .description(
      'Write a new npm package in which one line makes a typed JavaScript function, sync and async, of a C++ function over Eigen matrices.',
    )
    .argument('<name>', "the package's name", packageName)
    .argument('[folder]', 'a new or empty folder (default: the name, without its scope)')
    .addHelpText('after', examples('eigenstat skeleton my-addon', 'eigenstat skeleton @me/solvers packages/solvers'));
  withCommonFlags(command).action(skeleton);
}
