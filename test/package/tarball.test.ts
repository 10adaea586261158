import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { platformVariants } from '../../scripts/native/targets.mjs';
import { hostPlatform, root } from '../../scripts/support/paths.mjs';
import { examplesIn } from '../support/examples.js';
import { scratchFolder } from '../support/scratch.js';
import {
  attempt,
  expectSubpaths,
  expectToFit,
  expectTypes,
  installInNewProject,
  NO_COMPILER,
  succeed,
} from './consumer.js';
import { neededVersions, needNewerGlibc, notIn } from './libraries.js';

const folder = mkdtempSync(join(tmpdir(), 'eigenstat-tarball-'));
const binaries = [...platformVariants, 'probe'].map((name) => `prebuilds/${hostPlatform}-${process.arch}/${name}.node`);
const hasGlibc = 'glibcVersionRuntime' in process.report.getReport().header;
let tarball: string;
let packed: { filename: string; integrity: string; files: { path: string }[] };

function pack(...args: string[]): typeof packed {
  const listing = JSON.parse(succeed(root, ['npm', 'pack', '--json', ...args]).stdout);
  return Object.values<typeof packed>(listing)[0];
}

beforeAll(() => {
  packed = pack('--pack-destination', folder);
  tarball = join(folder, packed.filename);
});

afterAll(() => rmSync(folder, { recursive: true }));

test('holds every variant, the headers and their licence, and nothing of the workshop', () => {
  const paths = packed.files.map(({ path }) => path);
  expect(paths.filter((path) => path.endsWith('.node')).sort()).toEqual(binaries.toSorted());
  expect(paths).toEqual(expect.arrayContaining(['eigen/include/Eigen/Core', 'eigen/NOTICE.md', 'eigen/MPL-2.0.txt']));
  expect(paths.filter((path) => /^(lib|test|bench|\.?build)\//.test(path))).toEqual([]);
});

test.runIf(hasGlibc).each(binaries)('%s needs no newer libraries than the manual states', (binary) => {
  const versions = neededVersions(join(root, binary));
  expect(versions).not.toEqual([]);
  expect(notIn(readFileSync(join(root, 'docs/installing.md'), 'utf8'), versions)).toEqual([]);
});

test('is the same when packed with --ignore-scripts after a build', () => {
  expect(pack('--ignore-scripts', '--dry-run').integrity).toBe(packed.integrity);
});

test.each(['--ignore-scripts', '--ignore-scripts=false'])('installs with %s and no compiler', (option) => {
  const project = installInNewProject([option, tarball], NO_COMPILER);
  expectToFit(project);
  expectSubpaths(project);
  expectTypes(project);
});

test("the README's first steps work as they are written, in an empty folder", () => {
  const project = scratchFolder();
  const [install, command] = Array.from(
    readFileSync(join(root, 'README.md'), 'utf8').matchAll(/^```sh\n(.*?)^```/gms),
    ([, lines]) => ['sh', '-ec', lines.replace(`/path/to/${packed.filename}`, tarball)],
  );
  const [{ code, printed }] = examplesIn('README.md');
  succeed(project, install, { ...NO_COMPILER, npm_config_prefer_offline: 'true', npm_config_audit: 'false' });
  writeFileSync(join(project, 'trees.mjs'), code);
  expect(succeed(project, [process.execPath, 'trees.mjs']).stdout.replace(/ +$/gm, '')).toBe(printed);
  expect(succeed(project, command).stdout).toContain('Multiple R-squared:  0.9539');
});

test('the installed command passes the tests of fitting and of the process', () => {
  const project = installInNewProject(['--ignore-scripts', tarball], NO_COMPILER);
  const command = join(project, 'node_modules/.bin/eigenstat');
  const { stdout } = succeed(root, ['npx', 'vitest', 'run', 'test/cli/models', 'test/cli/process'], {
    EIGENSTAT_TESTED_COMMAND: command,
  });
  expect(stdout).toMatch(/Tests.*\d+ passed/);
});

test('builds from source where no binary loads, by the command that the error gives', () => {
  const project = installInNewProject(['--ignore-scripts', tarball]);
  const spoil = hasGlibc ? needNewerGlibc : rmSync;
  for (const binary of binaries) spoil(join(project, 'node_modules/eigenstat', binary));
  const { stderr } = attempt(project, [process.execPath, 'fit.mjs']);
  const remedy = ['sh', '-c', stderr.match(/`(node .*?)`/)?.[1] ?? 'false'];
  expect(stderr).toContain('ERR_NATIVE_MISSING');
  expect(stderr).toMatch(hasGlibc ? /GLIBC_9.* not found/ : /not found/);

  expect(attempt(project, remedy, NO_COMPILER).stderr).toContain('a C++17 compiler (GCC or Clang) is needed');
  // The route is under test, not the speed, and this compiles in half the time.
  succeed(project, remedy, { CXXFLAGS: '-O0' });
  expectToFit(project);
});
