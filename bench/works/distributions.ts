import { pt, qgamma, rng } from 'eigenstat/stats';
import { call, callsIn, type Work } from '../harness/work.js';

const VALUES = 1_000_000;

const peer = callsIn('distributions');
const common = { tolerance: 1e-12, withoutBlas: true, atLeast: { ratio: 1 } };

const ptWork: Work<{ t: Float64Array; df: Float64Array }> = {
  ...common,
  name: 'pt',
  size: '1,000,000 values, 10 degrees of freedom',
  input: () => ({ t: rng(1).rnorm(VALUES, { sd: 2 }), df: Float64Array.of(10) }),
  ours: ({ t, df }) => call({ run: () => pt(t, df[0]), answer: (p) => ({ p }) }),
  peers: [peer('base R', 'pt', 'base_pt')],
};

const qgammaWork: Work<{ p: Float64Array; shape: Float64Array }> = {
  ...common,
  name: 'qgamma',
  size: '1,000,000 values, shape 2.5',
  input: () => ({ p: rng(1).runif(VALUES), shape: Float64Array.of(2.5) }),
  ours: ({ p, shape }) => call({ run: () => qgamma(p, shape[0]), answer: (x) => ({ x }) }),
  peers: [peer('base R', 'qgamma', 'base_qgamma')],
};

export const DISTRIBUTION_WORKS: readonly Work[] = [ptWork, qgammaWork];
