// The commands of docs/installing.md, as they are written there, with each package manager.
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packFolder } from '../../scripts/cross/pack.mjs';
import { binaryPath, root } from '../../scripts/support/paths.mjs';
import { scratchFolder } from '../support/scratch.js';
import { attempt, expectToFit, installInNewProject, NO_COMPILER, newProject, succeed } from './consumer.js';
import { canRun, MANAGERS, shellWith } from './managers.js';
import { commitAll } from './repository.js';
import { packTarball } from './tools.js';

const COPYING_COMPILER = {
  CXX: join(root, 'test/package/copying-compiler.sh'),
  BUILT_BINARIES: dirname(binaryPath('probe')),
  CCACHE_DISABLE: '1',
};

/** How the package managers speak of a script that they blocked, or want approved. */
const ABOUT_SCRIPTS = /scripts|blocked|approve|untrusted|gyp/i;

const folder = mkdtempSync(join(tmpdir(), 'eigenstat-managers-'));
const unpacked = join(folder, 'package');
let tarball: string;
/** As a release is packed, but with this machine's binaries alone. */
let released: string;

beforeAll(() => {
  tarball = packTarball(folder);
  succeed(folder, ['tar', '-xzf', tarball]);
  const staged = join(folder, 'release');
  cpSync(join(unpacked, 'prebuilds'), join(staged, 'prebuilds'), { recursive: true });
  released = packFolder(staged, staged);
});

afterAll(() => rmSync(folder, { recursive: true }));

/** The first group of the first match in a section of the manual. */
function documented(heading: string, pattern: RegExp, file = tarball): string {
  const sections = readFileSync(join(root, 'docs/installing.md'), 'utf8').split(/^## /m);
  const text = sections.find((section) => section.startsWith(`${heading}\n`))?.match(pattern)?.[1];
  if (text === undefined) throw new Error(`expected ${pattern} under '${heading}'`);
  return text.replaceAll(/\/path\/to\/eigenstat-[\d.]+tgz/g, file);
}

const block = (language: string) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'ms');

const shell = (lines: string) => ['sh', '-ec', lines];

/**
 * The package's own scripts, over a build that only copies what the tarball has: whether they run, and whether their
 * output is kept, is all that differs between package managers. git.test.ts does the whole build.
 */
function quickRepository() {
  const { devDependencies, ...manifest } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { name, version, dependencies } = manifest;
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const needed = Object.entries<{ dev?: boolean }>(packages).filter(([, { dev }]) => !dev);
  const lock = { lockfileVersion: 3, packages: { ...Object.fromEntries(needed), '': { name, version, dependencies } } };
  // Not a scratch folder itself, since the manual's commands do not quote the address.
  const repository = mkdtempSync(join(folder, 'repository-'));
  const sources = scratchFolder({
    '.gitignore': readFileSync(join(root, '.gitignore'), 'utf8'),
    'package.json': JSON.stringify(manifest),
    'package-lock.json': JSON.stringify(lock),
    'scripts/build.mjs': `import { cpSync } from 'node:fs';
      for (const part of ['dist', 'prebuilds']) cpSync(${JSON.stringify(unpacked)} + '/' + part, part, { recursive: true });`,
  });
  cpSync(sources, repository, { recursive: true });
  return { repository, url: pathToFileURL(repository).href, commit: commitAll(repository) };
}

for (const manager of MANAGERS) {
  const { command, version } = manager;
  const row = new RegExp(`\\| \`(${command} .*?)\` \\|`);

  describe.runIf(canRun(manager))(`${command} ${version}`, () => {
    let env: NodeJS.ProcessEnv;
    beforeAll(() => {
      env = { ...shellWith(manager, join(folder, 'store')), ...NO_COMPILER };
      expect(succeed(folder, [command, '--version'], env).stdout.trim()).toBe(version);
    });

    test('installs the tarball of `npm pack`', () => {
      const project = newProject();
      succeed(project, shell(documented('From a tarball', row)), env);
      expectToFit(project);
    });

    test('installs a release with no word of scripts, then from its lock file, and builds from source', () => {
      const project = newProject();
      const again = command === 'npm' ? 'npm ci' : `${command} install --frozen-lockfile`;
      for (const line of [documented('From a tarball', row, released), again]) {
        rmSync(join(project, 'node_modules'), { recursive: true, force: true });
        const { stdout, stderr } = succeed(project, shell(line), env);
        expect(stdout + stderr).not.toMatch(ABOUT_SCRIPTS);
        expectToFit(project);
      }

      const build = shell(documented('From source', block('sh')));
      expect(succeed(project, build, env).stderr).toContain('nothing to build');
      rmSync(join(project, 'node_modules/eigenstat/prebuilds'), { recursive: true });
      expect(attempt(project, [process.execPath, 'fit.mjs']).stderr).toContain('/scripts/build-from-source.mjs"`');
      succeed(project, build, { ...env, ...COPYING_COMPILER });
      expectToFit(project);
    });

    test('installs from git', () => {
      const project = newProject();
      const { url, commit } = quickRepository();
      const line = documented('From git', row)
        .replaceAll('file:///path/to/eigenstat', url)
        .replaceAll('COMMIT', commit);
      succeed(project, shell(line), env);
      expectToFit(project);
    });
  });
}

test('npm builds a checkout that it installs as a folder', () => {
  const { repository } = quickRepository();
  expectToFit(installInNewProject([repository], NO_COMPILER));
});

test("the container's recipe works, instruction by instruction, away from the project", () => {
  const [project, image] = [newProject(), scratchFolder()];
  const env = { ...NO_COMPILER, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  succeed(project, shell(documented('In a container', block('sh'))), env);
  cpSync(join(project, 'fit.cjs'), join(project, 'server.js'));
  for (const ignored of readFileSync(join(project, '.dockerignore'), 'utf8').trim().split('\n'))
    rmSync(join(project, ignored), { recursive: true });

  let printed = '';
  for (const line of documented('In a container', block('dockerfile')).trim().split('\n')) {
    const [instruction, ...words] = line.split(' ');
    if (instruction === 'RUN') succeed(image, shell(words.join(' ')), env);
    else if (instruction === 'CMD') printed = succeed(image, JSON.parse(words.join(' '))).stdout;
    else if (instruction === 'COPY')
      succeed(project, ['cp', '-R', ...words.slice(0, -1), join(image, ...words.slice(-1))]);
    else expect(['FROM', 'WORKDIR', 'USER', '#']).toContain(instruction);
  }
  expect(JSON.parse(printed)).toEqual([expect.closeTo(-1 / 3, 12), expect.closeTo(2.25, 12)]);
});
