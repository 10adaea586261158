// The calls that measure the machine. Each writes into memory that it has written before, so no page is new.

import { Matrix, matmul, scale } from 'eigenstat';
import { type Arrays, type Call, type CallSite, callsIn, type PeerCall } from '../harness/work.js';
import { COSTS } from './costs.js';
import { normal } from './inputs.js';

export interface Probe {
  readonly description: string;
  /** Flops or bytes. */
  readonly amount: number;
  input(): Arrays;
  readonly ours: CallSite;
  readonly peers: readonly PeerCall[];
}

const ORDER = 2000;
/** Several times the cache that a core can reach. */
const [COPY_ROWS, COPY_COLS] = [10_000, 2000];

const peer = callsIn('probes', 'F');

export function product({ x }: { x: Matrix }): Call {
  const out = Matrix.zeros(x.rows, x.cols);
  return { run: () => matmul(x, x, { out }), answer: () => ({}) };
}

export function copy({ x }: { x: Matrix }): Call {
  const out = x.clone();
  // With nothing to subtract or divide by, this is our one copy that is threaded and takes `out`.
  return { run: () => scale(x, { center: false, scale: false, out }), answer: () => ({}) };
}

export const PRODUCT_PROBE: Probe = {
  description: 'a 2,000² product',
  amount: COSTS.matmul(ORDER, ORDER, ORDER).flops,
  input: () => ({ x: normal(ORDER, ORDER) }),
  ours: { label: 'matmul', file: 'probes.ts', setUp: 'product' },
  peers: [peer('NumPy', 'matmul', 'product')],
};

export const COPY_PROBE: Probe = {
  description: 'a copy of 160 MB into memory that is already touched',
  amount: 2 * COPY_ROWS * COPY_COLS * Float64Array.BYTES_PER_ELEMENT,
  input: () => ({ x: Matrix.constant(COPY_ROWS, COPY_COLS, 1) }),
  ours: { label: 'scale as a copy', file: 'probes.ts', setUp: 'copy' },
  peers: [peer('NumPy', 'copyto', 'copy')],
};
