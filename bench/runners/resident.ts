import { readFileSync, writeFileSync } from 'node:fs';

const KIB = 1024;

function linuxStatus(field: 'VmRSS' | 'VmHWM'): number {
  const line = new RegExp(`^${field}:\\s*(\\d+) kB`, 'm').exec(readFileSync('/proc/self/status', 'utf8'));
  return Number(line?.[1]) * KIB;
}

/** The process's peak resident memory, in bytes. On Linux, the figure of `resourceUsage` starts from its parent's. */
export function peakBytes(): number {
  return process.platform === 'linux' ? linuxStatus('VmHWM') : process.resourceUsage().maxRSS * KIB;
}

/** The growth of peak resident memory across `run`, in bytes. */
export function peakGrowth(run: () => unknown): number {
  if (process.platform === 'linux') {
    // Writing 5 lowers this process's recorded peak to its present size.
    writeFileSync('/proc/self/clear_refs', '5');
    const before = linuxStatus('VmRSS');
    run();
    return peakBytes() - before;
  }
  // The peak cannot be reset here. Counting from the present size, an earlier peak can only overstate the growth.
  const before = process.memoryUsage.rss();
  run();
  return peakBytes() - before;
}
