// Prints the series of one kernel as JSON, given its name and the thread counts.

import { kernelNamed } from '../sweep/kernels.js';
import { measureSeries, warmUp } from '../sweep/series.js';

const [name, ...threadCounts] = process.argv.slice(2);
const kernel = kernelNamed(name);
warmUp(kernel);
console.log(JSON.stringify(kernel.shapes.map((shape) => measureSeries(kernel, shape, threadCounts.map(Number)))));
