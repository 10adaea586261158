// Prints the growth of peak resident memory, in bytes, across one call of a work.

import { copyCells, readArrays } from '../harness/arrays.js';
import { workNamed } from '../works/index.js';
import { collectGarbage } from './garbage.js';
import { peakGrowth } from './resident.js';

const [folder, name, mode] = process.argv.slice(2);
const work = workNamed(name);
if (work.memory === undefined) throw new Error(`expected ${name} to have a memory bound`);
const input = readArrays(folder);
const call = await work.ours(input);

function runWithCopy(): void {
  const copies = [work.memory?.control?.(input) ?? Object.values(input).map(copyCells)];
  call.run();
  // The copies are gone by the time of the reading, as a kernel's own would be.
  copies.length = 0;
  collectGarbage();
}

(await work.ours(work.memory.warmUpInput())).run();
collectGarbage();
console.log(String(peakGrowth(mode === 'copying' ? runWithCopy : call.run)));
