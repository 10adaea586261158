import { describe, expect, test } from 'vitest';
import { cellsOf, expectFailure, workplace } from './run.js';

const row = (i) => `${i % 7},${i},${i === 30 ? 'oops' : i / 8},${i === 5 ? '-' : i % 4},"${i + 1},000.5"\n`;
const files = { 'odd.csv': `y,x,z,dash,big\n${Array.from({ length: 40 }, (_, i) => row(i)).join('')}` };
const FAULT = /line 32 .*'oops'/;

describe.each(['--stream', '--no-stream'])('lm %s', (mode) => {
  const attempt = (formula, ...flags) => workplace(files).attempt(['lm', formula, 'odd.csv', mode, ...flags]);

  test('stops at a stray word, unless the formula converts its column', () => {
    expectFailure(attempt('y ~ I(z)'), FAULT);
    expect(attempt('y ~ as.numeric(z)')).toMatchObject({ status: 0, stderr: expect.stringMatching(FAULT) });
    expectFailure(attempt('y ~ as.numeric(z)', '--strict'), FAULT);
  });

  test('notes only the guesses about the columns that it reads', () => {
    expect(attempt('y ~ .', '--columns', 'y,x,big', '--strict')).toMatchObject({ status: 0, stderr: '' });
    expect(attempt('y ~ dash').stderr).toMatch(/^Note: line 7 .*'dash'.*\n$/);
  });
});

test.each(['scale', 'pca', 'qr-keep'])('%s does not leave out a column for its stray word', (command) => {
  const { attempt } = workplace(files);
  expectFailure(attempt([command, 'odd.csv', '--missing', '-']), FAULT, '--text');
  expect(attempt([command, 'odd.csv', '--columns', 'x,y']).status).toBe(0);
});

test('predict reads grouped numbers as the fit did, and stops at a stray word', () => {
  const { run, json, attempt } = workplace(files);
  run(['lm', 'x ~ big', 'odd.csv', '--save', 'big.json']);
  const { fit } = json(['predict', 'big.json', '-'], 'big,n\n"2,000",1\n"3,000.5",2\n');
  expect(fit).toEqual([expect.closeTo(0.9995, 9), expect.closeTo(2, 9)]);
  run(['lm', 'y ~ z', 'odd.csv', '--missing', 'oops', '--save', 'z.json']);
  expectFailure(attempt(['predict', 'z.json', 'odd.csv', '--json']), FAULT);
});

test('--dates takes names and formats, and --fill pads rows', () => {
  const input = 'a,x,b,c\n2025-03-04,1,"Apr 3, 2025",13/1/2025\n2025-03-05,3\n';
  const flags = ['--fill', '--dates', 'a,c', '--dates', 'b=%b %d, %Y', '--no-scale'];
  expect(cellsOf(workplace().run(['scale', '-', ...flags], input)).slice(1)).toEqual([
    ['2025-03-04', '-1', '2025-04-03', '2025-01-13'],
    ['2025-03-05', '1', 'NA', 'NA'],
  ]);
});

test('assoc stops at a stray word in a phenotype or a covariate, beside missing codes too', () => {
  const people = Array.from({ length: 40 }, (_, i) => i);
  const mass = (i) => ({ 3: 'NA', 4: -9, 30: 'oops' })[i] ?? i / 8;
  const { attempt } = workplace({
    'g.bed': Buffer.from([0x6c, 0x1b, 1, ...Array(10).fill(0b11101000)]),
    'g.bim': '1 v 0 1 A G\n',
    'g.fam': people.map((i) => `f p${i} 0 0 1 -9\n`).join(''),
    'p.txt': `FID IID y mass\n${people.map((i) => `f p${i} ${(i % 7) + 0.5} ${mass(i)}\n`).join('')}`,
  });
  const scan = (formula) => attempt(['assoc', 'g', formula, 'p.txt']);
  for (const formula of ['mass ~ 1', 'y ~ mass'])
    expect(scan(formula)).toMatchObject({ status: 1, stderr: expect.stringMatching(FAULT) });
  expect(scan('y ~ as.numeric(mass)').status).toBe(0);
});
