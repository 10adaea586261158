import { readFileSync, writeFileSync } from 'node:fs';

const KIB = 1024;

function linuxStatus(field: 'VmRSS' | 'VmHWM'): number {
  const line = new RegExp(`^${field}:\\s*(\\d+) kB`, 'm').exec(readFileSync('/proc/self/status', 'utf8'));
  return Number(line?.[1]) * KIB;
}

/** The growth of peak resident memory across `run`, in bytes. */
export function peakGrowth(run: () => unknown): number {
  if (process.platform === 'linux') {
    // Writing 5 lowers this process's recorded peak to its present size.
    writeFileSync('/proc/self/clear_refs', '5');
    const before = linuxStatus('VmRSS');
    run();
    return linuxStatus('VmHWM') - before;
  }
  // The peak cannot be reset here. Counting from the present size, an earlier peak can only overstate the growth.
  const before = process.memoryUsage.rss();
  run();
  return process.resourceUsage().maxRSS * KIB - before;
}
