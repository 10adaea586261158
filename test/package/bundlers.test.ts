import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { wrappers } from '../../lib/addon/generate.js';
import { hostPlatform } from '../../scripts/support/paths.mjs';
import { scratchFolder } from '../support/scratch.js';
import { attempt, succeed } from './consumer.js';
import { SAMPLES } from './samples.js';
import { copyApp, hideInstalled, movedAway, projectWith, recipe, trace } from './tools.js';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'linuxmusl-x64', 'darwin-arm64', 'darwin-x64', 'win32-x64'];

const project = projectWith('@vercel/nft', 'esbuild', 'pnpm', 'webpack', 'webpack-cli');
const installed = join(project.folder, 'node_modules/eigenstat');

const tool = (line: string) => succeed(project.folder, ['npx', ...line.split(' ')]);

/** From another working directory. app.mjs reports twice, the second time from a worker. */
function expectTour(program: string, times = 2): void {
  expect(succeed(scratchFolder(), [process.execPath, program]).stdout).toBe(project.report.repeat(times));
}

/** A copy of the bundle where no path from its build leads anywhere, with nothing beside it but eigenstat. */
function deployed(bundle: string): string {
  const folder = scratchFolder();
  const needed = (path: string) => !/^.(docs|eigen|native)$/.test(path.slice(installed.length));
  cpSync(installed, join(folder, 'node_modules/eigenstat'), { recursive: true, filter: needed });
  cpSync(join(project.folder, dirname(bundle)), join(folder, dirname(bundle)), { recursive: true });
  return join(folder, bundle);
}

test('the tour takes the paths that load late', () => {
  for (const part of ["did you mean 'age'?", '<svg', 'Levels: east north', 'its addon is not built', 'OpenGenotypes'])
    expect(project.report).toContain(part);
  for (const name of Object.keys(SAMPLES)) expect(project.report).toContain(name);
  expect(project.report).toContain('areMatrices: [ true, true, true ]');
  expect(project.report).toMatch(/renamed: \[\],\s+foreign: \[\]/);
  expect(project.report).not.toContain('isOurs: false');
});

test.each([
  ['esbuild', ['dist/app.cjs', 'dist/app.mjs']],
  ['webpack', ['dist/main.js']],
])("the manual's commands for %s give bundles that work", (heading, bundles) => {
  succeed(project.folder, ['sh', '-ec', recipe(heading)]);
  for (const bundle of bundles) expectTour(join(project.folder, bundle));
});

test.each([
  ['esbuild app.mjs --bundle --platform=node --minify --outfile=a/b/app.cjs', 'a/b/app.cjs', 2],
  ['esbuild app.mjs --bundle --platform=node --minify --format=esm --outfile=c/d/app.mjs', 'c/d/app.mjs', 2],
  ['esbuild app.cjs --bundle --platform=node --format=esm --outfile=e/app.mjs', 'e/app.mjs', 1],
  ['webpack ./app.mjs --target node --mode production --output-path f/g', 'f/g/main.js', 2],
  ['webpack ./app.cjs --target node --mode development --output-path h', 'h/main.js', 1],
])('%s can be moved to another machine', (line, bundle, times) => {
  tool(line);
  const program = deployed(bundle);
  hideInstalled(project.folder);
  expectTour(program, times);
});

describe('a bundle throws ERR_NATIVE_MISSING', () => {
  function failureOf(format: string, spoil: (root: string) => void): string {
    const bundle = `missing/app.${format === 'esm' ? 'mjs' : 'cjs'}`;
    tool(`esbuild app.mjs --bundle --platform=node --minify --format=${format} --outfile=${bundle}`);
    const program = deployed(bundle);
    spoil(join(program, '../../node_modules/eigenstat'));
    const { stderr } = attempt(project.folder, [process.execPath, program]);
    // Node prints the line that threw, which in a minified bundle holds every message.
    const error = stderr.slice(stderr.search(/^EigenstatError: /m));
    expect(error).toContain("code: 'ERR_NATIVE_MISSING'");
    return error;
  }

  test.each(['cjs', 'esm'])('without the package, as %s', (format) => {
    const error = failureOf(format, (root) => rmSync(root, { recursive: true }));
    expect(error).toMatch(
      /could not find the installed package.*missing.app\.[cm]js\nUnder a bundler, install eigenstat/,
    );
  });

  test('without the binaries', () => {
    const error = failureOf('cjs', (root) => rmSync(join(root, 'prebuilds'), { recursive: true }));
    expect(error).toMatch(/probe\.node: not found.*Under a bundler, install eigenstat/s);
  });

  test('beside another version', () => {
    const error = failureOf('esm', (root) => {
      const path = join(root, 'package.json');
      writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), version: '99.0.0' }));
    });
    expect(error).toMatch(/which this bundle holds; got 99\.0\.0 in .*\nInstall eigenstat@/);
  });
});

