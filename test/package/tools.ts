// A project with the packed tarball, the program in app/, and the tools that a user would run on it.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { root } from '../../scripts/support/paths.mjs';
import { scratchFolder } from '../support/scratch.js';
import { succeed } from './consumer.js';
import { SAMPLES } from './samples.js';

/** Not among the development dependencies, which every build from git would then download. */
const VERSIONS = {
  '@vercel/nft': '1.11.23',
  esbuild: '0.28.2',
  jest: '30.5.2',
  next: '16.5.3',
  pnpm: '10.34.10',
  react: '19.3.1',
  'react-dom': '19.3.1',
  webpack: '5.114.2',
  'webpack-cli': '7.3.3',
};

type Tool = keyof typeof VERSIONS;

export function install(project: string, tools: Tool[], ...args: string[]): void {
  const packages = tools.map((tool) => `${tool}@${VERSIONS[tool]}`);
  const options = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  succeed(project, ['npm', 'install', ...options, ...packages, ...args]);
}

/** With this machine's variant, and any others that have been built. */
export function packTarball(folder: string): string {
  succeed(root, [process.execPath, 'scripts/build.mjs']);
  const { stdout } = succeed(root, ['npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder]);
  return join(folder, Object.values<{ filename: string }>(JSON.parse(stdout))[0].filename);
}

export function copyApp(project: string): void {
  cpSync(join(root, 'test/package/app'), project, { recursive: true });
  writeFileSync(join(project, 'samples.cjs'), `module.exports = ${JSON.stringify(SAMPLES)};\n`);
  writeFileSync(join(project, 'package.json'), '{ "name": "consumer", "private": true }\n');
}

/** Lasts for the test file. `report` is what the tour gives in Node itself, with no tool. */
export function projectWith(...tools: Tool[]) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'eigenstat tools-')));
  const project = { folder: join(parent, 'project'), tarball: '', report: '' };
  beforeAll(() => {
    project.tarball = packTarball(parent);
    mkdirSync(project.folder);
    copyApp(project.folder);
    install(project.folder, tools, project.tarball);
    project.report = succeed(project.folder, [process.execPath, 'app.cjs']).stdout;
  });
  afterAll(() => rmSync(parent, { recursive: true }));
  return project;
}

/** The first block of code under a heading of the manual's page on installing. */
export function recipe(heading: string): string {
  const [, section] = readFileSync(join(root, 'docs/installing.md'), 'utf8').split(`# ${heading}\n`);
  return (/^```\w+\n(.*?)^```/ms.exec(section) as RegExpExecArray)[1];
}

/** Copies what `entry` needs into deploy/, by the manual's script. */
export function trace(project: string, entry: string): string {
  writeFileSync(join(project, 'trace.mjs'), recipe('File tracing').replace('app.mjs', entry));
  rmSync(join(project, 'deploy'), { recursive: true, force: true });
  succeed(project, [process.execPath, 'trace.mjs']);
  return join(project, 'deploy');
}

export function movedAway(folder: string): string {
  const destination = join(scratchFolder(), 'deployed');
  renameSync(folder, destination);
  return destination;
}

/** For the rest of the test, so that a path which a build wrote into its output leads nowhere. */
export function hideInstalled(project: string): void {
  const installed = join(project, 'node_modules/eigenstat');
  renameSync(installed, `${installed}-hidden`);
  onTestFinished(() => renameSync(`${installed}-hidden`, installed));
}
