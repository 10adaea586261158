// Each kind of object that users can get hold of, with valid arguments for those of its methods that take any.

import * as eigenstat from 'eigenstat';
import * as sparse from 'eigenstat/sparse';
import { describe, rng } from 'eigenstat/stats';
import { each, supplying } from './functions.mjs';

const { all, factor, glm, glmStream, LeastSquares, lm, lmStream, modelFromJSON, prcomp, qr, seq, seqN } = eigenstat;

const CLASSES = { ...eigenstat, ...sparse };

/** Members that only TypeScript hides. */
export const INTERNAL = ['method', 'factors', 'ownResiduals', 'weighRows', 'among'];

const operand = (s) => s.oneOf(s.matrixLike(), 2, s.matrix(1, s.p));
const selector = (s, count) => s.oneOf(s.indices(count), seq(0, -1), all, Array(count).fill(true), seqN(-1, count, -1));
const reductions = each('sum prod mean minCoeff maxCoeff norm squaredNorm variance', (s) => [
  { skipMissing: s.oneOf(true, false) },
]);
const solves = (names, size) => each(names, (s) => [s.rightSide(s[size])]);

const matrix = {
  make: (s) => s.matrix(),
  makeFor: {
    ...each('dot cross normalized', (s) => s.matrix(3, 1)),
    ...each('trace selfadjointView triangularView', (s) => s.square()),
  },
  methods: {
    ...reductions,
    get: () => [1, 2],
    set: () => [1, 2, 7],
    block: () => [1, 1, 2, 2],
    ...each('row col diagonal lpNorm', (s) => [s.oneOf(1, 2)]),
    slice: (s) => [selector(s, s.n), s.oneOf(selector(s, s.p), 1)],
    assign: (s) => [s.oneOf(s.matrixLike(), 2)],
    setSlice: (s) => [selector(s, s.n), selector(s, s.p), s.oneOf(s.matrixLike(), 2)],
    ...each('reshaped resized', (s) => [s.p, s.n]),
    replicate: () => [2, 3],
    matmul: (s) => s.oneOf([s.square(), { out: s.matrix() }], [s.vector(s.p)], [s.complex()]),
    ...each('dot cross', (s) => [s.oneOf(s.vector(3), s.matrixLike(1, 3))]),
    ...each('add sub mul div', (s) =>
      s.oneOf([operand(s), { out: s.matrix() }], [operand(s)], [s.complex(s.n)], [{ re: 1, im: 2 }]),
    ),
    ...each('pow cwiseMin cwiseMax gt ge lt le eq ne', (s) => [operand(s)]),
    select: (s) => [operand(s), operand(s)],
    map: () => [(value) => value + 1],
    isApprox: (s) => [s.matrixLike(), 1e-9],
    selfadjointView: (s) => [s.triangle()],
    triangularView: (s) => [s.triangle(), { diagonal: s.oneOf('unit', 'zero') }],
  },
};

const dense = (name, input, methods = {}) => [name, { make: (s) => new CLASSES[name](input(s)), methods }];
const orthogonal = { ...solves('solve applyQ applyQt', 'p'), householderQ: (s) => [{ full: s.oneOf(true, false) }] };

const solver = (name) => [
  name,
  {
    make: (s) => new CLASSES[name](s.sparse()),
    methods: { ...solves('solve', 'n'), ...each('analyzePattern factorize', (s) => [s.sparse()]) },
  },
];

