import type { Matrix } from 'ml-matrix';
import { type Call, call } from '../harness/work.js';
import { fromMlMatrix, toMlMatrix } from '../peers/ml-matrix.js';
import type { ScaleInput } from './scale.js';

function standardize(x: Matrix): Matrix {
  const mean = x.mean('column');
  const spread = x.standardDeviation('column', { mean });
  return x.subRowVector(mean).divRowVector(spread);
}

const answer = (scaled: Matrix) => ({ scaled: fromMlMatrix(scaled) });

export function scale(input: ScaleInput): Call {
  const x = toMlMatrix(input.x);
  return call({ run: () => standardize(x.clone()), answer });
}

export function inPlace(input: ScaleInput): Call {
  const original = toMlMatrix(input.x);
  const x = original.clone();
  return call({ reset: () => x.setSubMatrix(original, 0, 0), run: () => standardize(x), answer });
}
