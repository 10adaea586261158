import { crossprod, type Matrix, matmul } from 'eigenstat';
import { call, callsIn, type Work } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal } from './inputs.js';

const ORDER = 2000;
const [ROWS, COLS] = [10_000, 1000];

const peer = callsIn('products');
const answer = (product: Matrix) => ({ product });
const common = { tolerance: 1e-12, atLeast: { ratio: 1 }, aim: { ratio: 1.15 } };

const matmulWork: Work<{ a: Matrix; b: Matrix }> = {
  ...common,
  name: 'matmul',
  size: '2,000²',
  input: () => ({ a: normal(ORDER, ORDER, 1), b: normal(ORDER, ORDER, 2) }),
  ours: ({ a, b }) => call({ run: () => matmul(a, b), answer }),
  peers: [peer('base R', 'a %*% b', 'product'), peer('NumPy', 'a @ b', 'product')],
  cost: COSTS.matmul(ORDER, ORDER, ORDER),
};

const crossprodWork: Work<{ x: Matrix }> = {
  ...common,
  name: 'crossprod',
  size: '10,000 × 1,000',
  input: () => ({ x: normal(ROWS, COLS) }),
  ours: ({ x }) => call({ run: () => crossprod(x), answer }),
  peers: [peer('base R', 'crossprod', 'cross_product'), peer('NumPy', 'x.T @ x', 'cross_product')],
  cost: COSTS.crossprod(ROWS, COLS),
};

export const PRODUCT_WORKS: readonly Work[] = [matmulWork, crossprodWork];
