import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseOptions } from '../../bench/harness/options.js';
import {
  type RunRecord,
  readRecord,
  requireSameConditions,
  withOutcome,
  writeRecord,
} from '../../bench/harness/record.js';
import { type TimedPeer, timingOf, type WorkResult } from '../../bench/harness/results.js';
import { withFolder } from '../../bench/harness/timing.js';
import { drawChart } from '../../bench/report/chart.js';
import { formatMarkdown } from '../../bench/report/markdown.js';
import { formatSummary } from '../../bench/report/text.js';

const timing = (...seconds: number[]) => timingOf(seconds.map((run) => [run]));

function numPy(blas: string, ...seconds: number[]): TimedPeer {
  const identity = { peer: 'NumPy', title: `NumPy on ${blas}`, onMkl: blas === 'MKL', label: 'f' } as const;
  return { ...identity, status: 'agrees', timing: timing(...seconds), difference: 0 };
}

const common = { size: 'small', rounds: 3, seconds: 0.3 };
const product: WorkResult = {
  ...common,
  name: 'matmul',
  subject: 'Dense',
  ours: timing(2, 2, 2),
  peers: [numPy('OpenBLAS', 3, 4, 5), numPy('MKL', 1, 1.5, 2)],
  atLeast: { ratio: 1 },
  aim: { ratio: 3 },
};
const pause: WorkResult = {
  ...common,
  name: 'lm.async',
  subject: 'Pauses',
  isPause: true,
  ours: timing(0.25, 0.5, 0.125),
  peers: [{ peer: 'base R', title: 'base R', onMkl: false, label: 'lm', status: 'confirms', difference: 0 }],
  atLeast: { seconds: 0.1 },
};
const limit = { perSecond: 1e10, by: '', on: '' };
const record: RunRecord = {
  machine: { cpu: 'AMD EPYC', cores: 2, platform: 'linux-x64', node: '20.0.0', eigen: '3.4.0', variant: 'avx2' },
  threads: 2,
  peers: {
    builds: [{ name: 'NumPy', version: '2.5', blas: { library: 'MKL', version: '2026' } }],
    missing: [],
    heldToAvx2: true,
  },
  limits: { flops: limit, bytes: limit },
  works: [product, pause],
  failures: [],
};

test('the Markdown has the ratio to the fastest peer of all and to the fastest without MKL, and no verdict', () => {
  const markdown = formatMarkdown(record);
  expect(markdown).toContain(
    '| matmul, small | 2.00 s | NumPy on MKL `f` | 1.50 s | 0.75× (0.50–1.00) | 2.00× (1.50–2.50) NumPy on OpenBLAS |',
  );
  expect(markdown).toContain('| lm.async, small | 250 ms | 500 ms |\n');
  for (const fact of ['| NumPy | 2.5 | MKL 2026 |', 'held to AVX2', 'own code path']) expect(markdown).toContain(fact);
  expect(markdown).not.toMatch(/\b(aim|at least|met|MISSED)\b/);
});

test('the Markdown warns of a peer that may be on the reference BLAS', () => {
  const builds = [...record.peers.builds, { name: 'plink2', version: '2' }, { name: 'ml-matrix', version: '6' }];
  const markdown = formatMarkdown({ ...record, peers: { ...record.peers, builds } });
  expect(markdown).toContain('Neither OpenBLAS nor MKL was found in plink2. ');
  expect(formatMarkdown(record)).not.toContain('reference BLAS');
});

test('the chart has the range, and no bar for a pause', () => {
  const chart = drawChart(record);
  expect(chart).toContain('<desc>matmul: 0.75× (0.50–1.00) NumPy on MKL</desc>');
  expect(chart).not.toMatch(/lm\.async|\baim\b|NaN/);
});

test('the summary judges without MKL', () => {
  expect(formatSummary(record)).toBe(
    '1 of 2 targets met.\nMISSED: lm.async.\n0 of 1 aim reached.\nShort of the aim: matmul.',
  );
});

test('a rerun replaces only its own work, and so does a failure', () => {
  const failed = withOutcome(record, { name: 'matmul', reason: 'no memory' });
  expect(failed.works).toEqual([pause]);
  expect(formatMarkdown(failed)).toContain('- matmul: the work did not finish.');
  const faster = { ...product, ours: timing(1, 1, 1) };
  expect(withOutcome(failed, faster)).toEqual({ ...record, works: [faster, pause] });
});

test('saved results give the same reports, and are not mixed with those of other conditions', () =>
  withFolder(async (folder) => {
    const file = join(folder, 'results.json');
    writeRecord(file, record);
    const saved = readRecord(file);
    expect([formatMarkdown(saved), drawChart(saved)]).toEqual([formatMarkdown(record), drawChart(record)]);
    requireSameConditions(file, saved, record);
    expect(() => requireSameConditions(file, saved, { ...record, threads: 4 })).toThrow('the threads of this run');
    for (const text of ['{', 'null', '{"name": "a package"}']) {
      writeFileSync(file, text);
      expect(() => readRecord(file)).toThrow('to hold saved results');
    }
  }));

test.each([
  ['--rounds 0', 'expected --rounds to be a positive integer'],
  ['--from a.json --rounds 2', 'expected no --rounds with --from'],
  ['--from a.json chol', 'expected no filter'],
  ['--sweep --save a.json', 'expected no --save with --sweep'],
])('%s is refused', (args, message) => {
  expect(() => parseOptions(args.split(' '))).toThrow(message);
});
