// A program written against the first release. It must never be edited to suit a later one.
import { writeFileSync } from 'node:fs';
import * as e from 'eigenstat';
import { alleleStats, assoc, genotypePca, openBed, writeBed } from 'eigenstat/genetics';
import { Transform } from 'eigenstat/geometry';
import { conjugateGradient, SimplicialLLT, SparseMatrix } from 'eigenstat/sparse';
import { contract, Tensor } from 'eigenstat/tensor';

const rows = Array.from({ length: 60 }, (_, i) => {
  const [x, z, noise] = [1 + ((i * 7) % 23), Math.sin(i), Math.cos(i * i)];
  return {
    IID: `s${i}`,
    x,
    z,
    group: ['low', 'high', 'middle'][i % 3],
    isNew: i % 4 === 0,
    weight: 1 + (i % 5),
    y: 3 + Math.log(x) + z + (i % 3) + noise,
    count: Math.round(Math.exp(1 + 0.05 * x + 0.6 * noise)),
    won: Number(z + noise > 0),
  };
});
writeFileSync('rows.csv', [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => `${row}\n`).join(''));
const table = await e.readCsv('rows.csv');
const newRows = rows.slice(0, 6).map((row) => ({ ...row, x: row.x + 0.5 }));

const models = {
  plain: e.lm('y ~ log(x) + z + group', table),
  learned: e.lm('y ~ poly(x, 3) + ns(z, df = 3) + scale(weight) + isNew', rows),
  cut: e.lm('y ~ cut(x, 3) + bs(z, df = 4) + factor(weight)', rows, { subset: 'x > 2', missing: 'exclude' }),
  weighted: await e.lm.async('y ~ x * group + offset(z)', rows, { weights: 'weight', contrasts: { group: 'sum' } }),
  aliased: e.lm('y ~ 0 + group + x + I(2 * x)', rows),
  streamed: await e.lmStream('y ~ x + group', () => [rows.slice(0, 25), rows.slice(25)]),
  logistic: await e.glm.async('won ~ z + group', rows, { family: 'binomial' }),
  trials: e.glm('cbind(count, weight) ~ x', rows, { family: 'binomial', link: 'probit' }),
  rates: e.glm('count ~ x + offset(log(weight))', rows, { family: 'quasipoisson' }),
  gamma: e.glm('y ~ x + z', rows, { family: 'Gamma', link: 'log' }),
};

const { plain, logistic } = models;
const x = e.modelMatrix('~ x + z', rows).matrix;
const y = Float64Array.from(rows, (row) => row.y);
const gram = e.crossprod(x);
const state = new e.LeastSquares(3).update(x, y);
const sparse = SparseMatrix.fromDense(gram);

const ids = rows.map((row) => row.IID);
await writeBed(
  'study',
  rows.map((_, i) => [i % 3, (i * i + (i >> 2)) % 3, i === 5 ? null : (i >> 1) % 3]),
  {
    samples: { fid: ids, iid: ids },
    variants: {
      chromosome: ['1', '1', '2'],
      id: ['a', 'b', 'c'],
      position: [10, 20, 30],
      allele1: ['A', 'C', 'G'],
      allele2: ['T', 'T', 'T'],
    },
  },
);
const genotypes = await openBed('study');

function codeOf(call) {
  try {
    call();
  } catch (error) {
    return error instanceof e.EigenstatError && error.code;
  }
}

const describeModel = (model) => ({
  names: model.names,
  coefficients: model.coefficients,
  se: model.se,
  deviance: model.deviance,
  counts: [model.rank, model.nobs, model.dfResidual],
  rows: model.summary().coefficients,
  predictions: model.predict(newRows, { type: 'response' }),
});

const mapValues = (object, f) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, f(value)]));

const results = {
  models: mapValues(models, describeModel),
  printed: [String(plain), String(plain.summary()), String(logistic.summary()), String(plain.anova())],
  afterTheFit: [plain, logistic].map((model) => ({
    intervals: model.confint(0.9),
    robust: model.vcov({ type: 'HC3' }),
    terms: model.anova().rows,
    criteria: [model.logLik(), model.aic(), model.bic()],
    rows: [model.residuals, model.hatValues(), model.cooksDistance(), model.rstudent()].map((v) => v.slice(0, 3)),
  })),
  comparison: e.anova(e.lm('y ~ z', table), plain).rows,
  interval: plain.predictInterval(newRows, { interval: 'prediction' }),
  leastSquares: [e.fastLmPure(x, y, { method: 2 }).coefficients, e.fastLm(x, y).coef, state.fit()],
  algebra: [e.chol(gram), e.solve(gram, [1, 2, 3]), e.det(gram), e.svd(x).d, e.eigen(gram).values, e.qr(x).rank],
  classes: [new e.LLT(gram).solve([1, 2, 3]), (await e.JacobiSVD.async(gram)).singularValues()],
  columns: [e.scale(x.block(0, 1, 4, 2)), e.cov(x), e.prcomp(x).sdev.slice(0, 2), e.qrKeep(x)],
  sparse: [new SimplicialLLT(sparse).solve([1, 2, 3]), conjugateGradient(sparse, [1, 2, 3]).x],
  geometry: Transform.identity(2).translate([10, 20]).scale(2).apply([3, 4]),
  tensor: contract(Tensor.fromMatrix(gram), Tensor.from([1, -1, 2]), [[0, 0]]).toArray(),
  genetics: [
    (await alleleStats(genotypes)).frequency,
    (await assoc(genotypes, 'y ~ x', rows, { id: 'IID' })).beta,
    (await genotypePca(genotypes, { rank: 2 })).values,
  ],
  codes: [
    () => e.solve(e.Matrix.zeros(2, 2), [1, 1]),
    () => e.chol([[-1]]),
    () => e.matmul(x, x),
    () => e.scale(x, { centre: true }),
    () => e.lm('y ~ (x', rows),
    () => e.lm(3, rows),
    () => plain.predict([{ x: 1, z: 0, group: 'unseen' }]),
    () => e.modelFromJSON('{}'),
  ].map(codeOf),
};
await genotypes.close();

function plainly(key, value) {
  const given = this[key];
  if (given instanceof e.Matrix) return given.toArray();
  return ArrayBuffer.isView(given) ? [...given] : value;
}

const saved = { models: mapValues(models, (model) => JSON.stringify(model)), state: JSON.stringify(state) };
console.log(JSON.stringify({ results, saved, newRows }, plainly));
