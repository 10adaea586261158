import { Check } from '../checks/check.js';
import { refuseExtra } from '../checks/extra-arguments.js';
import { requireNotDetached } from '../matrix/storage.js';
import { asVector, isArrayLike, type VectorLike } from '../matrix/vectors.js';
import { drawManhattan } from '../plot/manhattan.js';
import { drawPValueQq } from '../plot/p-value-qq.js';
import type { Variants } from './names.js';

/** Slightly below 0, since a p-value of 1 may have been rounded up. */
const MIN_SCORE = -1e-9;

function checkScores(check: Check, value: unknown): Float64Array {
  const scores = asVector(check, 'negLog10P', value);
  const bad = scores.findIndex((score) => score < MIN_SCORE);
  if (bad < 0) return scores;
  throw check.mismatch('ERR_VALUE', `negLog10P[${bad}]`, '−log10 of a p-value, which is at least 0', scores[bad]);
}

function checkColumn(check: Check, variants: unknown, name: keyof Variants, count: number): ArrayLike<unknown> {
  const column: unknown = Object(variants)[name];
  if (!isArrayLike(column)) throw check.mismatch('ERR_TYPE', `variants.${name}`, 'an array', column);
  requireNotDetached(check, `variants.${name}`, column);
  if (column.length === count) return column;
  throw check.error(
    'ERR_SHAPE',
    `expected variants.${name} to have ${count} elements, as negLog10P has; got ${column.length}`,
  );
}

function checkNames(check: Check, variants: unknown, name: keyof Variants, count: number): ArrayLike<string> {
  const column = checkColumn(check, variants, name, count);
  for (let j = 0; j < count; j++) {
    // readCsv gives chromosomes as numbers where all are.
    if (typeof column[j] !== 'string' && !Number.isFinite(column[j]))
      throw check.mismatch('ERR_TYPE', `variants.${name}[${j}]`, 'a name', column[j]);
  }
  return column as ArrayLike<string>;
}

function checkPositions(check: Check, variants: unknown, count: number): Float64Array {
  const positions = asVector(check, 'variants.position', checkColumn(check, variants, 'position', count));
  const bad = positions.findIndex((position) => !(Math.abs(position) <= Number.MAX_SAFE_INTEGER));
  if (bad < 0) return positions;
  throw check.mismatch('ERR_VALUE', `variants.position[${bad}]`, 'a position in base pairs', positions[bad]);
}

/**
 * A Manhattan plot, as SVG under 2 MB for any number of variants. It marks p = 5e-8, and names the highest peaks above
 * that. The variants may come in any order, and those whose score is NaN are left out.
 * @throws `ERR_VALUE` for a negative score.
 * @example
 * await writeFile('manhattan.svg', manhattanPlot(genotypes.variants, result.negLog10P));
 */
export function manhattanPlot(
  variants: Pick<Variants, 'chromosome' | 'id' | 'position'> & {
    allele1?: string[] | undefined;
    allele2?: string[] | undefined;
  },
  negLog10P: VectorLike,
): string {
  refuseExtra('manhattanPlot', 2, arguments);
  const check = new Check('manhattanPlot');
  const scores = checkScores(check, negLog10P);
  return drawManhattan({
    chromosome: checkNames(check, variants, 'chromosome', scores.length),
    id: checkNames(check, variants, 'id', scores.length),
    position: checkPositions(check, variants, scores.length),
    scores,
  });
}

/**
 * A Q–Q plot of the scores against those expected under the null hypothesis, as SVG, with a 95% band and the genomic
 * inflation λ. NaN is left out.
 * @throws `ERR_VALUE` for a negative score.
 */
export function qqPlot(negLog10P: VectorLike): string {
  refuseExtra('qqPlot', 1, arguments);
  return drawPValueQq(checkScores(new Check('qqPlot'), negLog10P));
}
