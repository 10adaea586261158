// Fills eigen/include with the pinned release's headers, edited as patches.mjs says.
import { cpSync, existsSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { hashFolder, hashValues, readIfPresent, remove, replaceFolder } from '../scripts/support/files.mjs';
import { root, workFolder } from '../scripts/support/paths.mjs';
import { BuildError, messageOf, report } from '../scripts/support/report.mjs';
import { applyPatches } from './apply-patches.mjs';
import { patches as projectPatches } from './patches.mjs';
import { release } from './release.mjs';
import { checkHeaders, debianPackage, systemHeaders, upstreamArchive } from './sources.mjs';

/**
 * @typedef {object} Staging
 * @property {string} destination
 * @property {string} draft Where the copy is put together, on the file system of `destination`.
 * @property {readonly import('./apply-patches.mjs').Patch[]} patches
 * @property {string | undefined} override A folder of headers that comes before every other source.
 * @property {import('./sources.mjs').Source[]} sources
 *
 * @typedef {object} StagingRecord
 * @property {string} recipe A hash of the release and the patches.
 * @property {string} headers A hash of the staged files.
 * @property {string} [override] A hash of the override that they came from.
 */

/** Kept among the headers, so that it travels with them in the npm package. */
const RECORD_FILE = 'staged.json';

const includeFolder = join(root, 'eigen/include');

/** @returns {Partial<StagingRecord>} */
export function stagingRecord(folder = includeFolder) {
  return JSON.parse(readIfPresent(join(folder, RECORD_FILE)) ?? '{}');
}

/** @param {Staging} staging */
function recipeOf({ patches }) {
  return hashValues(release, patches);
}

/**
 * @param {string} folder
 * @param {Staging} staging
 * @param {string} [override]
 */
function stageFrom(folder, staging, override) {
  const { draft, destination, patches } = staging;
  remove(draft);
  mkdirSync(draft, { recursive: true });
  try {
    for (const part of release.parts) {
      cpSync(join(folder, part), join(draft, part), { recursive: true, dereference: true });
    }
    applyPatches(draft, patches);
    const record = { recipe: recipeOf(staging), headers: hashFolder(draft), override };
    writeFileSync(join(draft, RECORD_FILE), `${JSON.stringify(record, null, 2)}\n`);
    replaceFolder(draft, destination);
  } finally {
    remove(draft);
  }
}

/**
 * @param {string} folder
 * @param {Staging} staging
 */
function stageOverride(folder, staging) {
  try {
    checkHeaders(folder);
  } catch (error) {
    throw new BuildError(`EIGENSTAT_EIGEN_DIR: ${messageOf(error)}`);
  }
  if (existsSync(join(folder, RECORD_FILE))) {
    throw new BuildError(`EIGENSTAT_EIGEN_DIR: expected unedited headers; ${folder} is a staged copy`);
  }
  const override = hashValues(hashFolder(join(folder, 'Eigen')), hashFolder(join(folder, 'unsupported/Eigen')));
  const record = stagingRecord(staging.destination);
  if (record.recipe === recipeOf(staging) && record.override === override) return;
  report(`staging Eigen ${release.version} from ${folder}`);
  stageFrom(folder, staging, override);
}

/** @param {Staging} staging */
async function stageFirstThatWorks(staging) {
  const failures = [];
  for (const source of staging.sources) {
    report(`staging Eigen ${release.version}: trying ${source.name}`);
    const scratch = mkdtempSync(join(tmpdir(), 'eigenstat-eigen-'));
    try {
      const folder = await source.fetch(scratch);
      checkHeaders(folder);
      stageFrom(folder, staging);
      return;
    } catch (error) {
      failures.push(`  ${source.name}: ${messageOf(error).replaceAll('\n', '\n    ')}`);
    } finally {
      remove(scratch);
    }
  }
  const remedy = `Unpack ${release.url} and set EIGENSTAT_EIGEN_DIR to the folder that holds Eigen/.`;
  throw new BuildError([`could not stage Eigen ${release.version}:`, ...failures, remedy].join('\n'));
}

/** @param {Partial<Staging>} [options] */
export async function stageEigen(options) {
  /** @type {Staging} */
  const staging = {
    destination: includeFolder,
    draft: join(workFolder, 'eigen'),
    patches: projectPatches,
    override: process.env.EIGENSTAT_EIGEN_DIR,
    sources: [systemHeaders(), debianPackage(), upstreamArchive()],
    ...options,
  };
  if (staging.override) stageOverride(resolve(staging.override), staging);
  else if (stagingRecord(staging.destination).recipe !== recipeOf(staging)) await stageFirstThatWorks(staging);
}
