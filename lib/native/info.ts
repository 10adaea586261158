import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { addon } from './addon.js';

/** The version of Eigen that the addon was compiled with, such as '3.4.0'. */
export function eigenVersion(): string {
  refuseExtra('eigenVersion', 0, arguments);
  return addon().eigenVersion;
}

/** Which binary was loaded for this CPU, and how many threads it uses. */
export function buildInfo(): { eigen: string; variant: 'baseline' | 'avx2' | 'avx512' | 'neon'; threads: number } {
  refuseExtra('buildInfo', 0, arguments);
  return { eigen: eigenVersion(), variant: addon().variant, threads: addon().threadCount() };
}

/**
 * Sets how many threads a call may use, for the whole process and its workers. This changes the speed, and never the
 * result. The default is `EIGENSTAT_THREADS`, or else the CPUs that the process's affinity and cgroup quota allow.
 * @param count From 1 to 256.
 */
export function setThreads(count: number): void {
  refuseExtra('setThreads', 1, arguments);
  addon().setThreadCount(new Check('setThreads').integer('count', count, 1, addon().maxThreads));
}