const covariance = (s) => {
  const ids = (count) => Array.from({ length: s.n }, (_, i) => i % count);
  return s.oneOf('HC0', 'HC3', { neweyWest: 1 }, { clusterBy: ids(2) }, { clusterBy: { a: ids(2), b: ids(3) } });
};
// What needs no rows.
const ofEveryKind = {
  summary: (s) => [{ vcov: s.oneOf(undefined, 'classical') }],
  tidy: (s) => [{ level: 0.9, exponentiate: s.oneOf(false, true) }],
  aic: () => [{ k: 3 }],
  toJSON: (s) => [{ compact: s.oneOf(false, true) }],
};
const prediction = {
  ...ofEveryKind,
  predict: (s) => [s.data(), { unseen: s.oneOf('error', 'missing') }],
  predictInterval: (s) => [s.data(), { interval: s.oneOf('confidence', 'prediction'), level: 0.9 }],
};
const inference = {
  anova: (s) => [s.oneOf({}, { type: 2 }, { type: 1, test: 'Wald' })],
  vcov: (s) => [{ type: s.oneOf('classical', 'HC0', 'HC3') }],
  confint: (s) => [0.9, s.oneOf({}, { method: 'wald' }, { terms: ['(Intercept)'] })],
};
const ofRows = {
  vcov: (s) => [{ type: covariance(s) }],
  summary: (s) => [{ vcov: covariance(s) }],
  residualsOf: (s) => [s.oneOf('deviance', 'pearson', 'working', 'response')],
};
const glmInterval = (s) => [s.data(), { type: s.oneOf('link', 'response'), level: 0.9 }];
const linear = (s) => lm(s.formula(), s.data(), s.oneOf({}, { weights: s.weights(), missing: 'exclude' }));
const generalized = (s) => glm('hit ~ x', s.data(), { family: s.oneOf('binomial', 'poisson') });
const classifier = (fit) => ({
  make: (s) => fit('hit ~ x', s.data()),
  methods: {
    ...ofEveryKind,
    vcov: () => [{ type: 'HC1' }],
    anova: (s) => [{ type: s.oneOf(1, 2, 3) }],
    confint: (s) => [0.9, { method: s.oneOf('wald', 'profile'), terms: [fit === eigenstat.polr ? 'x' : '1:x'] }],
    predict: (s) => [s.oneOf(s.data(), undefined), { type: s.oneOf('response', 'link', 'class') }],
  },
});
const penalised = (fit) => ({
  make: (s) => fit('y ~ x', s.data(), { nlambda: 5, ...(fit === eigenstat.cvGlmnet && { folds: 3 }) }),
  methods: {
    coefAt: () => [0.1],
    selectedAt: () => [0.1],
    predict: (s) => [s.oneOf(s.data(), s.matrix(s.n, 1)), { lambda: 0.1, type: 'response', unseen: 'missing' }],
    toJSON: prediction.toJSON,
  },
});
const absorbed = (fit) => ({
  make: (s) => fit('y ~ x | g + hit', s.data()),
  methods: {
    summary: () => [{ vcov: { cluster: 'g' } }],
    tidy: prediction.tidy,
    aic: prediction.aic,
    toJSON: prediction.toJSON,
    vcov: () => [{ type: 'HC1' }],
    confint: () => [0.9, { terms: ['x'] }],
    predict: (s) => [s.oneOf(s.data(), undefined), { type: s.oneOf('response', 'link'), unseen: 'missing' }],
  },
});
const mixed = (make) => ({
  make,
  methods: {
    ...ofEveryKind,
    residualsOf: ofRows.residualsOf,
    vcov: () => [{ type: 'classical' }],
    anova: (s) => [{ type: s.oneOf(1, 2, 3) }],
    confint: (s) => [0.9, { method: s.oneOf('wald', 'profile'), terms: ['x'] }],
    confintVarCorr: () => [0.5],
    plot: () => [{ groups: ['g'], level: 0.9, title: 'Effects' }],
    predict: (s) => [
      s.oneOf(s.data(), undefined),
      { type: 'response', random: s.oneOf(true, false), unseen: 'population' },
    ],
  },
});
const accumulated = (s) => new LeastSquares(s.p).update(s.matrix(), s.vector());

