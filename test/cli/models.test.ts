import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { lm, modelFromJSON } from 'eigenstat';
import { describe, expect, test } from 'vitest';
import { expectClose, expectEachClose } from '../support/assertions.js';
import { hasBash } from '../support/platform.js';
import { cellsOf, expectFailure, numbersOf, R, workplace } from './run.js';

const TREES = 'log(Volume) ~ log(Girth)';
const OZONE = 'Ozone ~ poly(Wind, 2) + Temp + Month';

function expectFit(printed, expected) {
  expect(printed.coefficients.map(({ term }) => term)).toEqual(expected.names);
  const table = printed.coefficients.map((row) => [row.estimate, row.stdError, row.statistic, row.pValue]);
  expectEachClose(table, expected.table, 1e-8);
  expectEachClose(
    [printed.deviance, printed.aic, printed.nobs],
    [expected.deviance, expected.aic, expected.nobs],
    1e-10,
  );
}

const squeezed = (text) => text.replace(/[‘’]/g, "'").replace(/ +$/gm, '').trim();

describe('lm', () => {
  test('warns of a flag whose value a later one replaces, but not of a list', () => {
    const twice = ['--subset', 'x > 2', '--subset', 'x < 5', '--missing', 'a', '--missing', 'b'];
    const { attempt } = workplace({ 'five.csv': 'x,y\n1,1\n2,3\n3,2\n4,6\n5,4\n' });
    const { stdout, stderr } = attempt(['lm', 'y ~ x', 'five.csv', '--json', ...twice]);
    expect(stderr).toBe("Warning: --subset takes one value, so 'x < 5' replaces 'x > 2'\n");
    expect(JSON.parse(stdout).nobs).toBe(4);
  });

  test("prints R's summary", () => {
    expect(squeezed(workplace().run(['lm', TREES, 'trees.csv']))).toContain(squeezed(R.trees.printed));
  });

  test.each(['--stream', '--no-stream'])("with %s gives R's numbers", (mode) => {
    const { json } = workplace();
    const ozone = json(['lm', OZONE, 'air.csv', mode]);
    expectFit(ozone, R.ozone);
    expect(ozone.streamed).toBe(mode === '--stream');
    const flags = [
      '--subset',
      'hp > 70',
      '--weights',
      '1 / disp',
      '--offset',
      'qsec',
      '--contrasts',
      'factor(cyl)=sum',
    ];
    expectFit(json(['lm', 'mpg ~ wt + factor(cyl)', 'mtcars.csv', ...flags, mode]), R.weighted);
  });

  test.each(['--stream', '--no-stream'])('with %s reads several files, each in its own dialect, and a pipe', (mode) => {
    const [header, ...rows] = R.files['air.csv'].trimEnd().split('\n');
    const part = (from, to) => `${[header, ...rows.slice(from, to)].join('\n')}\n`;
    const { folder, json } = workplace({
      'a.csv': part(0, 40)
        .replaceAll(',', ';')
        .replace(/(\d)\./g, '$1,'),
    });
    writeFileSync(join(folder, 'b.csv.gz'), gzipSync(part(40, 100)));
    expectFit(json(['lm', OZONE, 'a.csv', 'b.csv.gz', '-', mode], part(100)), R.ozone);
  });

  test.runIf(hasBash)("reads a shell's process substitution", () => {
    const { stdout } = workplace().shell(`"$EIGENSTAT" lm '${OZONE}' <(cat air.csv) --stream --json`);
    expectFit(JSON.parse(stdout), R.ozone);
  });

  test('takes a method by number or by name, and names what is aliased', () => {
    const { json, attempt } = workplace();
    expectFit(json(['lm', TREES, 'trees2.csv', '--method', '2']), R.trees);
    const aliased = ['lm', 'Volume ~ Girth + I(2 * Girth)', 'trees.csv'];
    expect(json(aliased)).toMatchObject({
      aliased: ['I(2 * Girth)'],
      rank: 2,
      warnings: [expect.stringMatching(/aliased/)],
    });
    expectFailure(attempt([...aliased, '--method', 'llt']), /depend/);
  });

  test('streams a large file by itself, and starts again where a column turns out to be text', () => {
    // y = 3 + 2 x, and 5 more in the group that comes last.
    const block = (group, shift) =>
      Array.from(
        { length: 1000 },
        (_, i) => `${3 + 2 * (i >> 1) + shift + (i % 2 ? 1 : -1)},${i >> 1},${group},${'z'.repeat(90)}\n`,
      ).join('');
    const { json } = workplace({ 'large.csv': `y,x,group,note\n${block(1, 0).repeat(340)}${block('X', 5)}` });
    const fit = json(['lm', 'y ~ x + group', 'large.csv']);
    expect(fit).toMatchObject({ streamed: true, nobs: 341_000 });
    expectEachClose(
      fit.coefficients.map(({ estimate }) => estimate),
      [3, 2, 5],
      1e-9,
    );
  });

  test('streams a formula that needs a factor, though the column starts with numbers', () => {
    const { json } = workplace({ 'late.csv': `y,chr\n${'1,1\n3,2\n'.repeat(300_000)}10,X\n` });
    const { coefficients } = json(['lm', 'y ~ relevel(chr, "X")', 'late.csv', '--stream']);
    expectClose(
      coefficients.map(({ estimate }) => estimate),
      [10, -9, -7],
      1e-9,
    );
  });

  test('passes over faults in columns that the formula does not read', () => {
    const rows = Array.from({ length: 300 }, (_, i) => `${i % 7},${i},${i === 200 ? 'oops' : i / 8}\n`).join('');
    const { json, attempt } = workplace({ 'stray.csv': `y,x,z\n${rows}` });
    expect(json(['lm', 'y ~ x', 'stray.csv']).nobs).toBe(300);
    expectFailure(attempt(['lm', 'y ~ z', 'stray.csv']), /line 202/, /oops/, /--missing/);
    expect(json(['lm', 'y ~ z', 'stray.csv', '--missing', 'oops']).nobs).toBe(299);
  });

  test.each(['--stream', '--no-stream'])('with %s notes a last row of totals, once', (mode) => {
    const table = 'item,x,y\r\nTotal,1,2\r\nb,2,3\r\nc,4,7\r\n';
    const notes = (text) => workplace().attempt(['lm', 'y ~ scale(x)', '-', mode], text).stderr;
    expect(notes(`${table}"Grand Total",7,12\r\n,,\r\n`)).toBe(
      "Note: the last row of standard input is labelled 'Grand Total', and is read as data\n",
    );
    expect(notes(`${table}Total Energies,7,12\r\n`)).toBe('');
  });

  test('--save and --plot write a model that the library opens, and an SVG', () => {
    const { run, read } = workplace();
    expect(run(['lm', TREES, 'trees.csv', '--save', 'model.json', '--plot', 'fit.svg'])).toContain('Coefficients');
    expectEachClose(
      modelFromJSON(read('model.json')).coefficients,
      R.trees.table.map(([estimate]) => estimate),
      1e-12,
    );
    expect(read('fit.svg')).toMatch(/^<svg .*Residuals vs Fitted.*<\/svg>\s*$/s);
  });
});

