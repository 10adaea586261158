// Valid arguments for each exported function, constructor and static method. An async twin takes the same.
import { readdirSync, readFileSync } from 'node:fs';
import { columnFromArray, tableFromColumns, tableToIPC } from '@uwdata/flechette';
import { coxph, glm, LeastSquares, lm, Matrix } from 'eigenstat';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { sheet, workbook } from '../tables/workbook-writer.mjs';
import { DISTRIBUTIONS } from './distributions.mjs';
import { range } from './values.mjs';

const LM_METHODS = ['colpiv-qr', 'qr', 'llt', 'ldlt', 'svd', 'eigen', 'ordered-qr'];

/** One example for each of the names, which spaces separate. */
export const each = (names, example) => Object.fromEntries(names.split(/\s+/).map((name) => [name, example]));

/** What even the best call of these gives. */
export const ALWAYS_REFUSED = {
  ...Object.fromEntries(
    ['Matrix', 'ComplexMatrix', 'Factor', 'SparseMatrix', 'Tensor', 'Transform'].map((name) => [name, 'ERR_TYPE']),
  ),
  buildAddon: 'ERR_VALUE',
  loadAddon: 'ERR_NATIVE_MISSING',
};

const controls = () => ({ signal: new AbortController().signal, onProgress() {} });
const scaling = (s) =>
  s.oneOf({ missing: 'propagate', degenerate: 'throw' }, { center: s.vector(s.p), scale: s.weights(s.p) }, {});
const rowOptions = (s) =>
  s.oneOf(
    {},
    { weights: s.weights(), offset: s.doubles(s.n, (i) => i / 50), missing: 'exclude' },
    { subset: s.indices(s.n), weights: 'y' },
    { subset: s.oneOf('x > -2', Array(s.n).fill(true)) },
  );
/** With a column of each kind that is converted before it is used. */
function sales(s) {
  const rows = range(s.n).map((i) => ({
    y: Math.sin(i),
    at: new Date(Date.UTC(2025, 2, 1 + i, 5 * i)),
    due: `${13 + (i % 5)}/04/2025`,
    price: `$1,${200 + i * i}.50`,
  }));
  const column = (name) => [name, rows.map((row) => row[name])];
  return s.oneOf(rows, Object.fromEntries(['y', 'at', 'due', 'price'].map(column)));
}
const CELLS = { x: [1.5, 2.5], g: ['a', 'b'], day: ['2025-03-01', '2025-03-02'], price: ['$1,200', '$950.50'] };
const tableFile = (s) => {
  const columns = Object.entries(CELLS);
  const rows = [Object.keys(CELLS), ...range(2).map((i) => columns.map(([, cells]) => cells[i]))];
  const arrow = () =>
    tableFromColumns(Object.fromEntries(columns.map(([name, cells]) => [name, columnFromArray(cells)])));
  const parquet = () => parquetWriteBuffer({ columnData: columns.map(([name, data]) => ({ name, data })) });
  return s.either(
    () => s.file('.tsv', () => rows.map((row) => `${row.join('\t')}\n`).join('')),
    () => s.file('.json', () => JSON.stringify(CELLS)),
    () => s.file('.xlsx', () => workbook({ Data: sheet(rows) })),
    () => s.file('.parquet', () => new Uint8Array(parquet())),
    () => s.file('.arrow', () => tableToIPC(arrow(), {})),
  );
};
const STORED = new URL('../models/stored/', import.meta.url);
const storedModels = readdirSync(STORED)
  .map((name) => readFileSync(new URL(name, STORED), 'utf8'))
  .filter((text) => JSON.parse(text).format === 'eigenstat-model');
const scan = (s) => s.oneOf({}, { variants: s.indices(s.p), ...controls() });
const operatorOf = (a) => ({
  rows: a.rows,
  cols: a.cols,
  apply: (x) => a.matmul(x),
  transposed: (x) => a.transpose().matmul(x),
});
const anyOperand = (s) =>
  s.either(
    () => s.sparse(),
    () => s.sparse().toDense(),
    () => operatorOf(s.sparse()),
  );
const iterative = (s, ...preconditioners) => [
  s.sparse(),
  s.vector(),
  { preconditioner: s.pick(preconditioners), tolerance: 1e-8, maxIterations: 200, guess: s.vector() },
];

