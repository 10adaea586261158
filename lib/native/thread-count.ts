import { availableParallelism } from 'node:os';
import { Check } from '../checks/check.js';
import { cgroupQuota } from './cgroups.js';

/** EIGENSTAT_THREADS, or else the CPUs that this process can use. */
export function defaultThreadCount(most: number): number {
  const setting = process.env.EIGENSTAT_THREADS;
  if (!setting) return Math.min(availableParallelism(), Math.ceil(cgroupQuota()), most);
  const count = Number(setting);
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw new Check('eigenstat').mismatch('ERR_VALUE', 'EIGENSTAT_THREADS', `an integer from 1 to ${most}`, setting);
}
