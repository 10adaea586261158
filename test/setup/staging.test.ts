import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { systemHeaders, upstreamArchive } from '../../eigen/sources.mjs';
import { stageEigen } from '../../eigen/stage.mjs';
import { sha256 } from '../../scripts/support/files.mjs';
import { isWine } from '../support/platform.js';
import { scratchFolder } from '../support/scratch.js';

vi.mock('../../scripts/support/report.mjs', async (original) => ({ ...(await original<object>()), report() {} }));

/** A miniature of Eigen's tree, whose Eigen/Core holds `core`. */
function headers(core: string, version = '3.4.0'): string {
  const numbers = version.split('.');
  const macros = ['WORLD', 'MAJOR', 'MINOR'].map((part, i) => `#define EIGEN_${part}_VERSION ${numbers[i]}\n`);
  return scratchFolder({
    'Eigen/Core': core,
    'Eigen/src/Core/util/Macros.h': macros.join(''),
    'unsupported/Eigen/CXX11/Tensor': '',
    'unsupported/Eigen/SpecialFunctions': '',
    'unsupported/Eigen/src/SpecialFunctions/Impl.h': '',
    'unsupported/Eigen/src/IterativeSolvers/ConstrainedConjGrad.h': '',
  });
}

function source(name: string, folder: string) {
  return { name, fetch: vi.fn(() => folder) };
}

function project() {
  const folder = scratchFolder();
  const destination = join(folder, 'include');
  const defaults = { destination, draft: join(folder, 'draft'), patches: [], override: undefined, sources: [] };
  return {
    destination,
    stage: (options: Parameters<typeof stageEigen>[0]) => stageEigen({ ...defaults, ...options }),
    core: () => readFileSync(join(destination, 'Eigen/Core'), 'utf8'),
  };
}

describe('staging', () => {
  test('takes the first source that has the pinned version', async () => {
    const { stage, core } = project();
    const sources = [source('a', headers('old', '3.3.9')), source('b', headers('right')), source('c', headers('late'))];
    await stage({ sources });
    expect(core()).toBe('right');
    expect(sources[2].fetch).not.toHaveBeenCalled();
  });

  test('leaves out the unsupported modules that are not needed', async () => {
    const { stage, destination } = project();
    await stage({ sources: [source('a', headers(''))] });
    expect(existsSync(join(destination, 'unsupported/Eigen/CXX11/Tensor'))).toBe(true);
    expect(existsSync(join(destination, 'unsupported/Eigen/src/IterativeSolvers'))).toBe(false);
  });

  test('keeps what is staged until the patches change', async () => {
    const { stage, core } = project();
    const sources = [source('a', headers('loop\n'))];
    await stage({ sources });
    await stage({ sources });
    expect(sources[0].fetch).toHaveBeenCalledOnce();
    await stage({ sources, patches: [{ file: 'Eigen/Core', anchor: 'loop', insertBefore: 'hook' }] });
    expect(core()).toBe('hook\nloop\n');
  });

  test('leaves the staged headers whole where a patch fails', async () => {
    const { stage, core } = project();
    await stage({ sources: [source('a', headers('first'))] });
    const patches = [{ file: 'Eigen/Core', anchor: 'absent', insertBefore: 'hook' }];
    await expect(stage({ sources: [source('b', headers('second'))], patches })).rejects.toThrow('"absent" once');
    expect(core()).toBe('first');
  });

  test('says why each source failed, and what to do', async () => {
    const partial = headers('');
    rmSync(join(partial, 'unsupported'), { recursive: true });
    const sources = [source('a', headers('', '3.3.9')), source('b', partial), systemHeaders([scratchFolder()])];
    await expect(project().stage({ sources })).rejects.toThrow(
      /a: .*got 3\.3\.9\n.*b: .*CXX11.*\n.*system's headers: no Eigen 3\.4\.0.*\n.*EIGENSTAT_EIGEN_DIR/,
    );
  });

  test("finds the pinned version among the system's", async () => {
    const { stage, core } = project();
    await stage({ sources: [systemHeaders([headers('newer', '3.4.1'), headers('pinned')])] });
    expect(core()).toBe('pinned');
  });
});

describe('EIGENSTAT_EIGEN_DIR', () => {
  test('comes before what is staged, follows its edits, and need not stay set', async () => {
    const { stage, core } = project();
    await stage({ sources: [source('a', headers('staged'))] });
    const override = headers('override');
    await stage({ override });
    expect(core()).toBe('override');
    writeFileSync(join(override, 'Eigen/Core'), 'edited');
    await stage({ override });
    await stage({});
    expect(core()).toBe('edited');
  });

  test('is an error where it is wrong, even though another source would do', async () => {
    const options = { override: headers('', '3.3.9'), sources: [source('a', headers(''))] };
    await expect(project().stage(options)).rejects.toThrow(/EIGENSTAT_EIGEN_DIR: expected Eigen 3\.4\.0 .*got 3\.3\.9/);
  });

  test('refuses a staged copy, which would be patched twice', async () => {
    const { stage, destination } = project();
    await stage({ override: headers('') });
    await expect(project().stage({ override: destination })).rejects.toThrow('is a staged copy');
  });
});

// Windows has tar, and wine has not.
describe.skipIf(isWine)('the upstream archive', () => {
  async function serveArchive(status = 200) {
    const folder = headers('upstream');
    const archive = execFileSync('tar', ['-czf', '-', basename(folder)], { cwd: dirname(folder) });
    const server = createServer((_, response) => response.writeHead(status, { connection: 'close' }).end(archive));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/eigen.tar.gz`, sha256: sha256(archive) };
  }

  test('is unpacked where its checksum is right', async () => {
    const { stage, core } = project();
    await stage({ sources: [upstreamArchive(await serveArchive())] });
    expect(core()).toBe('upstream');
  });

  test('is refused where its checksum is wrong', async () => {
    const { stage, destination } = project();
    const archive = { ...(await serveArchive()), sha256: sha256('another archive') };
    await expect(stage({ sources: [upstreamArchive(archive)] })).rejects.toThrow('expected SHA-256');
    expect(existsSync(destination)).toBe(false);
  });

  test("reports the server's refusal", async () => {
    const sources = [upstreamArchive(await serveArchive(404))];
    await expect(project().stage({ sources })).rejects.toThrow('answered 404');
  });
});
