import { Matrix, scale, scaleInPlace } from 'eigenstat';
import { type Call, call, MB, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';

const ROWS = 10_000;
const COLS = 1_000;
const RESULT_BYTES = ROWS * COLS * Float64Array.BYTES_PER_ELEMENT;

export type ScaleInput = { x: Matrix };

/** Uniform, so that no column is centred or scaled to begin with. */
function table(rows: number, cols: number): ScaleInput {
  return { x: Matrix.random(rows, cols, { seed: 1, distribution: 'uniform' }) };
}

export function plainCopy({ x }: ScaleInput): Call {
  return call({ run: () => x.clone(), answer: () => ({}) });
}

const common = {
  size: '10,000 × 1,000',
  input: () => table(ROWS, COLS),
  tolerance: 1e-12,
  withoutBlas: true,
  cost: COSTS.scale(ROWS, COLS),
};
const warmUpInput = () => table(ROWS / 4, COLS / 4);

export const scaleWork: Work<ScaleInput> = {
  ...common,
  name: 'scale',
  ours: ({ x }) => call({ run: () => scale(x), answer: (scaled) => ({ scaled }) }),
  peers: [
    { peer: 'base R', label: 'scale', file: 'scale.R', setUp: 'base_scale' },
    { peer: 'NumPy', label: '(x - mean) / std', file: 'scale.py', setUp: 'scale' },
    { peer: 'ml-matrix', label: 'clone, subRowVector, divRowVector', file: 'scale.ml-matrix.ts', setUp: 'scale' },
  ],
  yardstick: { label: 'clone', file: 'scale.ts', setUp: 'plainCopy' },
  atLeast: { ratio: 4 },
  aim: { ratio: 5 },
  memory: { bytes: RESULT_BYTES + MB, label: 'the result and 1 MB', warmUpInput },
};

export const scaleInPlaceWork: Work<ScaleInput> = {
  ...common,
  name: 'scaleInPlace',
  ours({ x }) {
    const original = x.data.slice();
    return { reset: () => x.data.set(original), run: () => scaleInPlace(x), answer: () => ({ scaled: x }) };
  },
  // R has no way to scale in place.
  peers: [
    { peer: 'NumPy', label: 'x -= mean; x /= std', file: 'scale.py', setUp: 'in_place' },
    { peer: 'NumPy', label: 'x -= mean; x /= std by einsum', file: 'scale.py', setUp: 'in_place_einsum' },
    { peer: 'ml-matrix', label: 'subRowVector, divRowVector', file: 'scale.ml-matrix.ts', setUp: 'inPlace' },
  ],
  atLeast: { ratio: 1.5, against: 'NumPy' },
  memory: { bytes: MB, label: 'no copy', warmUpInput },
};
