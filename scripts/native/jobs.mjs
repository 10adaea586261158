import { availableParallelism, totalmem } from 'node:os';
import { readIfPresent } from '../support/files.mjs';
import { BuildError } from '../support/report.mjs';

/** What the compiler needs for a heavy Eigen unit. */
const BYTES_PER_JOB = 1.5 * 2 ** 30;

/** Node 20's availableParallelism() ignores a container's CPU quota. */
function coresInQuota() {
  const [quota, period] = (readIfPresent('/sys/fs/cgroup/cpu.max') ?? '').split(' ').map(Number);
  return quota > 0 ? Math.ceil(quota / period) : Infinity;
}

/** How many compilers to run at once. */
export function parallelJobs() {
  const chosen = process.env.EIGENSTAT_JOBS;
  if (chosen) {
    if (/^[1-9]\d*$/.test(chosen)) return Number(chosen);
    throw new BuildError(`expected EIGENSTAT_JOBS to be a positive integer; got '${chosen}'`);
  }
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), coresInQuota(), Math.floor(memory / BYTES_PER_JOB)));
}