describe('TRUE and FALSE', () => {
  // y is 1 or 3 where ok is false, and 10 more where it is true.
  const rows = (yes, no) => `y,x,ok\n1,1,${no}\n3,2,${no}\n11,1,${yes}\n13,2,${yes}\n`;
  const files = {
    'r.csv': rows('TRUE', 'FALSE'),
    'py.csv': `${rows('True', 'False')}99,1,None\n`,
    't.csv': rows('T', 'F'),
  };
  const estimates = ({ coefficients }) => coefficients.map(({ estimate }) => estimate);

  test.each(['--stream', '--no-stream'])('are logical with %s, however each file spells them', (mode) => {
    const { json } = workplace(files);
    const fit = (formula, ...flags) => estimates(json(['lm', formula, ...Object.keys(files), mode, ...flags]));
    for (const term of ['ok', 'as.numeric(ok)', 'I(ok == TRUE)']) expectClose(fit(`y ~ ${term}`), [2, 10]);
    expectClose(fit('y ~ x', '--subset', 'ok'), [9, 2]);
    expectClose(fit('ok ~ 1'), [0.5]);
  });

  test('are logical for glm and predict', () => {
    const { run, json, attempt } = workplace(files);
    run(['glm', 'y ~ I(!ok)', 'r.csv', '--save', 'model.json']);
    expectClose(json(['predict', 'model.json', 'py.csv']).fit, [2, 2, 12, 12, Number.NaN]);
    expectFailure(attempt(['predict', 'model.json', '-'], 'ok\nTRUE\nmaybe\n'), /'ok'.*logical/);
  });

  test('are text beside another word, however late, and so is F alone', () => {
    const early = `y,ok,sex\n${'1,FALSE,F\n2,TRUE,F\n'.repeat(150_000)}`;
    const { json } = workplace({ 'late.csv': `${early}5,maybe,F\n` });
    expectClose(estimates(json(['lm', 'y ~ ok', 'late.csv', '--stream', '--subset', 'sex == "F"'])), [1, 4, 1], 1e-9);
  });
});