const tensor = {
  make: (s) => s.tensor(),
  makeFor: {
    toMatrix: (s) => s.tensor([s.n, s.p]),
    trace: (s) => s.tensor([s.p, s.p, 2]),
    extractImagePatches: (s) => s.tensor([2, s.n, s.p, 1]),
  },
  methods: {
    get: () => [1, 1, 1],
    set: () => [[1, 1, 1], 7],
    ...each('add sub mul div cwiseMin cwiseMax gt ge lt le eq ne', (s) => [s.oneOf(s.tensor(), 2)]),
    ...each('and or', (s) => [s.tensor()]),
    ...each('pow argmax argmin cumsum cumprod', (s) => [s.oneOf(0, 1, 2)]),
    select: (s) => [s.tensor(), 2],
    map: () => [(value) => value + 1],
    ...each('sum mean prod maximum minimum all any', (s) => [s.oneOf([0, 2], [1], undefined)]),
    trace: () => [[0, 1]],
    reduce: () => [[1], (total, value) => total + value, 0],
    contract: (s) => [s.tensor(), [s.oneOf([0, 0], [1, 1])]],
    convolve: (s) => [s.tensor([2, 2]), [0, 1]],
    reshape: (s) => [[s.n, 2 * s.p]],
    shuffle: () => [[2, 0, 1]],
    ...each('stride broadcast extractPatches', () => [[1, 2, 2]]),
    slice: () => [Array(3).fill(1), [1, 2, 1]],
    setSlice: (s) => [[1, 1, 0], s.tensor([1, 2, 2])],
    chip: () => [1, 1],
    reverse: () => [[true, false, true]],
    concatenate: (s) => [s.tensor(), 1],
    pad: () => [[0, 1, 2].map((before) => [before, 1])],
    extractImagePatches: (s) => [2, 2, { rowStride: 2, colStride: 1, padding: s.oneOf('same', 'valid') }],
  },
};

