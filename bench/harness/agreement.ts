import { copyCells, shapeOf } from './arrays.js';
import type { Arrays } from './work.js';

/** The worst relative difference over the arrays in a peer's answer. Throws where it passes `tolerance`. */
export function checkAgreement(ours: Arrays, theirs: Arrays, tolerance: number): number {
  const names = Object.keys(theirs);
  if (names.length === 0) throw new Error('its answer is empty');
  const differences = names.map((name) => {
    if (!(name in ours)) throw new Error(`its answer has ${name}, and ours does not`);
    const [ourShape, theirShape] = [shapeOf(ours[name]), shapeOf(theirs[name])];
    if (ourShape !== theirShape)
      throw new Error(`disagrees on the shape of ${name}: ${theirShape}; ours is ${ourShape}`);

    const [a, b] = [copyCells(ours[name]), copyCells(theirs[name])];
    // Two results that were never filled in would agree.
    if (!b.some((value) => Number.isFinite(value) && value !== 0))
      throw new Error(`its ${name} has nothing to compare`);
    const { difference, index } = worstDifference(a, b);
    if (difference > tolerance) {
      throw new Error(`disagrees on ${name}[${index}]: ${b[index]}; ours is ${a[index]} (tolerance ${tolerance})`);
    }
    return difference;
  });
  return Math.max(...differences);
}

/** Relative to the largest value, since a cell near zero has no correct digits to compare. */
function worstDifference(a: Float64Array, b: Float64Array): { difference: number; index: number } {
  let largest = 0;
  let worst = 0;
  let index = 0;
  for (let i = 0; i < a.length; i++) {
    const gap = Math.abs(a[i] - b[i]);
    if (!Number.isFinite(gap)) {
      if (Object.is(a[i], b[i])) continue;
      return { difference: Infinity, index: i };
    }
    largest = Math.max(largest, Math.abs(b[i]));
    if (gap > worst) {
      worst = gap;
      index = i;
    }
  }
  return { difference: worst === 0 ? 0 : worst / largest, index };
}