describe('glm', () => {
  test("gives R's numbers and R's summary", () => {
    const { json, run } = workplace();
    const gears = ['glm', 'am ~ wt + hp', 'mtcars.csv', '--family', 'binomial'];
    expectFit(json(gears), R.gears);
    expect(squeezed(run(gears))).toContain(squeezed(R.gears.printed));
    const probit = json(['glm', 'am ~ wt', 'mtcars.csv', '--family', 'binomial', '--link', 'probit']);
    expectFit(probit, R.probit);
    expect(probit).toMatchObject({ family: 'binomial', link: 'probit', converged: true });
    expect(json([...gears, '--max-iterations', '2'])).toMatchObject({ converged: false, iterations: 2 });
  });
});

describe('predict', () => {
  test.each(['--stream', '--no-stream'])("gives R's intervals from a model fitted with %s", (mode) => {
    const { run, json } = workplace();
    run(['lm', OZONE, 'air.csv', mode, '--save', 'model.json.gz']);
    const predict = ['predict', 'model.json.gz', 'fresh.csv', '--interval', 'prediction', '--level', '0.9'];
    const [header, ...rows] = cellsOf(run(predict));
    expect(header).toEqual(['fit', 'lower', 'upper', 'se']);
    expect(rows[1]).toEqual(['NA', 'NA', 'NA', 'NA']);
    expectClose(
      numbersOf(rows).map((row) => row.slice(0, 3)),
      R.ozoneIntervals,
      1e-11,
    );
    expectClose(
      json(predict).upper,
      R.ozoneIntervals.map((row) => row[2]),
      1e-11,
    );
  });

  test("keeps row names, and takes a glm's model from a pipe", () => {
    const { run, attempt } = workplace();
    const model = run(['glm', 'am ~ wt + hp', 'mtcars.csv', '--family', 'binomial', '--save', '-']);
    for (const type of ['link', 'response']) {
      const [, ...rows] = cellsOf(run(['predict', '-', 'mtcars.csv', '--type', type], model));
      expect(rows[0][0]).toBe('"Mazda RX4"');
      expectClose(
        rows.map(([, fit]) => Number(fit)),
        R.gearsPredicted[type],
        1e-9,
      );
    }
    expectFailure(attempt(['predict', '-', 'mtcars.csv', '--interval', 'prediction'], model), /linear model/);
  });

  test('keeps row names as they are spelled, and where they stop being numbers late in a file', () => {
    const { run } = workplace({
      'line.json': JSON.stringify(lm('y ~ 0 + x', { y: [1], x: [1] })),
      'mean.json': JSON.stringify(lm('y ~ 1', { y: [1] })),
    });
    expect(run(['predict', 'line.json', '-'], ',x\n1.1,1\n1.10,1\n')).toBe('"",fit\n1.1,1\n1.10,1\n');
    const rows = `${Array.from({ length: 300_000 }, (_, i) => `${i},1\n`).join('')}last,1\n`;
    expect(run(['predict', 'line.json', '-'], `,x\n${rows}`) === `"",fit\n${rows}`).toBe(true);
    expect(run(['predict', 'mean.json', '-'], 'x\n1.5\n2.5\noops\n')).toBe('fit\n1\n1\n1\n');
  });

  test('reads each column as the model had it, though the new rows look otherwise', () => {
    const model = lm('y ~ code + flag', {
      y: [1, 2, 11, 12],
      code: ['1', 'X', '1', 'X'],
      flag: [false, false, true, true],
    });
    const { json } = workplace({ 'model.json': `\ufeff${JSON.stringify(model)}` });
    expectClose(json(['predict', 'model.json', '-'], 'code,flag\n1,TRUE\n1,FALSE\n').fit, [11, 1]);
  });

  test('gives a value for each row where the model has no predictor', () => {
    const { json } = workplace({ 'model.json': JSON.stringify(lm('y ~ 1', { y: [1, 3] })) });
    expectClose(json(['predict', 'model.json', 'fresh.csv']).fit, [2, 2, 2]);
  });

  test('says where a level differs only in its encoding', () => {
    const model = JSON.stringify(lm('y ~ g', { y: [1, 2], g: ['a', '\u00e9'] }));
    const { attempt } = workplace({ 'model.json': model, 'new.csv': 'g\ne\u0301\n' });
    expectFailure(attempt(['predict', 'model.json', 'new.csv']), /NFC/);
    expectFailure(attempt(['predict', '-', 'new.csv'], Buffer.from(model, 'latin1')), /standard input.*utf-8/);
  });

  test('names an absent column, an unseen level and a file that is no model', () => {
    const { run, attempt } = workplace();
    run(['lm', OZONE, 'air.csv', '--save', 'model.json']);
    expectFailure(attempt(['predict', 'model.json', '-'], 'Wind,temp,Month\n1,2,May\n'), /'Temp'.*did you mean 'temp'/);
    expectFailure(attempt(['predict', 'model.json', '-'], 'Wind,Temp,Month\n1,2,Dec\n'), /Dec/);
    expectFailure(attempt(['predict', 'air.csv', 'model.json']), /air\.csv: expected a saved model/);
  });
});