/** `make` gives the object, `makeFor` another where a method needs one, and `methods` their arguments. */
export const OBJECTS = {
  Matrix: matrix,
  Vectorwise: {
    make: (s) => s.square()[s.oneOf('colwise', 'rowwise')](),
    methods: { ...reductions, ...each('add sub mul div', (s) => [s.vector(s.p)]) },
  },
  SelfAdjointView: {
    make: (s) => s.matrix(s.p, s.p, (i, j) => (i === j ? s.p : 0.5)).selfadjointView(s.triangle()),
    methods: {
      ...solves('matmul', 'p'),
      rankUpdateInPlace: (s) => [s.rightSide(), 2],
      rank2UpdateInPlace: (s) => [s.vector(s.p), s.weights(s.p), 2],
    },
  },
  TriangularView: {
    make: (s) => s.square().triangularView(s.triangle(), { diagonal: s.oneOf('stored', 'unit') }),
    methods: solves('matmul solve', 'p'),
  },
  ComplexMatrix: {
    make: (s) => s.complex(),
    methods: {
      get: () => [1, 2],
      ...each('add sub mul div', (s) => [s.oneOf(s.complex(), { re: 1, im: 2 }, s.square(), 2)]),
      ...each('matmul solve', (s) => [s.oneOf(s.complex(), s.definite())]),
    },
  },
  Sequence: { make: () => seq(1, 3) },
  Factor: { make: () => factor(['b', null, 'a']) },
  EigenstatError: { make: () => new eigenstat.EigenstatError('message') },

  ...Object.fromEntries([
    ...['HouseholderQR', 'ColPivHouseholderQR'].map((name) => dense(name, (s) => s.square(), orthogonal)),
    ...['CompleteOrthogonalDecomposition', 'JacobiSVD', 'BDCSVD'].map((name) =>
      dense(name, (s) => s.matrix(), solves('solve', 'n')),
    ),
    ...['LLT', 'LDLT', 'PartialPivLU'].map((name) => dense(name, (s) => s.definite(), solves('solve', 'p'))),
    dense('SelfAdjointEigenSolver', (s) => s.definite()),
    ...['SimplicialLLT', 'SimplicialLDLT', 'SparseLU', 'SparseQR'].map(solver),
  ]),
  qr: { make: (s) => qr(s.matrix()), methods: solves('coef fitted resid', 'n') },
  prcomp: { make: (s) => prcomp(s.matrix()), methods: { predict: (s) => [s.matrixLike()] } },
  description: { make: (s) => describe(s.data()) },
  'prcomp.summary': { make: (s) => prcomp(s.matrix()).summary() },

  lm: {
    make: linear,
    methods: { ...inference, ...prediction, ...ofRows, predictInterval: (s) => [s.data(), { vcov: covariance(s) }] },
  },
  'clustered lm': {
    make: (s) => lm('y ~ x', s.data(), { weights: s.weights(), vcov: { cluster: ['g', 'hit'] } }).summary(),
  },
  emmeans: {
    make: (s) => eigenstat.emmeans(lm('y ~ x + g', s.data()), 'g'),
    methods: { pairs: (s) => [{ adjust: s.oneOf('tukey', 'bonferroni', 'none') }] },
  },
  intervals: { make: (s) => linear(s).confint() },
  glm: {
    make: generalized,
    methods: {
      ...inference,
      ...prediction,
      ...ofRows,
      predictInterval: glmInterval,
      predict: (s) => [s.oneOf(s.data(), undefined), { type: s.oneOf('link', 'response') }],
    },
  },
  lmer: mixed((s) => eigenstat.lmer(s.oneOf('y ~ x + (1 | g)', 'y ~ x + (x | g) + (1 | hit)'), s.data())),
  glmer: mixed((s) => eigenstat.glmer('round(3 * y) ~ x + (1 | g)', s.data(), { family: 'poisson' })),
  feols: absorbed(eigenstat.feols),
  fepois: absorbed(eigenstat.fepois),
  multinom: classifier(eigenstat.multinom),
  polr: classifier(eigenstat.polr),
  survfit: {
    make: (s) => eigenstat.survfit('Surv(y, hit) ~ g', s.data()),
    methods: {
      summary: (s) => [s.oneOf({}, { times: s.vector(), extend: true })],
      plot: (s) => [s.oneOf({}, { title: 'Churn', timeLabel: 'Days', bands: false })],
      toJSON: prediction.toJSON,
    },
  },
  glmnet: penalised(eigenstat.glmnet),
  cvGlmnet: penalised(eigenstat.cvGlmnet),
  coxph: {
    make: (s) => eigenstat.coxph('Surv(y, hit) ~ x + strata(g)', s.data()),
    methods: {
      ...ofEveryKind,
      vcov: () => [{ type: 'HC1' }],
      anova: (s) => [{ type: s.oneOf(1, 2, 3) }],
      confint: (s) => [0.9, { method: s.oneOf('wald', 'profile'), terms: ['x'] }],
      predict: (s) => [s.oneOf(s.data(), undefined), { type: s.oneOf('lp', 'risk') }],
      survival: (s) => [s.data(), [1.5, 2], { unseen: s.oneOf('error', 'missing') }],
      residualsOf: (s) => [s.oneOf('martingale', 'deviance')],
    },
  },
  nls: {
    make: (s) => eigenstat.nls('y ~ a * exp(b * x)', s.data(), { start: { a: 1, b: 0 } }),
    methods: { ...ofEveryKind, vcov: ofRows.vcov, confint: () => [0.9], predict: prediction.predict },
  },
  mlm: {
    make: (s) => eigenstat.mlm('cbind(y, hit) ~ x', s.data()),
    methods: { summary: prediction.summary, toJSON: prediction.toJSON, predict: prediction.predict },
  },
  lmStream: {
    make: (s) => lmStream(s.formula(), supplying([s.data()])),
    methods: { ...inference, ...prediction, vcov: () => [{ type: 'classical' }] },
  },
  glmStream: {
    make: (s) => glmStream('hit ~ x', supplying([s.data()]), { family: 'binomial' }),
    lacks: ['anova'],
    methods: {
      ...prediction,
      predictInterval: glmInterval,
      vcov: () => [{}],
      confint: () => [0.9, { method: 'wald' }],
    },
  },
  modelFromJSON: {
    make: (s) => modelFromJSON(linear(s).toJSON()),
    lacks: ['anova', 'logLik', 'aic', 'bic'],
    methods: { ...inference, ...prediction, vcov: () => [{}] },
  },
  summary: { make: (s) => s.oneOf(linear, generalized)(s)[s.oneOf('summary', 'summary', 'anova')]() },
  LeastSquares: {
    make: accumulated,
    methods: {
      update: (s) => [s.matrixLike(), s.vector(), { weights: s.weights() }],
      merge: (s) => [accumulated(s)],
      fit: (s) => [{ method: s.oneOf('svd', 'qr', 'ordered-qr'), tol: 1e-7 }],
    },
  },

  SparseMatrix: {
    make: (s) => s.sparse(),
    methods: {
      get: () => [1, 2],
      block: () => [1, 1, 2, 2],
      pruned: () => [1],
      permuted: (s) => [{ rows: s.indices(s.n), cols: s.indices(s.n) }],
      ...each('add sub', (s) => [s.oneOf(s.sparse(), s.matrixLike(s.n, s.n))]),
      mul: (s) => [s.oneOf(s.sparse(), s.matrixLike(s.n, s.n), 2)],
      matmul: (s) => [s.oneOf(s.sparse(), s.vector(), s.matrixLike())],
      premultiply: (s) => [s.matrixLike(s.p, s.n)],
      ...each('triangularView selfadjointView', (s) => [s.triangle()]),
    },
  },
  'SparseMatrix.triangularView': {
    make: (s) => s.sparse().triangularView(s.triangle()),
    methods: solves('solve', 'n'),
  },
  'SparseMatrix.selfadjointView': {
    make: (s) => s.sparse().selfadjointView(s.triangle()),
    methods: solves('matmul', 'n'),
  },

  Genotypes: {
    make: (s) => s.genotypes(),
    methods: { read: (s) => [{ samples: s.indices(s.n), variants: s.indices(s.p) }] },
  },

  Rng: {
    make: () => rng(1),
    methods: {
      runif: (s) => [s.n, { min: -1, max: 2 }],
      rnorm: (s) => [s.n, { mean: 1, sd: 2 }],
      sample: (s) => [s.n, { size: s.n, replace: s.oneOf(false, true) }],
      rexp: (s) => [s.n, { rate: 2 }],
      rgamma: (s) => [s.n, 0.5, { scale: 2 }],
      rbeta: (s) => [s.n, 2, 3],
      ...each('rchisq rt rpois', (s) => [s.n, s.oneOf(3, 30)]),
      rbinom: (s) => [s.n, s.oneOf(5, 500), 0.3],
    },
  },

  Rotation2D: {
    make: (s) => s.rotation2D(),
    methods: {
      multiply: (s) => [s.rotation2D()],
      apply: (s) => [s.vector(2)],
      slerp: (s) => [0.3, s.rotation2D()],
      isApprox: (s) => [s.rotation2D(), 1e-9],
    },
  },
  Quaternion: {
    make: (s) => s.quaternion(),
    methods: {
      ...each('multiply angularDistance', (s) => [s.quaternion()]),
      apply: (s) => [s.vector(3)],
      slerp: (s) => [0.3, s.quaternion()],
    },
  },
  Transform: {
    make: (s) => s.transform(),
    makeFor: each('shear preshear', (s) => s.transform(2)),
    methods: {
      ...each('scale prescale', (s) => [s.oneOf(2, s.weights(3))]),
      ...each('translate pretranslate applyToVector applyToNormal', (s) => [s.vector(3)]),
      ...each('rotate prerotate', (s) => [s.oneOf(s.quaternion(), s.quaternion().toRotationMatrix())]),
      ...each('shear preshear', () => [0.5, 0.25]),
      multiply: (s) => [s.transform()],
      apply: (s) => s.oneOf([s.matrixLike(3, s.n), { out: s.matrix(3, s.n) }], [s.vector(3)]),
      isApprox: (s) => [s.transform(), 1e-9],
    },
  },
  Tensor: tensor,
};
