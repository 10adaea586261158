import { Check } from '../checks/check.js';
import { addon } from './addon.js';

/** The version of Eigen that the addon was compiled with, such as '3.4.0'. */
export function eigenVersion(): string {
  return addon().eigenVersion;
}

/** Which binary was loaded for this CPU, and how many threads it uses. */
export function buildInfo(): { eigen: string; variant: 'baseline' | 'avx2' | 'avx512' | 'neon'; threads: number } {
  return { eigen: eigenVersion(), variant: addon().variant, threads: addon().threadCount() };
}

/**
 * Sets how many threads a call may use, for the whole process and its workers. This changes the speed, and no digit of
 * a result. The default is `EIGENSTAT_THREADS`, or else the CPUs that the process's affinity and cgroup quota allow.
 * @param count From 1 to 256.
 */
export function setThreads(count: number): void {
  addon().setThreadCount(new Check('setThreads').integer('count', count, 1, addon().maxThreads));
}
