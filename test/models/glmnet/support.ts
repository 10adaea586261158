import { Matrix, modelMatrix } from 'eigenstat';
import { SparseMatrix } from 'eigenstat/sparse';
import { rng } from 'eigenstat/stats';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const logistic = (eta) => 1 / (1 + Math.exp(-eta));

const USUAL = {
  ...{ seed: 1, family: 'gaussian', form: 'dense', n: 80, p: 6, rho: 0.3, signal: 1, units: 0 },
  ...{ weights: false, offset: false, factors: false, alpha: 1, standardize: true, intercept: true, nlambda: 100 },
};

/** The same problem as `simulate` in test/reference/models/glmnet.R gives. */
export function simulate(described = {}) {
  const s = { ...USUAL, ...described };
  const { n, p, family, alpha, standardize, intercept, nlambda } = s;
  const { rnorm, runif } = rng(s.seed);
  const [own, common, kept] = [rnorm(n * p), rnorm(n), runif(n * p)];
  const cells = own.map((value, k) =>
    s.form === 'sparse' && kept[k] >= 0.3 ? 0 : value * Math.sqrt(1 - s.rho) + common[k % n] * Math.sqrt(s.rho),
  );
  const [g, h] = [6, 3].map((levels) => runif(n).map((share) => Math.floor(share * levels)));
  const w = runif(n).map((share, i) => (i === 6 ? 0 : 0.2 + 2 * share));
  const [shift, noise, u] = [rnorm(n).map((value) => 0.3 * value), rnorm(n), runif(n)];
  const y = u.map((share, i) => {
    const effect = s.form === 'factors' ? (g[i] % 2) - 0.5 : 0;
    const eta = s.signal * (cells[i] - 0.7 * cells[n + i] + effect) + (s.offset ? shift[i] : 0);
    if (family === 'gaussian') return 3 + 4 * (eta + noise[i]);
    return family === 'binomial' ? Number(share < logistic(eta)) : Math.floor(-2 * Math.exp(eta / 2) * Math.log(share));
  });
  const units = runif(p).map((share) => 10 ** (s.units * (share - 0.5)));
  const numbers = Matrix.generate(n, p, (i, j) => cells[i + j * n] * units[j]);
  const [formula, data] = ['y ~ x + factor(g) * factor(h)', { y, x: numbers, g, h }];
  const whole = s.form === 'factors' ? modelMatrix(formula, data).matrix : undefined;
  const x = whole ? whole.block(0, 1, n, whole.cols - 1) : numbers;
  const operands = whole ? [formula, data] : [s.form === 'sparse' ? SparseMatrix.fromDense(x) : x, y];
  const factorOf = (j) => [2, 0, 1, Infinity, 0.5][j] ?? (j % 2 === 1 ? 1 : 3);
  const options = {
    ...{ family, alpha, standardize, intercept, nlambda },
    weights: s.weights ? w : undefined,
    offset: s.offset ? shift : undefined,
    penaltyFactor: s.factors ? Array.from({ length: x.cols }, (_, j) => factorOf(j)) : undefined,
  };
  return { x, y, data, operands, options };
}

const LOSSES = {
  gaussian: (y, eta) => (y - eta) ** 2 / 2,
  binomial: (y, eta) => Math.max(0, (1 - 2 * y) * eta) + Math.log1p(Math.exp(-Math.abs(eta))),
  poisson: (y, eta) => (y > 0 ? y * Math.log(y) : 0) - y * eta - y + Math.exp(eta),
};
const MEANS = { gaussian: (eta) => eta, binomial: logistic, poisson: Math.exp };

/** The objective that glmnet minimises, and its optimality conditions, in plain arithmetic. */
export function criterion({ x, y, options }) {
  const { family, alpha, standardize, intercept, weights = y.map(() => 1), offset = y.map(() => 0) } = options;
  const [rows, columns, total] = [x.toArray(), x.transpose().toArray(), sum(weights)];
  const mean = (term) => sum(weights.map((weight, i) => (weight === 0 ? 0 : (weight / total) * term(i))));
  const spread = (values, isCentred) => {
    const centre = isCentred ? mean((i) => values[i]) : 0;
    return Math.sqrt(mean((i) => (values[i] - centre) ** 2));
  };
  const scales = columns.map((column) => (standardize ? spread(column, true) : 1));
  const shifted = y.map((value, i) => value - offset[i]);
  const ridge = (1 - alpha) / (family === 'gaussian' ? spread(shifted, intercept) : 1);
  const given = options.penaltyFactor ?? columns.map(() => 1);
  const finite = given.map((factor) => (factor === Infinity ? 1 : factor));
  const factors = finite.map((factor) => (factor * finite.length) / sum(finite));
  const etaOf = (b) => rows.map((row, i) => row.reduce((eta, cell, j) => eta + cell * b[j + 1], b[0] + offset[i]));
  return {
    objective(b, lambda) {
      const eta = etaOf(b);
      const scaled = scales.map((scale, j) => scale * b[j + 1]);
      const penalty = sum(scaled.map((value, j) => factors[j] * (alpha * Math.abs(value) + (ridge * value ** 2) / 2)));
      return mean((i) => LOSSES[family](y[i], eta[i])) + lambda * penalty;
    },
    /** How far each slope of the objective is from 0, for columns of unit variance. */
    violations(b, lambda) {
      const residuals = etaOf(b).map((eta, i) => y[i] - MEANS[family](eta));
      const ofColumns = columns.map((column, j) => {
        const [value, size] = [scales[j] * b[j + 1], spread(column, true)];
        if (given[j] === Infinity || size < 1e-12) return Math.abs(b[j + 1]);
        const slope = mean((i) => column[i] * residuals[i]) / scales[j] - lambda * factors[j] * ridge * value;
        const bound = lambda * factors[j] * alpha;
        const excess = value === 0 ? Math.max(0, Math.abs(slope) - bound) : Math.abs(slope - bound * Math.sign(value));
        return (excess * scales[j]) / size;
      });
      return [Math.abs(intercept ? mean((i) => residuals[i]) : b[0]), ...ofColumns];
    },
  };
}

/** What follows the call in a printed path or cross-validation, without any warnings. */
export const tableOf = (result) => String(result).split('\n').slice(3).join('\n').split('\n\nWarning')[0];
