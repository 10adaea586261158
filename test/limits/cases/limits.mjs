// For each row of docs/limits.md, ways to pass its limit. Each makes an input of the size that it is given.

import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  bgtest,
  coefficientPlot,
  coxph,
  cvGlmnet,
  emmeans,
  factor,
  feols,
  glm,
  glmer,
  glmnet,
  glmStream,
  LeastSquares,
  linearHypothesis,
  linSpaced,
  lm,
  lmer,
  lmStream,
  Matrix,
  matmul,
  modelFromJSON,
  modelMatrix,
  multinom,
  nls,
  polr,
  readCsv,
  readTable,
  setThreads,
  survdiff,
  survfit,
  update,
} from 'eigenstat';
import { grm, openBed } from 'eigenstat/genetics';
import { readMatrixMarket, SparseMatrix } from 'eigenstat/sparse';
import * as tests from 'eigenstat/stats';
import { Tensor } from 'eigenstat/tensor';
import {
  calling,
  cohort,
  counting,
  FAM_LINE,
  file,
  folder,
  given,
  gzipBomb,
  longFile,
  marketHead,
  range,
  sparseOnes,
} from '../inputs.mjs';
import { longFooter, parquetPage } from '../parquet-inputs.mjs';
import {
  arrowOfSize,
  longArrow,
  nestedArrow,
  sheetOfCells,
  sheetOfRows,
  sheetOfSize,
  swellingSheet,
} from '../table-inputs.mjs';

const few = { x: [1, 2, 3, 5], y: [1, 0, 1, 0] };
const expanding = (formula, data = few) => given(formula, (text) => modelMatrix(text, data));
const names = (count, name = 'x') => range(count, (i) => `${name}${i}`);
const columns = (...lists) => Object.fromEntries(lists.flat().map((name) => [name, few.x]));
const one = () => Matrix.constant(1, 1, 1);
const levels = (count) => ({ y: counting(count), g: names(count) });
const savedState = (fields) => ({ ...new LeastSquares(1).update([[1]], [1]).toJSON(), ...fields });
const open = async (prefix) => (await openBed(prefix)).close();

function savedModelWith(field, item, count) {
  const saved = lm('y ~ x', few).toJSON();
  return { ...saved, schema: { ...saved.schema, [field]: Array(count).fill(item) } };
}