/** Each makes arguments of a `Samples`. Options must be the last of them, so that the async twin's can be added. */
export const FUNCTIONS = {
  ...each('eigenVersion buildInfo Matrix ComplexMatrix Factor SparseMatrix Tensor Transform', () => []),
  setThreads: () => [2],
  EigenstatError: () => ['message', { code: 'ERR_DATA' }],
  ...each('buildAddon loadAddon', (s) => [s.emptyPackage()]),

  'Matrix.wrap': (s) => [s.doubles(s.n * s.p), s.n, s.p, { order: s.oneOf('row', 'column') }],
  ...each('Matrix.from Matrix.fromColumns', (s) => [range(s.p).map(() => s.vector())]),
  'Matrix.zeros': (s) => [s.n, s.p, { shared: s.oneOf(false, true) }],
  'Matrix.constant': (s) => [s.n, s.p, 7],
  'Matrix.identity': (s) => [s.n, s.p],
  'Matrix.diagonal': (s) => [s.vector()],
  'Matrix.generate': (s) => [s.n, s.p, (i, j) => i + j],
  'Matrix.random': (s) => [s.n, s.p, { seed: 1, distribution: s.oneOf('normal', 'uniform') }],
  'ComplexMatrix.from': (s) => [s.matrixLike(), s.oneOf(s.matrixLike(), undefined)],
  ...each('seq seqN', () => [1, 3, 2]),
  lastN: () => [2, 1],
  linSpaced: (s) => [s.n, 0, 1],
  cbind: (s) => [s.matrixLike(), s.vector()],
  rbind: (s) => [s.matrixLike(), s.vector(s.p)],

  scale: (s) => [s.matrixLike(), { ...scaling(s), out: s.oneOf(undefined, s.matrix()) }],
  scaleInPlace: (s) => [Matrix.zeros(s.n, s.p, { shared: true }).assign(s.matrix()), scaling(s)],
  matmul: (s) => [s.matrixLike(), s.square(), s.oneOf({}, { out: s.matrix() })],
  ...each('crossprod tcrossprod', (s) => [s.matrixLike(), s.oneOf(s.matrixLike(), undefined), {}]),
  qr: (s) => [s.matrixLike(), { tol: 1e-7 }],
  qrKeep: (s) => [
    s.matrixLike(),
    s.oneOf({ tol: 1e-7, pivot: 'order' }, { keep: s.indices(1), strategy: 'project' }, { pivot: 'norm' }),
  ],
  ...each('chol LLT LDLT', (s) => [s.definite(), { triangle: s.oneOf(undefined, 'lower', 'upper') }]),
  solve: (s) => [s.square(), s.rightSide(), {}],
  inverse: (s) => [
    s.definite(),
    s.oneOf({}, { method: 'cholesky' }, { method: 'eigen' }, { method: 'pseudo', tol: 0 }),
  ],
  ...each('det logDet PartialPivLU', (s) => [s.square(), {}]),
  ...each('svd HouseholderQR', (s) => [s.matrixLike(), {}]),
  eigen: (s) => s.oneOf([s.square(), {}], [s.definite(), { symmetric: true }], [s.matrix(2, 2, (i, j) => i - j), {}]),
  cov: (s) => [s.matrixLike(), { use: s.oneOf('everything', 'complete', 'pairwise') }],
  cor: (s) => [s.matrixLike(), { use: s.oneOf('complete', 'pairwise'), method: s.oneOf('pearson', 'spearman') }],
  prcomp: (s) => [s.oneOf(s.matrixLike(), { a: s.vector(), b: s.weights() }), { center: true, scale: true, rank: 1 }],
  ...each('ColPivHouseholderQR CompleteOrthogonalDecomposition', (s) => [s.matrixLike(), { threshold: 1e-9 }]),
  ...each('JacobiSVD BDCSVD', (s) => [s.matrixLike(), { threshold: 1e-9, vectors: s.oneOf('thin', 'full', 'none') }]),
  SelfAdjointEigenSolver: (s) => [s.definite(), { triangle: s.triangle(), vectors: s.oneOf(true, false) }],

  fastLmPure: (s) => [
    s.matrixLike(),
    s.vector(),
    { method: s.pick(LM_METHODS), tol: 1e-7, weights: s.oneOf(undefined, s.weights()) },
  ],
  LeastSquares: (s) => [s.p],
  'LeastSquares.fromJSON': (s) => [new LeastSquares(s.p).update(s.matrix(), s.vector()).toJSON()],
  factor: (s) => [
    s.oneOf(['b', null, 'a'], s.weights(), [true, false]),
    s.oneOf({}, { levels: ['a', 'b', 1], ordered: true }),
  ],
  readCsv: (s) => [
    s.file(
      '.csv',
      () =>
        `x,g\n${range(s.n)
          .map((i) => `${i}.5,"a${i % 2}"\n`)
          .join('')}`,
    ),
    s.oneOf(
      controls(),
      { delimiter: ',', decimal: '.', encoding: 'utf-8', missing: ['NA'], header: true, skip: 0, comment: '#' },
      { thousands: ' ', quote: '"', escape: 'double', rowNames: false, text: ['g'], numeric: ['x'] },
    ),
  ],
  problems: () => [{ x: Float64Array.of(1, 2) }],
  readTable: (s) => [
    tableFile(s),
    s.oneOf(
      controls(),
      { columns: ['x', 'g'], text: ['g'], numeric: ['x'], missing: ['NA'], strict: true },
      { dates: ['day'], numeric: ['price'] },
      { dates: { day: '%Y-%m-%d' } },
    ),
  ],
  modelMatrix: (s) =>
    s.oneOf(
      ['~ x * g', s.data(), { contrasts: { g: s.oneOf('sum', 'helmert', 'poly') }, missing: 'fail' }],
      ['~ ns(x, 2) + bs(y) + poly(x, 2) + cut(y, 2) + round(x, 1):y', s.data()],
      ['~ factor(x) + C(g, sum) + interaction(g, hit)', s.data(), { subset: 'ifelse(id == "s0", NA, TRUE)' }],
      ['~ weekdays(at) + I(as.Date(due) - at) + log(price)', sales(s), { timeZone: 'Asia/Tokyo' }],
      ['~ Z + unclass(factor(k))', { Z: s.matrixLike(), k: s.vector() }],
    ),
  lm: (s) =>
    s.oneOf(
      [s.formula(), s.data(), { ...rowOptions(s), method: s.pick(LM_METHODS), tol: 1e-7 }],
      ['y ~ at + price', sales(s), { numeric: s.oneOf(['price'], true), timeZone: 'Europe/London' }],
    ),
  fastLm: (s) =>
    s.oneOf([s.formula(), s.data(), rowOptions(s)], [s.matrixLike(), s.vector(), { weights: s.weights() }]),
  glm: (s) =>
    s.oneOf(
      ['hit ~ x', s.data(), { family: 'binomial', link: 'probit', start: [0, 0], epsilon: 1e-8, maxIterations: 25 }],
      ['y ~ x + g', s.data(), { family: s.oneOf('Gamma', 'quasipoisson', 'inverse.gaussian'), link: 'log' }],
      ['hit ~ g', s.data(), { ...rowOptions(s), family: 'poisson' }],
      ['y ~ x', s.data(), { family: 'quasi', variance: s.oneOf('mu', 'mu^2', 'mu^3'), link: 'log' }],
      ['hit ~ x', s.data(), { family: 'negative.binomial', theta: 2 }],
    ),
  feols: (s) =>
    s.oneOf(
      ['y ~ x | g + hit', s.data(), { weights: 'y', vcov: { cluster: 'hit^g' } }],
      ['y ~ g | hit', s.data(), { vcov: { cluster: ['g', 'x > 0'] } }],
      ['y ~ 1 | g^hit | x ~ exp(x)', s.data(), { vcov: 'HC1', missing: 'exclude' }],
    ),
  lmer: (s) =>
    s.oneOf(
      ['y ~ x + (1 | g)', s.data(), { reml: false, weights: 'y', offset: 'x' }],
      ['y ~ hit + (x || g) + (1 | hit)', s.data(), { missing: 'exclude' }],
    ),
  glmer: (s) =>
    s.oneOf(
      ['hit ~ x + (1 | g)', s.data(), { family: 'binomial', link: 'probit' }],
      ['round(3 * y) ~ 1 + (x | g) + (1 | hit)', s.data(), { family: 'poisson', weights: 'y', offset: 'x' }],
    ),
  feglm: (s) => ['hit ~ x | g', s.data(), { family: 'binomial', link: 'probit', epsilon: 1e-8, maxIterations: 25 }],
  fepois: (s) => ['y ~ x | g + hit', s.data(), { offset: 'x / 2', vcov: 'HC1' }],
  multinom: (s) =>
    s.oneOf(
      ['hit ~ x', s.data(), { ...rowOptions(s), maxIterations: 50 }],
      ['cbind(y, hit, abs(x)) ~ g + offset(cbind(x, y, hit))', s.data(), { vcov: 'HC0' }],
    ),
  polr: (s) => ['round(y) + hit ~ x', s.data(), { ...rowOptions(s), link: s.oneOf('logit', 'probit', 'cloglog') }],
  coxph: (s) =>
    s.oneOf(
      ['Surv(y, hit) ~ x + I(x + y / 1000) + strata(g)', s.data(), { ties: 'breslow', maxIterations: 50 }],
      ['Surv(y - 1, y, hit) ~ x + g + cluster(id)', s.data(), { weights: 'y', offset: 'x' }],
      ['Surv(round(y), hit) ~ x', s.data(), rowOptions(s)],
    ),
  coxZph: (s) => [
    coxph('Surv(y, hit) ~ x + strata(g)', s.data()),
    { transform: s.oneOf('km', 'rank', 'identity', 'log'), terms: s.oneOf(true, false) },
  ],
  glmNb: (s) => [
    'round(9 * y * hit) ~ x',
    s.data(),
    s.oneOf(rowOptions(s), { link: 'log', epsilon: 1e-8, start: [0, 0] }),
  ],
  survfit: (s) =>
    s.oneOf(
      ['Surv(y, hit) ~ g', s.data(), { level: 0.9, confType: s.oneOf('log', 'log-log', 'plain', 'logit', 'arcsin') }],
      ['Surv(y - 1, y, hit) ~ g + hit', s.data(), { weights: s.weights(), vcov: { cluster: 'x > 0' } }],
      ['Surv(y) ~ 1', s.data(), { weights: 'y', subset: 'x > -2', missing: 'omit' }],
    ),
  survdiff: (s) => [s.oneOf('Surv(y, hit) ~ g', 'Surv(y) ~ g + strata(hit)'), s.data(), { rho: s.oneOf(0, 1) }],
  nls: (s) => [
    'y ~ a * exp(b * x)',
    s.data(),
    { ...s.oneOf({}, { weights: s.weights() }), start: { a: 1, b: 0 }, tol: 1e-8, maxIterations: 50, warnOnly: true },
  ],
  mlm: (s) => ['cbind(y, hit) ~ x + g', s.data(), { ...rowOptions(s), tol: 1e-7 }],
  glmnet: (s) =>
    s.oneOf(
      [
        'y ~ x + g',
        s.data(),
        { ...rowOptions(s), alpha: 0.5, nlambda: 5, lambdaMinRatio: 0.1, penaltyFactor: { x: 2 } },
      ],
      [s.matrixLike(), s.weights(), { family: 'poisson', lambda: [1, 0.1], penaltyFactor: s.weights(s.p), tol: 1e-7 }],
      [s.sparse(), s.vector(), { nlambda: 5, standardize: false, intercept: false, maxIterations: 1e4 }],
    ),
  cvGlmnet: (s) =>
    s.oneOf(
      ['y ~ x', s.data(), { folds: 3, seed: 2, nlambda: 5, measure: 'mae' }],
      [s.sparse(), s.weights(), { family: 'poisson', foldId: range(s.n).map((i) => i % 3), lambda: [1, 0.1] }],
    ),
  anova(s) {
    const fit = s.oneOf(lm, glm);
    return [fit('y ~ x', s.data()), fit('y ~ x + g', s.data())];
  },
  drop1: (s) => [
    s.oneOf(lm, glm)('y ~ x + g', s.data()),
    { k: 3, test: s.oneOf('F', 'Wald'), vcov: s.oneOf('HC1', undefined) },
  ],
  update: (s) => [s.oneOf(lm, glm)('y ~ x', s.data()), '. ~ . + g', s.data(), rowOptions(s)],
  step(s) {
    const data = s.data();
    const scope = s.oneOf('~ x + g', { lower: '~ x', upper: '~ . + g' });
    return [s.oneOf(lm, glm)('y ~ x', data), data, { scope, direction: 'both', k: 3, steps: 5 }];
  },
  linearHypothesis: (s) => [
    s.oneOf(lm, glm)('y ~ x + g', s.data()),
    s.oneOf('x = 1', ['x = 2 * gb', '(Intercept)']),
    { vcov: s.oneOf('HC1', undefined) },
  ],
  emmeans: (s) => [
    s.oneOf(lm, glm)(s.oneOf('log(y) ~ g * exp(x)', 'y ~ g + x + I(2 * x)'), s.data()),
    s.oneOf('g', ['g']),
    s.oneOf({ type: 'response', level: 0.9, offset: 0 }, { by: 'x', at: { x: [0, 1] }, vcov: 'HC1' }),
  ],
  tukeyHSD: (s) => [lm('y ~ x + g', s.data()), 'g', { level: 0.9, vcov: s.oneOf('HC1', undefined) }],
  avgSlopes: (s) => [
    glm('y ~ poly(x, 2) + g', s.data(), { family: 'Gamma', link: s.oneOf('log', 'identity') }),
    s.data(),
    s.oneOf({}, { variables: ['x'], level: 0.9, vcov: 'HC1' }),
  ],
  coefficientPlot: (s) => [
    lm('y ~ x + g', s.data()),
    s.oneOf({}, { terms: ['g'], level: 0.9, exponentiate: true, title: 'A', vcov: 'HC1' }),
  ],
  vif: (s) => [s.oneOf(lm, glm)('y ~ x + g', s.data())],
  bptest: (s) => [lm('y ~ x', s.data(), rowOptions(s)), { ownResiduals: s.oneOf(true, false) }],
  bgtest: (s) => [lm('y ~ x', s.data()), { order: 1, ownResiduals: false }],
  modelFromJSON: (s) => [
    s.either(
      () => s.oneOf(lm, glm)(s.formula(), s.data()).toJSON(),
      () => JSON.parse(s.pick(storedModels)),
    ),
  ],
  lmStream(s) {
    const chunks = [s.data(), s.data()];
    return [s.formula(), supplying(chunks), s.oneOf(controls(), { weights: 'y', subset: 'x > -2', method: 'svd' })];
  },
  glmStream(s) {
    const options = s.oneOf(controls(), { weights: 'y', subset: 'x > -2' });
    return ['hit ~ x', supplying([s.data(), s.data()]), { family: s.oneOf('binomial', 'poisson'), ...options }];
  },

  'SparseMatrix.fromTriplets': (s) => [s.n, s.n, { row: s.indices(s.n), col: s.indices(s.n), value: s.vector() }],
  'SparseMatrix.fromCompressed'(s) {
    const { outerIndex, innerIndex, values } = s.sparse();
    return [s.n, s.n, { outerIndex, innerIndex, values }];
  },
  'SparseMatrix.fromDense': (s) => [s.matrixLike()],
  'SparseMatrix.identity': (s) => [s.n],
  ...each('SimplicialLLT SimplicialLDLT SparseLU SparseQR', (s) => [s.sparse(), {}]),
  conjugateGradient: (s) => iterative(s, 'diagonal', 'incomplete-cholesky', 'none'),
  biCGSTAB: (s) => iterative(s, 'diagonal', 'incomplete-lu'),
  leastSquaresConjugateGradient: (s) =>
    s.oneOf(iterative(s, 'diagonal', 'none'), [operatorOf(s.sparse()), s.vector(), { tolerance: 1e-8 }]),
  eigs: (s) => [anyOperand(s), 2, s.oneOf({ which: 'SA', tol: 1e-8 }, { sigma: 0.5 })],
  svds: (s) => [anyOperand(s), 2, s.oneOf({ center: true, scale: true }, { tol: 1e-8 })],
  readMatrixMarket: (s) => [
    s.file('.mtx', () => '%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 1 1.5\n3 2 -2\n'),
  ],
  writeMatrixMarket: (s) => [s.oneOf('written.mtx', 'written.mtx.gz'), s.oneOf(s.sparse(), s.matrix())],

  openBed: async (s) => [await s.bed()],
  writeBed: (s) => ['written', s.oneOf(s.counts(), [s.counts()], s.counts().toArray()), s.names()],
  ...each('alleleStats grm', async (s) => [await s.genotypes(), scan(s)]),
  genotypePca: async (s) => [await s.genotypes(), { ...scan(s), rank: 1, seed: 1, tolerance: 1e-6 }],
  assoc: async (s) => [
    await s.genotypes(),
    'hit ~ x',
    s.data(),
    {
      ...scan(s),
      id: s.oneOf('id', undefined),
      family: s.oneOf('gaussian', 'binomial'),
      missingCodes: s.oneOf('plink', 'none'),
      chromosomes: s.oneOf('plink', 'diploid'),
    },
  ],
  manhattanPlot(s) {
    const { chromosome, id, position } = s.names().variants;
    return [{ chromosome, id, position }, s.weights(s.p)];
  },
  qqPlot: (s) => [s.weights()],

  ...DISTRIBUTIONS,
  rng: () => [1],

  tTest: (s) =>
    s.oneOf(
      [s.vector(), s.weights(), { paired: true, mu: 1 }],
      ['y ~ g', s.data(), { subset: 'x > -2', level: 0.9 }],
      [{ n: '20', mean: 3n, sd: 2 }, s.vector(), { varEqual: true }],
    ),
  wilcoxTest: (s) =>
    s.oneOf(
      [s.vector(), undefined, { exact: s.n < 50 }],
      [s.vector(), s.vector(s.p, (i) => i + 9), { correct: false }],
      ['y ~ g', s.data(), {}],
    ),
  ksTest: (s) =>
    s.oneOf([s.vector(), s.weights(), { alternative: 'less' }], [s.vector(), (x) => 1 / (1 + Math.exp(-x)), {}]),
  kruskalTest: (s) => ['y ~ g', s.data(), {}],
  ...each('shapiroTest rank', (s) => [s.vector()]),
  corTest: (s) => [s.vector(), s.vector(s.n, (i) => i), { method: s.oneOf('kendall', 'spearman', 'pearson') }],
  chisqTest: (s) =>
    s.oneOf([s.matrixLike(2, 3, (i, j) => i + j + 1), { correct: false }], [[3, 9], { p: [0.25, 0.75] }]),
  fisherTest: (s) => [s.matrixLike(2, 2, (i, j) => i + 3 * j + 1), { level: 0.9 }],
  propTest: (s) => s.oneOf([[3, 9], [20, 30], { correct: false }], [3, 20, { p: 0.3 }]),
  binomTest: () => [3, 20, { p: 0.3 }],
  pAdjust: (s) => [s.vector(s.n, (i) => 1 / (i + 1)), { method: s.oneOf('holm', 'BY', 'bonferroni') }],
  powerTTest: (s) => [
    s.oneOf({ n: 20, delta: 1 }, { delta: 1, sd: 2, power: 0.8 }, { n: 20, power: 0.8, sigLevel: 0.01 }),
  ],
  powerPropTest: (s) => [s.oneOf({ p1: 0.1, p2: 0.2, power: 0.8 }, { n: 200, p1: 0.1, power: 0.8 })],
  quantile: (s) => [s.vector(), [0, 0.3, 1], { type: s.oneOf(7, 2), skipMissing: true }],
  xtabs: (s) => [s.oneOf('y ~ g + hit', '~ g'), s.data(), {}],
  describe: (s) => [s.data()],

  Rotation2D: () => [0.5],
  'Rotation2D.fromRotationMatrix': (s) => [s.rotation2D().toRotationMatrix()],
  Quaternion: () => [1, 2, 3, 4],
  'Quaternion.fromAngleAxis': (s) => [0.5, s.vector(3)],
  'Quaternion.fromRotationMatrix': (s) => [s.quaternion().toRotationMatrix()],
  'Quaternion.fromTwoVectors': (s) => [s.vector(3), s.weights(3)],
  'Transform.identity': (s) => [s.oneOf(2, 3), 'isometry'],
  'Transform.fromMatrix': (s) => [s.transform().matrix(), s.oneOf(undefined, 'projective')],
  'Transform.fromPositionOrientationScale': (s) => [s.vector(3), s.quaternion(), s.weights(3)],

  'Tensor.wrap': (s) => [s.doubles(s.n * s.p), [s.n, s.p]],
  'Tensor.from': (s) => [s.tensor().toArray()],
  'Tensor.zeros': (s) => [[s.n, s.p]],
  'Tensor.constant': (s) => [[s.n, s.p], 7],
  'Tensor.random': (s) => [[s.n, s.p], { seed: 1 }],
  'Tensor.fromMatrix': (s) => [s.matrix()],
  contract: (s) => [s.tensor(), s.tensor(), [[1, 1]], {}],
};

/** A function that gives its `chunks`, which lie in the open so that they can be spoiled. */
export function supplying(chunks) {
  const supply = Object.assign(() => supply.chunks, { chunks });
  return supply;
}
