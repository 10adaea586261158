// The places that Eigen's headers can come from.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../scripts/support/commands.mjs';
import { unpackDebianPackages } from '../scripts/support/debian.mjs';
import { readIfPresent, sha256 } from '../scripts/support/files.mjs';
import { BuildError } from '../scripts/support/report.mjs';
import { release } from './release.mjs';

/**
 * @typedef {object} Source
 * @property {string} name
 * @property {(scratch: string) => string | Promise<string>} fetch Given an empty folder to work in, returns a folder
 *   that holds Eigen/ and unsupported/, or throws.
 */

const SYSTEM_FOLDERS = ['/usr/include/eigen3', '/usr/local/include/eigen3', '/opt/homebrew/include/eigen3'];
const DOWNLOAD_TIMEOUT_MS = 120_000;

/**
 * The version of the headers in `folder`, or undefined if it holds none.
 * @param {string} folder
 */
export function versionIn(folder) {
  // Later releases define the version in a file of its own.
  const text = ['Eigen/Version', 'Eigen/src/Core/util/Macros.h']
    .map((file) => readIfPresent(join(folder, file)))
    .join();
  const numbers = ['WORLD', 'MAJOR', 'MINOR'].map((part) => text.match(`#define EIGEN_${part}_VERSION (\\d+)`)?.[1]);
  return numbers.every(Boolean) ? numbers.join('.') : undefined;
}

/** @returns {Source} */
export function systemHeaders(folders = SYSTEM_FOLDERS) {
  return {
    name: "the system's headers",
    fetch() {
      const folder = folders.find((candidate) => versionIn(candidate) === release.version);
      if (folder === undefined) throw new BuildError(`no Eigen ${release.version} in ${folders.join(', ')}`);
      return folder;
    },
  };
}

/** @returns {Source} */
export function debianPackage() {
  return {
    name: "Debian's libeigen3-dev",
    fetch: (scratch) => join(unpackDebianPackages(['libeigen3-dev'], scratch), 'usr/include/eigen3'),
  };
}

/**
 * @param {{ url: string, sha256: string }} archive
 * @returns {Source}
 */
export function upstreamArchive(archive = release) {
  return {
    name: archive.url,
    async fetch(scratch) {
      const response = await fetch(archive.url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) });
      if (!response.ok) throw new BuildError(`the server answered ${response.status} ${response.statusText}`);
      const bytes = new Uint8Array(await response.arrayBuffer());
      const checksum = sha256(bytes);
      if (checksum !== archive.sha256) throw new BuildError(`expected SHA-256 ${archive.sha256}; got ${checksum}`);
      writeFileSync(join(scratch, 'eigen.tar.gz'), bytes);
      const unpack = ['tar', '-xzf', 'eigen.tar.gz', '--strip-components=1'];
      run('unpack the archive', unpack, { cwd: scratch, quiet: true });
      return scratch;
    },
  };
}

/**
 * Throws unless `folder` holds every staged part of the pinned release.
 * @param {string} folder
 */
export function checkHeaders(folder) {
  const version = versionIn(folder);
  if (version !== release.version) {
    throw new BuildError(`expected Eigen ${release.version} in ${folder}; got ${version ?? 'no Eigen/ headers'}`);
  }
  const missing = release.parts.find((part) => !existsSync(join(folder, part)));
  if (missing !== undefined) throw new BuildError(`expected ${missing} in ${folder}; it is missing`);
}
