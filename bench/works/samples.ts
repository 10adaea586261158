import { quantile, wilcoxTest } from 'eigenstat/stats';
import { call, callsIn, type Work } from '../harness/work.js';
import { normal } from './inputs.js';

const VALUES = 1_000_000;
const PROBS = [0.01, 0.25, 0.5, 0.75, 0.99];

const peer = callsIn('samples');

const rankSum: Work<{ x: Float64Array; y: Float64Array }> = {
  name: 'wilcoxTest',
  size: '500,000 and 500,000 values',
  input() {
    const { data } = normal(VALUES, 1);
    return { x: data.slice(0, VALUES / 2), y: data.slice(VALUES / 2) };
  },
  ours: ({ x, y }) =>
    call({
      run: () => wilcoxTest(x, y),
      answer: ({ statistic = Number.NaN, pValue }) => ({ w: Float64Array.of(statistic), p: Float64Array.of(pValue) }),
    }),
  peers: [peer('base R', 'wilcox.test', 'rank_sum')],
  tolerance: 1e-12,
  atLeast: { ratio: 1 },
};

const quantiles: Work<{ x: Float64Array }> = {
  name: 'quantile',
  size: '5 of 1,000,000 values',
  input: () => ({ x: normal(VALUES, 1).data }),
  ours: ({ x }) => call({ run: () => quantile(x, PROBS), answer: (found) => ({ found }) }),
  peers: [peer('base R', 'quantile', 'quantiles')],
  tolerance: 1e-14,
  atLeast: { ratio: 1 },
};

export const SAMPLE_WORKS: readonly Work[] = [rankSum, quantiles];
