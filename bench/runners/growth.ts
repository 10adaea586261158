// Prints the best time in seconds, or the growth of peak resident memory in bytes, of one kernel on one size.

import { bestTime } from '../sweep/best-time.js';
import { kernelNamed } from '../sweep/kernels.js';
import { normal } from '../works/inputs.js';
import { collectGarbage } from './garbage.js';
import { peakGrowth } from './resident.js';

const [name, rows, cols, what] = process.argv.slice(2);
const kernel = kernelNamed(name);
const a = normal(Number(rows), Number(cols));
const call = kernel.callOn(a);

if (what === 'time') {
  console.log(String(bestTime(call, a.rows * a.cols, { runs: 5, seconds: 8 })));
} else {
  // Starts the threads.
  kernel.callOn(normal(2000, a.cols))();
  collectGarbage();
  console.log(String(peakGrowth(call)));
}
