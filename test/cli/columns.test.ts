import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { cellsOf, expectFailure, numbersOf, R, workplace } from './run.js';

const MEASURES = ['--columns', 'Ozone,Solar.R,Wind,Temp'];

describe('scale', () => {
  test("gives R's values, and keeps the other columns", () => {
    const { run, json } = workplace();
    const [header, ...rows] = cellsOf(run(['scale', 'air.csv', ...MEASURES]));
    expect(header).toEqual(['Ozone', 'Solar.R', 'Wind', 'Temp', 'Month', 'Day']);
    expectClose(
      numbersOf(rows).map((row) => row.slice(0, 4)),
      R.scaled.x,
    );
    expect(rows[4]).toEqual(['NA', 'NA', expect.anything(), expect.anything(), 'May', '5']);
    const { center, scale, data } = json(['scale', 'air.csv', ...MEASURES]);
    expectClose([center, scale], [R.scaled.center, R.scaled.scale]);
    expectClose(
      data.Ozone,
      R.scaled.x.map(([ozone]) => ozone),
    );
  });

  test('says what it left alone and what did not vary', () => {
    const { stdout, stderr } = workplace().attempt(['scale', '-'], 'id,x,one\n007,1,1\n008,2,1\n009,3,1\n');
    expect(stdout).toBe('id,x,one\n007,-1,NA\n008,0,NA\n009,1,NA\n');
    expect(stderr).toMatch(/text columns .*'id'\n.*do not vary .*'one'\n$/);
  });

  test('can leave out a step', () => {
    const { run } = workplace();
    expect(run(['scale', '-', '--no-scale'], 'x\n10\n30\n')).toBe('x\n-10\n10\n');
    expect(run(['scale', '-', '--no-center'], 'x\n3\n4\n')).toBe('x\n0.6\n0.8\n');
  });

  test('writes no text that a spreadsheet would run', () => {
    const printed = workplace().run(['scale', '-'], 'name,=cmd\n=1+1,1\n@SUM(A1),2\n-2+3,3\n');
    expect(printed).toBe("name,'=cmd\n'=1+1,-1\n'@SUM(A1),0\n'-2+3,1\n");
  });

  test("--out follows the file's name", () => {
    const { run, folder } = workplace();
    expect(run(['scale', '-', '--out', 'z.tsv.gz'], 'x,y\n1,3\n2,2\n3,1\n')).toBe('');
    expect(String(gunzipSync(readFileSync(join(folder, 'z.tsv.gz'))))).toBe('x\ty\n-1\t1\n0\t0\n1\t-1\n');
  });

  test('names a column that cannot be scaled', () => {
    const { attempt } = workplace();
    expectFailure(attempt(['scale', '-'], 'x,y\n1,2\n3,Inf\n'), /'y'.*row 2/);
    expectFailure(attempt(['scale', 'air.csv', '--columns', 'Month']), /text in 'Month'/);
    expectFailure(attempt(['scale', 'air.csv', '--columns', 'Wnd']), /'Wnd'.*did you mean 'Wind'/);
  });
});

describe('pca', () => {
  test("gives R's components, scores and plot", () => {
    const { json, run, read } = workplace();
    const { sdev, rotation, scores, names } = json(['pca', 'arrests.csv', '--scale']);
    expect(names).toEqual(['Murder', 'Assault', 'UrbanPop', 'Rape']);
    expectClose(sdev, R.pca.sdev);
    expectClose(
      rotation.PC2,
      R.pca.rotation.map((row) => row[1]),
    );
    expectClose(
      scores.PC4,
      R.pca.x.map((row) => row[3]),
      1e-12,
    );

    const printed = run(['pca', 'arrests.csv', '--scale', '--rank', '2', '--out', 'scores.csv', '--plot', 'pca.svg']);
    expect(printed).toMatch(/Proportion of Variance 0\.6201 0\.2474\n.*Murder +0\.5358995/s);
    const [header, ...rows] = cellsOf(read('scores.csv'));
    expect([header, rows[0][0]]).toEqual([['""', 'PC1', 'PC2'], 'Alabama']);
    expectClose(
      numbersOf(rows.map((row) => row.slice(1))),
      R.pca.x.map((row) => row.slice(0, 2)),
      1e-12,
    );
    expect(read('pca.svg')).toMatch(/^<svg /);
  });

  test('names every column that cannot be scaled', () => {
    const { attempt, json } = workplace({ flat: 'a,y,z\n1,5,0\n2,5,0\n4,5,0\n' });
    expectFailure(attempt(['pca', 'flat', '--scale']), "got constant 'y', 'z'; --columns");
    expectFailure(attempt(['pca', 'flat', '--scale', '--no-center']), "got constant 'z';");
    expectClose(json(['pca', 'flat', '--scale', '--no-center', '--columns', 'y']).sdev, [1]);
  });

  test('refuses missing values, or leaves their rows out and keeps their places', () => {
    const { attempt, json } = workplace();
    expectFailure(attempt(['pca', 'air.csv', ...MEASURES]), /'Ozone'.*row 5.*--complete/);
    const { sdev, scores } = json(['pca', 'air.csv', ...MEASURES, '--complete']);
    expectClose(sdev, R.completePca);
    expect(scores.PC1.map(Number.isNaN)).toEqual(R.scaled.x.map((row) => row.some(Number.isNaN)));
  });
});