function command(...args) {
  const main = fileURLToPath(new URL('../../../dist/cli/main.js', import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [main, ...args], { encoding: 'utf8' });
  if (status !== 0) throw Object.assign(new Error(stderr), { exit: `exit code ${status}` });
}

/** Input at the limit is cheap, so it is tried too, and must be accepted. */
const reached = (prepare, mention) => ({ prepare, mention, isReached: true });

/** For a message that does not give the limit as the table does. */
const saying = (mention, prepare) => ({ prepare, mention });

const [MEMORY, HEAP] = [/memory|GB/, /heap/];

/** By the first words of each row. */
const WAYS = {
  'Memory for': {
    'a constant matrix': saying(
      MEMORY,
      calling(() => Matrix.constant(20_000, 20_000, 1)),
    ),
    'a sequence': saying(
      MEMORY,
      calling(() => linSpaced(2e9, 0, 1)),
    ),
    'a product of empty matrices': saying(
      MEMORY,
      calling(() => matmul(Matrix.zeros(3e4, 0), Matrix.zeros(0, 3e4))),
    ),
    'a column of holes': saying(
      MEMORY,
      calling(() => lm('y ~ 1', { y: new Array(2e9) })),
    ),
    'a subset of holes': saying(
      MEMORY,
      calling(() => lm('y ~ x', few, { subset: new Array(2e9) })),
    ),
    'a padded tensor': saying(
      MEMORY,
      calling(() => Tensor.zeros([1]).pad([[1e9, 1e9]])),
    ),
    'an interaction of factors': saying(
      MEMORY,
      expanding(() => '~ factor(a):factor(b)', { a: counting(1e4, 300), b: counting(1e4, 301) }),
    ),
    'a sparse identity': saying(
      MEMORY,
      calling(() => SparseMatrix.identity(2 ** 28)),
    ),
    'the widest Matrix Market header': saying(
      MEMORY,
      given(() => file(marketHead(`1 ${2 ** 28} 0`)), readMatrixMarket),
    ),
    'a relationship matrix': saying(
      MEMORY,
      given(() => openBed(cohort(20_000, 1)), grm),
    ),
  },
  'Strings and plain arrays': {
    'the rows of an empty matrix': saying(
      HEAP,
      calling(() => Matrix.zeros(2 ** 25, 0).toArray()),
    ),
    'the variants that a .bed claims': saying(
      HEAP,
      given(() => cohort(1, 1, 5e7), open),
    ),
  },
  'Rows, or columns': {
    'rows of a matrix': reached(calling((n) => Matrix.zeros(n, 0))),
    'columns of a matrix': reached(calling((n) => Matrix.zeros(0, n))),
    'rows of a replicate': calling((n) => one().replicate(n, 1)),
    'rows of a table': calling((n) => lm('y ~ 1', { y: new Array(n) })),
    'rows in a Matrix Market header': reached(given((n) => file(marketHead(`${n} 1 0`)), readMatrixMarket)),
    'rows of a CSV file': saying(
      MEMORY,
      given((n) => {
        const path = longFile('x\n', '1\n', 2 ** 21);
        truncateSync(path, 2 * n + 2);
        return path;
      }, readCsv),
    ),
  },
  'Cells of a matrix': {
    // 641 divides 2³² + 1. Under the cap, memory is the nearer limit.
    'cells of a matrix': saying(
      MEMORY,
      calling((n) => Matrix.zeros(641, n / 641)),
    ),
    'cells of a replicate': saying(
      MEMORY,
      calling((n) => one().replicate(641, n / 641)),
    ),
  },
  'Length of an array': {
    'a matrix as arrays': saying(
      HEAP,
      calling((n) => Matrix.zeros(1, n).toArray()),
    ),
    'a tensor as arrays': saying(
      HEAP,
      calling((n) => Tensor.zeros([n]).toArray()),
    ),
  },
  'Levels of a factor, or': {
    'listed levels': given(
      (n) => new Uint8Array(n),
      (listed) => factor([], { levels: listed }),
    ),
  },
  Threads: {
    threads: reached(
      calling((n) => {
        setThreads(n);
        setThreads(2);
      }),
    ),
  },
  'Characters in a formula': {
    'a long formula': reached(expanding((n) => '~ x'.padEnd(n))),
    'the dots of update': given(
      () => nls(`y ~ a * x${' + 0 * x'.repeat(3000)}`, few, { start: { a: 1 } }),
      (model) => update(model, `. ~ .${' + .'.repeat(50_000)}`, few),
    ),
  },
  'Levels of nesting': {
    brackets: expanding((n) => `~ ${'('.repeat(n)}x${')'.repeat(n)}`),
    calls: expanding((n) => `~ ${'abs('.repeat(n)}x${')'.repeat(n)}`),
    signs: expanding((n) => `~ I(${'-'.repeat(n)}x)`),
    powers: expanding((n) => `~ I(x${'^1'.repeat(n)})`),
  },
  Terms: {
    'products of sums': expanding(
      (n) => `~ (${names(11).join('+')}):(${names(n / 11, 'z').join('+')})`,
      columns(names(11), names(9091, 'z')),
    ),
  },
  'Steps in expanding': {
    'a power of a sum': expanding(() => `~ (${names(15).join('+')})^15`, columns(names(15))),
  },
  'Columns of a model matrix': {
    'a factor of many levels': given(levels, (data) => modelMatrix('~ g', data)),
    'an interaction of many factors': expanding(() => `~ ${range(40, (i) => `factor(x + ${i})`).join(':')}`),
    'a matrix column': given(
      (n) => ({ Z: Matrix.zeros(1, n) }),
      (data) => modelMatrix('~ 0 + Z', data),
    ),
    'joined columns': expanding((n) => `~ cbind(${Array(n).fill('x')})`),
  },
  'Operations in one': {
    'a long sum of constants': expanding((n) => `~ I(x %in% (1:10000${' + 1'.repeat(n / 10_000)}))`),
  },
  'Levels of interaction()': {
    'two wide factors': given(
      () => ({ x: counting(1001) }),
      (data) => modelMatrix('~ interaction(x, x)', data),
    ),
  },
  'Levels under a matrix': {
    'fewer contrasts than levels': given(levels, (data) => modelMatrix('~ C(g, sum, 1)', data)),
    'the option': given(levels, (data) => modelMatrix('~ g', data, { contrasts: { g: data.g.map((_, i) => [i]) } })),
  },
  'Characters in the names': {
    // Each of the two columns has the name g and its level.
    'long levels': reached(
      given(
        (n) => ({ g: ['a', 'b'.repeat(n - 3)] }),
        (data) => modelMatrix('~ 0 + g', data),
      ),
    ),
  },
  'Values in c()': {
    'a range': reached(expanding((n) => `~ I(x %in% 1:${n})`)),
    'a seq': reached(expanding((n) => `~ I(x %in% seq(1, ${n}))`)),
    'a list': reached(expanding((n) => `~ I(x %in% c(0, 2:${n}))`)),
  },
  'length.out': {
    'length.out': reached(expanding((n) => `~ I(x %in% seq(1, length.out = ${n}))`)),
    breaks: expanding((n) => `~ cut(x, ${n})`),
  },
  'Periods in cut()': {
    days: reached(expanding((n) => `~ cut(as.Date(ifelse(x > min(x), ${n - 1}, 0)), 'day')`)),
  },
  'Characters in a date format': {
    format: reached(expanding((n) => `~ format(as.Date(x), '${'%d'.padEnd(n, '-')}')`)),
    'as.Date': reached(expanding((n) => `~ as.Date(day, '%Y${' '.repeat(n - 4)}%m')`, { day: ['2025 01', '2025 02'] })),
  },
  'Days from its origin': { days: reached(expanding((n) => `~ as.Date(ifelse(x > min(x), ${n}, 0))`)) },
  'Columns of one poly()': {
    'a polynomial in many variables': expanding(() => '~ poly(x, x, x, x, degree = 100, raw = TRUE)'),
    knots: reached(expanding((n) => `~ bs(x, knots = seq(2, 4, length.out = ${n - 3}))`)),
  },
  'df of': { df: reached(expanding((n) => `~ bs(x, df = ${n})`)) },
  'Degree of': {
    'the degree of a polynomial': reached(expanding((n) => `~ poly(x, ${n}, raw = TRUE)`)),
    'the degree of a spline': reached(expanding((n) => `~ bs(x, degree = ${n})`)),
  },
  'Variables in one': {
    'variables of a polynomial': reached(expanding((n) => `~ poly(${Array(n).fill('x')}, degree = 1, raw = TRUE)`)),
  },
  'Levels under polynomial': {
    'ordered levels': reached(given(levels, (data) => modelMatrix('~ g', data, { contrasts: { g: 'poly' } }))),
  },
  maxIterations: {
    iterations: reached(calling((n) => glm('y ~ x', few, { family: 'binomial', maxIterations: n }))),
    'iterations of nls': reached(calling((n) => nls('y ~ a * x', few, { start: { a: 1 }, maxIterations: n }))),
  },
  'Ways of clustering': {
    ways: reached(
      calling((n) => {
        const cluster = Array.from({ length: n }, (_, k) => `x + ${k}`);
        return lm('y ~ x', few, { vcov: { cluster } });
      }),
    ),
  },
  'Classes of the response': {
    'ordered classes': reached(given(levels, (data) => polr('y ~ 1', data))),
    'unordered classes': given(levels, (data) => multinom('y ~ 1', data)),
  },
  'Coefficients of multinom': {
    'coefficients of multinom': given(levels, (data) => multinom('y %% 2 ~ g', data)),
    'coefficients of coxph': given(levels, (data) => coxph('Surv(y) ~ g + y', data)),
    'coefficients of polr': given(levels, (data) => polr('y %% 2 ~ g', data)),
    'coefficients of glmer': given(levels, (data) => glmer('y ~ g + (1 | g)', data, { family: 'poisson' })),
  },
  'Parameters of nls': {
    parameters: given(
      (n) => names(n, 'b'),
      (all) => {
        const x = range(1000, (i) => i % all.length);
        const formula = `x ~ ${all.map((name, j) => `${name} * (x == ${j})`).join(' + ')}`;
        return nls(formula, { x }, { start: Object.fromEntries(all.map((name) => [name, 0])) });
      },
    ),
  },
  'Variances and correlations': {
    variances: given(
      (n) => {
        const terms = [];
        for (let left = n, width = 40; left > 0; left -= (width * (width + 1)) / 2) {
          while ((width * (width + 1)) / 2 > left) width--;
          terms.push(names(width, `x${terms.length}_`));
        }
        return terms;
      },
      (terms) => {
        const y = range(200, Math.sin);
        const data = { ...Object.fromEntries(terms.flat().map((name) => [name, y])), y, g: y.map(Math.round) };
        return lmer(`y ~ ${terms.map((term) => `(0 + ${term.join(' + ')} | g)`).join(' + ')}`, data);
      },
    ),
  },
  'Cells of the Cholesky factor': {
    // One level meets every level of the other factor, which fills the factor.
    'crossed levels': given(
      (n) => {
        const count = Math.ceil(Math.sqrt(n));
        const a = range(3 * count, (i) => Math.max(i - count, 0));
        return { a, b: a.map((_, i) => i % count), y: a.map(Math.sin) };
      },
      (data) => lmer('y ~ (1 | a) + (1 | b)', data),
    ),
  },
  'Standard deviations and correlations': {
    'profiled variances': given(
      (n) => {
        const columns = names(n).map((name, j) => [name, range(100, (i) => Math.sin(i * i * (j + 2)))]);
        const data = { ...Object.fromEntries(columns), y: range(100, Math.sin), g: range(100, (i) => i % 2) };
        return lmer(`y ~ (0 + ${names(n).join(' + ')} || g)`, data, { reml: false });
      },
      (model) => model.confintVarCorr(),
    ),
  },
  'Random terms of': {
    'random terms': given(
      (n) => `y ~ (0 + ${names(n).join(' + ')} || x)`,
      (formula) => lmer(formula, few),
    ),
  },
  'Correlated effects': { 'correlated effects': given(levels, (data) => lmer('y ~ (g | y > 3)', data)) },
  'Curves of survfit': {
    curves: reached(
      given(
        (n) => ({ time: range(n, (i) => i + 1) }),
        (data) => survfit('Surv(time) ~ time', data),
      ),
    ),
  },
  'Groups that survdiff compares': {
    'compared groups': given(
      (n) => ({ time: range(n, (i) => i + 1) }),
      (data) => survdiff('Surv(time) ~ time', data),
    ),
  },
  'Penalties on a path': {
    nlambda: reached(calling((nlambda) => glmnet('y ~ x', few, { nlambda }))),
    lambda: reached(calling((n) => glmnet('y ~ x', few, { lambda: range(n, (k) => k / n) }))),
  },
  'Folds of': {
    folds: calling((folds) => cvGlmnet('y ~ x', few, { folds })),
    foldId: given(
      (n) => range(n, (i) => i),
      (x) => cvGlmnet('y ~ x', { x, y: x }, { foldId: x }),
    ),
  },
  'Levels of all the fixed effects': {
    levels: given(
      (n) => {
        const count = Math.ceil(Math.sqrt(n / 2)) + 1;
        const [a, b] = [range(2 * count, (i) => i % count), range(2 * count, (i) => i >> 1)];
        return { y: counting(2 * count), a, b };
      },
      (data) => feols('y ~ 1 | a + b', data, { vcov: 'HC3' }),
    ),
  },
  'Lags in': {
    lags: reached(calling((n) => bgtest(lm('y ~ 1', { y: Matrix.random(1100, 1, { seed: 1 }).data }), { order: n }))),
  },
  'Equations in': {
    equations: given(
      (n) => Array(n).fill('x'),
      (equations) => linearHypothesis(lm('y ~ x', few), equations),
    ),
  },
  'Means from': {
    means: given(counting, (x) => emmeans(lm('y ~ x', few), 'x', { at: { x } })),
  },
  'Means times': {
    'means of a wide model': given(
      (n) => counting(Math.ceil(n / 2000)),
      (x) => emmeans(lm('y ~ x + g', { ...levels(1999), x: counting(1999) }), 'x', { at: { x } }),
    ),
  },
  'Combinations of values': {
    combinations: given(
      (n) => counting(Math.ceil(Math.sqrt(n))),
      (x) => emmeans(lm('y ~ x:z', { ...few, z: few.x }), [], { at: { x, z: x } }),
    ),
  },
  'Distinct values of': {
    'values that are cut': given(counting, (x) => emmeans(lm('y ~ cut(x, 2)', { x, y: x }), [])),
  },
  'Pairs from': {
    pairs: given(
      (n) => counting(Math.ceil(Math.sqrt(2 * n)) + 1),
      (x) => emmeans(lm('y ~ x', few), 'x', { at: { x } }).pairs(),
    ),
  },
  'Coefficients in a': {
    'plotted coefficients': given(
      (n) => levels(n + 1),
      (data) => coefficientPlot(lm('y ~ g', data)),
    ),
  },
  'Columns in a stream': {
    'streamed columns': given(levels, (data) => lmStream('y ~ y:g', () => [data])),
    'streamed columns of a glm': given(levels, (data) => glmStream('y ~ y:g', () => [data])),
  },
  'Levels of a factor in a stream': {
    'streamed levels': given(levels, (data) => lmStream('y ~ as.numeric(factor(g))', () => [data])),
  },
  'Columns of a LeastSquares': { 'columns of a state': reached(calling((n) => new LeastSquares(n))) },
  'Rows of a LeastSquares': {
    'rows of a state': reached(
      calling((n) => LeastSquares.fromJSON(savedState({ observations: n - 1 })).update([[1]], [1])),
    ),
  },
  'Columns or terms of a saved': {
    'columns of a saved state': reached(
      given((cols) => savedState({ cols, triangle: [], observations: 0 }), LeastSquares.fromJSON),
    ),
    'columns of a saved model': given((n) => savedModelWith('names', 'x', n), modelFromJSON),
    'terms of a saved model': given((n) => savedModelWith('termLabels', 'x', n), modelFromJSON),
  },
  'Bytes in a row': {
    'a long CSV row': saying(
      /32 MiB/,
      given((n) => longFile('x\n', 'a', n), readCsv),
    ),
  },
  'Bytes before an open quote': {
    'an unclosed quote': saying(
      /32 MiB/,
      given(() => gzipBomb(`x,y\n${'1,2\n'.repeat(1000)}3,"`, `${'a'.repeat(99)}\n`), readCsv),
    ),
  },
  'Columns of a file': { 'CSV columns': given((n) => longFile('x', ',x', n - 1), readCsv) },
  'Bytes in a footer': { 'a Parquet footer': given(longFooter, readTable) },
  'Bytes in a page': { 'a Parquet page': given((n) => parquetPage(n, 1), readTable) },
  'Cells in a page': { 'a Parquet page': given((n) => parquetPage(0, n), readTable) },
  'Bytes in a file, which': { 'an Arrow file': given(longArrow, readTable) },
  "Bytes in a file's packed": { 'an Arrow buffer': saying(/8 GiB/, given(arrowOfSize, readTable)) },
  'Depth of nested types': { 'Arrow lists': reached(given(nestedArrow, readTable)) },
  'Characters in a row': {
    'a JSON string': saying(
      /256 MiB/,
      given(() => gzipBomb('{"x":"', 'a'.repeat(100)), readTable),
    ),
  },
  'Keys that rows lack': {
    'a key for each row': given(
      (n) => file(range(Math.ceil(Math.sqrt(n)) + 1, (i) => `{"k${i}":1}\n`).join('')),
      readTable,
    ),
  },
  'Bytes in a part': { 'a sheet': saying(/2 GiB/, given(sheetOfSize, readTable)) },
  'Times that a part': { 'empty rows': given(swellingSheet, readTable) },
  'Rows of a sheet': { 'a far row': reached(given(sheetOfRows, readTable)) },
  'Cells of a sheet': { 'a long row above a long column': given(sheetOfCells, readTable) },
  'Columns of a sparse': {
    'sparse columns': calling((n) => SparseMatrix.fromTriplets(1, n, { row: [], col: [], value: [] })),
    'a sparse transpose': calling((n) => SparseMatrix.fromTriplets(n, 1, { row: [], col: [], value: [] }).transpose()),
    'columns in a Matrix Market header': given((n) => file(marketHead(`1 ${n} 0`)), readMatrixMarket),
  },
  'Entries of a matrix': {
    'a sparse outer product': given(
      (n) => Math.ceil(Math.sqrt(n)),
      (size) => {
        const column = sparseOnes(size, 1, size, Number, () => 0);
        return column.matmul(column.transpose());
      },
    ),
  },
  'Characters in a line of a Matrix Market': {
    'a long comment': reached(given((n) => file(`${marketHead('1 1 0')}${'%'.repeat(n)}`), readMatrixMarket)),
    'an endless gzipped comment': given(() => gzipBomb(marketHead('1 1 0'), '%'), readMatrixMarket),
  },
  'Samples, as lines': { samples: given((n) => cohort(n, 1), open) },
  'Variants open': { variants: given((n) => cohort(1, 1, n), open) },
  'Bytes in a line of a .fam': {
    'a long .fam line': reached(
      given((n) => {
        const prefix = cohort(1, 1);
        file(FAM_LINE.padStart(n, 'f'), 'cohort.fam');
        return prefix;
      }, open),
      /1 MB/,
    ),
  },
  'Values in an exact': {
    'signed ranks': reached(given(counting, (x) => tests.wilcoxTest(x, undefined, { mu: -1, exact: true }))),
    "Kendall's pairs": reached(given(counting, (x) => tests.corTest(x, x, { method: 'kendall', exact: true }))),
    'one sample': reached(given(counting, (x) => tests.ksTest(x, (value) => value / x.length, { exact: true }))),
  },
  'Product of the two sizes in an exact rank-sum': {
    'rank sums': reached(given(counting, (x) => tests.wilcoxTest([0.5], x, { exact: true }))),
  },
  'Product of the two sizes in an exact Kolmogorov': {
    // 17 divides 10⁸ + 1.
    'two samples': given(
      (n) => counting(n / 17),
      (x) => tests.ksTest(counting(17), x, { exact: true }),
    ),
  },
  'Values in shapiroTest': {
    'a test of normality': reached(given(counting, (x) => tests.shapiroTest(x))),
  },
  'One count in': {
    'a count': reached(
      calling((n) =>
        tests.fisherTest([
          [n, 3],
          [5, 7],
        ]),
      ),
    ),
  },
  'Cells of a table from': {
    // 11 divides 10⁷ + 1.
    'a cross table': given(
      (n) => ({ a: counting(n / 11, 11), b: counting(n / 11) }),
      (data) => tests.xtabs('~ a + b', data),
    ),
  },
  'Balls in': { 'an urn': reached(calling((n) => tests.dhyper(1, n - 5, 5, 3))) },
  'Rank, or depth': {
    rank: reached(calling((n) => Tensor.zeros(Array(n).fill(1)))),
    'nested arrays': reached(calling((n) => Tensor.from(range(n).reduce((inner) => [inner], 1)))),
    'the rank of patches': reached(
      calling((n) => Tensor.zeros(Array(n - 1).fill(1)).extractPatches(Array(n - 1).fill(1))),
    ),
  },
  'Elements, in all': {
    'the length of an axis': reached(calling((n) => Tensor.zeros([0, n]))),
    'elements of a broadcast': calling((n) => Tensor.zeros([2, 1]).broadcast([1, n / 2])),
  },
  'Empty arrays': {
    // 8065 divides 2²⁶ + 1.
    'empty arrays': calling((n) => Tensor.from(Array(8065).fill(Array(n / 8065).fill([])))),
  },
  'Parts in': {
    parts: calling((n) => command('assoc', 'cohort', '--part', `1/${n}`)),
  },
  'Characters in the package name': {
    'a package name': calling((n) => command('skeleton', 'a'.repeat(n), join(folder, 'addon'))),
  },
};

export const LIMITS = Object.entries(WAYS).flatMap(([row, ways]) =>
  Object.entries(ways).map(([name, way]) => ({ row, name, ...(typeof way === 'function' ? { prepare: way } : way) })),
);
