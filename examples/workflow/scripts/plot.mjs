// Draws the plots of a gathered scan.
//   node plot.mjs SCAN.tsv MANHATTAN.svg QQ.svg
import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { manhattanPlot, qqPlot } from 'eigenstat/genetics';

/** Only peaks above 7.3 are named, and millions of names would fill the heap. */
const MIN_NAMED_SCORE = 7;

/**
 * From the text, since a p-value such as 1e-500 is 0 as a number. NA gives NaN.
 * @param {string} pValue
 */
function scoreOf(pValue) {
  const [mantissa, exponent = 0] = pValue.split('e');
  return -Math.log10(Number(mantissa)) - Number(exponent);
}

const [scanPath, manhattanPath, qqPath] = process.argv.slice(2);
/** @type {string[][]} */
const [chromosome, id] = [[], []];
/** @type {number[][]} */
const [position, scores] = [[], []];
const lines = createInterface({ input: createReadStream(scanPath) });
lines.on('line', (line) => {
  if (line.startsWith('#CHROM\t')) return;
  const cells = line.split('\t');
  const score = scoreOf(cells[cells.length - 1]);
  const last = chromosome.at(-1);
  chromosome.push(cells[0] === last ? last : cells[0]);
  position.push(Number(cells[1]));
  id.push(score > MIN_NAMED_SCORE ? cells[2] : '.');
  scores.push(score);
});
await once(lines, 'close');

writeFileSync(manhattanPath, manhattanPlot({ chromosome, id, position }, scores));
writeFileSync(qqPath, qqPlot(scores));