describe('qr-keep', () => {
  const SUMS = 'a,b,total,label\n1,2,3,x\n2,1,3,y\n4,4,8,z\n0,5,5,w\n';

  test('drops a column that depends on the others, but never one to keep', () => {
    const { json, run } = workplace();
    expect(json(['qr-keep', '-', '--pivot', 'order'], SUMS)).toEqual({ rank: 2, kept: ['a', 'b'], dropped: ['total'] });
    expect(json(['qr-keep', '-', '--keep', 'total,b'], SUMS).dropped).toEqual(['a']);
    expect(run(['qr-keep', '-', '--keep', 'a', '--keep', 'b'], SUMS)).toMatch(
      /^Kept \(2\):\n {2}a\n {2}b\n\nDropped.*\n {2}total\n$/,
    );
  });

  test('names the columns to keep that cannot be', () => {
    const { attempt } = workplace();
    const unknown = attempt(['qr-keep', '-', '--keep', 'totl', '--columns', 'a,b,total'], SUMS);
    expectFailure(unknown, /'totl'.*did you mean 'total'/);
    expectFailure(attempt(['qr-keep', '-', '--keep', 'a,b,total', '--columns', 'a,b,total'], SUMS), /--keep.*'total'/);
  });
});

test('a column with no value is named, since --complete cannot mend it', () => {
  expectFailure(workplace().attempt(['pca', '-', '--complete'], 'x,e\n1,\n2,\n'), /'e'/, /--columns/);
});

test("columns that are named by numbers keep the file's order", () => {
  const { json } = workplace({ 'years.csv': 'y,b,2020,1999\n1,2,1,3\n3,1,0,1\n2,5,2,4\n5,3,2,1\n4,3,5,5\n7,8,1,9\n' });
  expect(json(['pca', 'years.csv']).names).toEqual(['y', 'b', '2020', '1999']);
  const terms = json(['lm', 'y ~ .', 'years.csv', '--stream']).coefficients.map(({ term }) => term);
  expect(terms).toEqual(['(Intercept)', 'b', '`2020`', '`1999`']);
});

test('--columns must list what the model uses, since T or 2020 would otherwise be a constant', () => {
  const { attempt, json } = workplace({ 'years.csv': 'y,x,T,2020\n1,1,3,1\n3,2,1,2\n2,3,2,5\n6,4,9,1\n' });
  const fit = (formula, ...flags) => attempt(['lm', formula, 'years.csv', '--columns', 'y,x', ...flags]);
  expectFailure(fit('y ~ I(x * T)'), "expected --columns to list 'T' too");
  expectFailure(fit('y ~ .', '--offset', 'x - T'), "expected --columns to list 'T' too");
  expectFailure(fit('y ~ .', '--weights', '2020'), "expected --columns to list '2020' too");
  expect(json(['nls', 'y ~ T * x', 'years.csv', '--columns', 'y,x', '--start', 'T=1']).nobs).toBe(4);
});

test("the column of --fold-id is left out of glmnet's dot, but can be used by name", () => {
  const rows = Array.from({ length: 40 }, (_, i) => `${(i % 7) + i},${i},${i % 3},${i % 4}\n`);
  const { json } = workplace({ 'folds.csv': `y,a,b,fold\n${rows.join('')}` });
  const fit = (formula, ...flags) => json(['glmnet', formula, 'folds.csv', '--fold-id', 'fold', ...flags]);
  const whole = fit('y ~ a + b');
  expect([fit('y ~ .'), fit('y ~ . - fold')]).toEqual([whole, whole]);
  expect(fit('y ~ a + b', '--subset', 'fold > 0')).toMatchObject({ nobs: 30, folds: 3 });
});

test('scale and the scores of pca note a row without a value', () => {
  const { attempt } = workplace({ 'gap.csv': 'a,b\n1,2\n,\n3,5\n4,1\n' });
  for (const command of ['scale', 'pca'])
    expect(attempt([command, 'gap.csv', '--out', '-']).stderr).toMatch('line 3 of gap.csv has no value');
  expect(attempt(['pca', 'gap.csv']).stderr).toBe('');
});

test('the text NA is written so that it differs from a missing value', () => {
  const { run } = workplace({ 'regions.json': '{"x": [1, 2, 3], "region": ["NA", null, "EU"]}' });
  expect(run(['scale', 'regions.json'])).toBe('x,region\n-1,"NA"\n0,NA\n1,EU\n');
});