describe('the files that nft traces', () => {
  test.each([
    ['app.mjs', 2],
    ['app.cjs', 1],
  ])('are enough for %s', (entry, times) => {
    expectTour(join(movedAway(trace(project.folder, entry)), entry), times);
  });

  test('are enough for a bundle that leaves eigenstat out', () => {
    tool('esbuild app.mjs --bundle --platform=node --external:eigenstat --outfile=external/app.cjs');
    expectTour(join(movedAway(trace(project.folder, 'external/app.cjs')), 'external/app.cjs'));
  });

  test("hold the binary of a user's addon, and nothing else of its build", () => {
    const addon = join(project.folder, 'node_modules/ranges');
    const files = {
      'package.json': '{ "name": "ranges", "type": "module", "exports": "./dist/index.js" }',
      'dist/index.js': wrappers([]),
      'build/Release/addon.node': '',
      'build/Release/addon.o': '',
    };
    cpSync(scratchFolder(files), addon, { recursive: true });
    writeFileSync(join(project.folder, 'ranges.mjs'), "import 'ranges';");
    const traced = movedAway(trace(project.folder, 'ranges.mjs'));
    expect(readdirSync(join(traced, 'node_modules/ranges/build/Release'))).toEqual(['addon.node']);
    // The binary is an empty file, so this is as far as loading can get.
    expect(attempt(traced, [process.execPath, 'ranges.mjs']).stderr).toContain('ranges: its addon does not load');
  });

  test('hold the binaries of no other system or architecture, and no sources', () => {
    for (const platform of PLATFORMS) {
      mkdirSync(join(installed, 'prebuilds', platform), { recursive: true });
      writeFileSync(join(installed, 'prebuilds', platform, 'spare.node'), '');
    }
    const traced = join(trace(project.folder, 'app.mjs'), 'node_modules/eigenstat');
    expect(readdirSync(traced).sort()).toEqual(['dist', 'package.json', 'prebuilds']);
    const folders = readdirSync(join(traced, 'prebuilds'));
    expect(folders).toContain(`${hostPlatform}-${process.arch}`);
    expect(new Set(folders.map((name) => name.replace('musl', '')))).toEqual(
      new Set([`${process.platform}-${process.arch}`]),
    );
  });

  test("are enough in pnpm's layout, where a bundle works too", () => {
    const folder = scratchFolder();
    const bin = (name: string) => join(project.folder, 'node_modules/.bin', name);
    copyApp(folder);
    const nft = `link:${join(project.folder, 'node_modules/@vercel/nft')}`;
    succeed(folder, [bin('pnpm'), 'add', '--store-dir', scratchFolder(), project.tarball, nft]);
    expectTour(join(movedAway(trace(folder, 'app.mjs')), 'app.mjs'));

    succeed(folder, [bin('esbuild'), 'app.mjs', '--bundle', '--platform=node', '--outfile=dist/app.cjs']);
    expectTour(join(folder, 'dist/app.cjs'));
  });
});

test('the package has the licences of the code that its build copied in', () => {
  const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices).toMatch(/== d3-array .* ==\s+Copyright.*Mike Bostock/);
  expect(notices).toMatch(/== fastest-levenshtein .* ==\s+MIT License/);
  for (const name of ['hyparquet', '@uwdata/flechette', 'hucre']) expect(notices).toContain(`== ${name} `);
});
