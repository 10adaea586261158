// Prints the growth of peak resident memory, in bytes, across one call of a work.

import { readFileSync, writeFileSync } from 'node:fs';
import { copyCells, readArrays } from '../harness/arrays.js';
import { workNamed } from '../works/index.js';
import { collectGarbage } from './garbage.js';

const KIB = 1024;

function linuxStatus(field: 'VmRSS' | 'VmHWM'): number {
  const line = new RegExp(`^${field}:\\s*(\\d+) kB`, 'm').exec(readFileSync('/proc/self/status', 'utf8'));
  return Number(line?.[1]) * KIB;
}

function peakGrowth(run: () => unknown): number {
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

const [folder, name, mode] = process.argv.slice(2);
const work = workNamed(name);
if (work.memory === undefined) throw new Error(`expected ${name} to have a memory bound`);
const input = readArrays(folder);
const call = work.ours(input);

function runWithCopy(): void {
  const copies = Object.values(input).map(copyCells);
  call.run();
  // The copies are gone by the time of the reading, as a kernel's own would be.
  copies.length = 0;
  collectGarbage();
}

work.ours(work.memory.warmUpInput()).run();
collectGarbage();
console.log(String(peakGrowth(mode === 'copying' ? runWithCopy : call.run)));
