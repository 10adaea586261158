import { anova, buildInfo, linearHypothesis, lm, Matrix, modelFromJSON, nls, setThreads, update } from 'eigenstat';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { range } from '../support/arithmetic.js';
import { expectClose, expectEachClose, expectRefusal, rejectionOf } from '../support/assertions.js';
import { forAll } from '../support/properties.js';
import { referenceCases } from '../support/reference.js';

describe.each(referenceCases('models/nls'))('%s', (_, { formula, data, options, expected }) => {
  test(`${formula} has R's numbers and summary`, () => {
    const model = nls(formula, data, options);
    expect(model).toMatchObject({ kind: 'nls', nobs: expected.nobs, dfResidual: expected.dfResidual, warnings: [] });
    for (const name of ['coefficients', 'se']) expectEachClose(model[name], expected[name], 1e-6);
    expectEachClose(
      [model.deviance, model.logLik(), model.bic()],
      [expected.deviance, expected.logLik, expected.bic],
      1e-9,
    );
    expectClose(model.residuals.slice(0, 6), expected.residuals, 1e-5);
    expect(String(model.summary())).toContain(expected.summary);

    const errors = (vcov) => model.tidy({ vcov }).map(({ stdError }) => stdError);
    if (expected.hc0) expectEachClose(errors('HC0'), expected.hc0, 1e-5);
    if (expected.clustered) expectEachClose(errors({ clusterBy: data.site }), expected.clustered, 1e-5);
    const { lower, upper } = model.confint();
    const inErrors = (bounds) =>
      Array.from(bounds, (bound: number, j) => (bound - model.coefficients[j]) / model.se[j]);
    if (expected.lower)
      expectClose([inErrors(lower), inErrors(upper)], [inErrors(expected.lower), inErrors(expected.upper)], 2e-3);

    const seen = (one) => [String(one), String(one.summary()), one.predict(data), one.tidy(), JSON.stringify(one)];
    expect(seen(modelFromJSON(JSON.stringify(model)))).toEqual(seen(model));
  });
});

const x = range(12).map((i) => (i + 1) / 13);
const wobble = x.map((_, i) => Math.sin(7 * i) / 100);
const line = { x, y: x.map((value, i) => 1 + 2 * value + wobble[i]), g: x.map((_, i) => 'pq'[i % 2]) };

const ofOne =
  'abs sqrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh plogis qlogis I';

// A wrong derivative moves the standard error, which differences of predictions give independently.
test.each([
  ...ofOne.split(' ').map((name) => `${name}(b * x)`),
  ...[
    'acosh(1 + b * x)',
    'x^b',
    'b^x',
    '(b * x)^2',
    '(b + x)^-1.5',
    'b^(b * x)',
    'x / b',
    '-b / x',
    '(x + 5 * b) %% 9',
    '(x + 9) %% (9 * b)',
  ],
  ...[
    'atan2(b, x)',
    'atan2(x, b)',
    'log(x, b)',
    'log(b, x)',
    'pmin(b, x)',
    'pmax(x, b, 0.1)',
    'ifelse(x < b, b * b, log(b))',
  ],
  ...['b * round(9 * x)', 'b * (x - mean(x))', 'b * (g %in% "p")', 'b * sqrt(2 * pi)'],
])('the derivative of %s is exact', (side) => {
  const at = (b: number, saved) => modelFromJSON({ ...saved, coefficients: [b] }).predict(line);
  // On noise, a search with this tolerance ends where it starts.
  const noise = { ...line, y: x.map((_, i) => 1e6 * (-1) ** (i >> 1)) };
  const saved = nls(`y ~ ${side}`, noise, { start: { b: 0.5 }, tol: 0.999 }).toJSON();
  const y = at(0.5, saved).map((value, i) => value + wobble[i] / 100);
  const model = nls(`y ~ ${side}`, { ...line, y }, { start: { b: 0.49 } });
  const [below, above] = [-1e-6, 1e-6].map((step) => at(model.coef.b + step, saved));
  expectEachClose(model.se, [model.s / Math.hypot(...above.map((value, i) => (value - below[i]) / 2e-6))], 1e-7);
});

test('a model that is linear is lm, from any start and in any units', () =>
  forAll(
    { start: fc.constantFrom(0, 1e-12, 1, -1e9), units: fc.constantFrom(1e-100, 1e-6, 1, 1e100) },
    ({ start, units }) => {
      const data = { ...line, x: x.map((value) => value * units), w: x };
      const options = { weights: 'w', offset: 'w^2', vcov: 'HC3' };
      const [model, linear] = [
        nls('y ~ a + b * x', data, { ...options, start: { a: start, b: start } }),
        lm('y ~ x', data, options),
      ];
      const numbers = (one) => [
        ...one.coefficients,
        ...one.se,
        ...one.predict(data),
        one.aic(),
        ...one.confint(0.9, { vcov: 'classical' }).upper,
      ];
      expectEachClose(numbers(model), numbers(linear), 1e-6);
    },
  ));

test.each(['classical', 'HC1'])('nested curves are updated and compared as linear models are, under %s', (vcov) => {
  const smaller = nls('y ~ a + b * x', line, { start: { a: 0, b: 0 }, vcov });
  const larger = update(smaller, '. ~ . + c * x^2', line, { start: { ...smaller.coef, c: 0 } });
  const linear = ['y ~ x', 'y ~ x + I(x^2)'].map((formula) => lm(formula, line, { vcov }));
  const numbers = (models) => Object.values(anova(...models).rows[1]);
  expectEachClose(numbers([smaller, larger]), numbers(linear), 1e-8);
  expectEachClose([linearHypothesis(larger, 'c = 0').pValue], [anova(...linear).rows[1].pValue], 1e-8);
  expectClose(update(smaller, '2 * . ~ 2 * .', line).coefficients, smaller.coefficients, 1e-9);
});

test('fits data without residuals, to the last digits', () => {
  const data = { x, y: x.map((value) => 3 * Math.exp(-2 * value) + 0.5) };
  const model = nls('y ~ a * exp(b * x) + c', data, { start: { a: 1, b: -1, c: 0 } });
  expectEachClose(model.coefficients, [3, -2, 0.5], 1e-12);
  expect([model.converged, model.warnings]).toEqual([true, [expect.stringContaining('perfect fit')]]);
  expectEachClose(model.confint().lower, [3, -2, 0.5], 1e-11);
  expect(nls('0 * y ~ a * x', data, { start: { a: 1 } }).coef.a).toBeCloseTo(0, 14);
});

test('passes through as many points as it has parameters', () => {
  const model = nls('y ~ a * exp(b * x)', { x: [0, 1], y: [2, 6] }, { start: { a: 1, b: 1 } });
  expectClose([...model.coefficients, model.s], [2, Math.log(3), Number.NaN]);
  expect(model.warnings).toEqual([expect.stringContaining('no residual degrees')]);
});

test('follows a narrow valley from far away, and leaves a start whose gradient is singular', () => {
  const heat = range(16).map((i) => 50 + 5 * i);
  const data = { x: heat, y: heat.map((value) => 0.005 * Math.exp(6000 / (value + 350))) };
  expectEachClose(
    nls('y ~ a * exp(b / (x + c))', data, { start: { a: 2, b: 4e5, c: 25e3 } }).coefficients,
    [0.005, 6000, 350],
    1e-8,
  );
  const fitFrom = (a: number) => nls('y ~ a * exp(b * x)', line, { start: { a, b: 1 } }).coefficients;
  expectEachClose(fitFrom(0), fitFrom(1), 1e-8);
});

test('drops the rows where a column is missing, and no row for a branch that is not taken', () => {
  const data = { x: [-1, 0, 1, 2, null, 4, 5], y: [1, 1.1, 0.9, 2, 9, null, 3.5] };
  const model = nls('y ~ a + ifelse(x > 0, b * log(x), 0)', data, { start: { a: 0, b: 1 }, missing: 'exclude' });
  expect(model.nobs).toBe(5);
  expect(Array.from(model.residuals, Number.isNaN)).toEqual([false, false, false, false, true, true, false]);
  expect(model.predict()).toEqual(model.fittedValues);
  expectClose(model.predict([{ x: Math.E }, { x: null }]), [model.coef.a + model.coef.b, Number.NaN]);
  expect(String(model.summary())).toContain('(2 observations deleted due to missingness)');
});

test('takes numeric text, names in backticks, and a model without columns', () => {
  const data = JSON.parse('{"a b": ["1", "2", "3"], "y": [2, 4, 6.5]}');
  const start = JSON.parse('{"__proto__": 1}');
  expectClose(nls('y ~ `__proto__` * `a b`', data, { start }).coefficients, [29.5 / 14], 1e-12);
  expectClose(nls('y ~ exp(m)', data, { start: { m: 0 } }).predict([{}, {}]), [12.5 / 3, 12.5 / 3], 1e-9);
});

test('prints as R does', () => {
  const printed = String(nls('y ~ a + b * x', { x: [1, 2, 3, 4], y: [3, 5, 7, 10] }, { start: { a: 1, b: 2 } }));
  expect(printed).toMatch(
    /^Nonlinear regression model\n {2}model: y ~ a \+ b \* x\n {2}a {3}b \n0.5 2.3 \n residual sum-of-squares: 0.3\n\nNumber of iterations to convergence: 1 \n/,
  );
});

test('has the same bits on any threads and in the async form, which can be cancelled', async () => {
  const dose = Matrix.random(60_001, 1, { seed: 1, distribution: 'uniform' }).data;
  const data = { dose, y: dose.map((value, i) => (5 * value) / (0.2 + value) + Math.sin(i)) };
  const args = ['y ~ a * dose / (b + dose)', data] as const;
  const start = { a: 1, b: 1 };
  const { threads } = buildInfo();
  setThreads(1);
  const alone = JSON.stringify(nls(...args, { start }));
  setThreads(threads);
  expect(JSON.stringify(await nls.async(...args, { start }))).toBe(alone);
  const controller = new AbortController();
  const onProgress = (done: number) => done > 0.2 && controller.abort('stopped');
  expect(await rejectionOf(nls.async(...args, { start, signal: controller.signal, onProgress }))).toBe('stopped');
});

test('keeps a fit that has not converged only on request', () => {
  const options = { start: { a: 9, b: -3 }, maxIterations: 1 };
  expectRefusal(
    () => nls('y ~ a * exp(b * x)', line, options),
    'ERR_NO_CONVERGENCE',
    /did not converge in 1 iteration,/,
    'warnOnly',
  );
  const model = nls('y ~ a * exp(b * x)', line, { ...options, warnOnly: true });
  expect([model.converged, model.warnings]).toEqual([false, [expect.stringContaining('did not converge')]]);
  expect(String(model.summary())).toContain('iterations till stop');
});

test.each([
  ['y ~ a * b * x', { a: 1, b: 1 }, 'ERR_SINGULAR', /singular gradient.* change in b /],
  ['y ~ a + (x > b)', { a: 1, b: 0.5 }, 'ERR_SINGULAR', /singular gradient/],
  ['y ~ log(a - x)', { a: 0.5 }, 'ERR_NOT_FINITE', /finite at start; it is NaN in row 6/],
  ['y ~ sqrt(a) * x', { a: 0 }, 'ERR_NOT_FINITE', /derivative by a is Infinity/],
  ['y ~ a * x', { a: 1, b: 2 }, 'ERR_VALUE', /'b' is unused/],
  ['y ~ a * x', { a: 1, x: 2 }, 'ERR_VALUE', /'x' not to share its name with a column/],
  ['y ~ rate * x', { rat: 1 }, 'ERR_FORMULA', /'rate' is neither a column.*'rat'/],
  ['y - a ~ a * x', { a: 1 }, 'ERR_FORMULA', /no parameter in the response/],
  ['~ a * x', { a: 1 }, 'ERR_FORMULA', /response/],
  ['y ~ mean(a * x)', { a: 1 }, 'ERR_FORMULA', /one row at a time; got it in mean/],
  ['y ~ process.exit(a)', { a: 1 }, 'ERR_FORMULA', /not supported/],
  ['y ~ a * c(1, 2)', { a: 1 }, 'ERR_FORMULA', /2 values/],
  ['y ~ a * g', { a: 1 }, 'ERR_DATA', /text/],
  ['y ~ a * poly(x, 2)', { a: 1 }, 'ERR_DATA', /matrix/],
  ['g ~ a * x', { a: 1 }, 'ERR_DATA', /numeric response/],
  ['y ~ a * x', undefined, 'ERR_TYPE', /start/],
  ['y ~ a * x', [1], 'ERR_TYPE', /start/],
  ['y ~ a * x', {}, 'ERR_VALUE', /empty/],
  ['y ~ a * x', { a: '1' }, 'ERR_TYPE', /start\['a'\]/],
  ['y ~ a * x', { a: Number.NaN }, 'ERR_NOT_FINITE', /start\['a'\]/],
])('refuses %s from %j', (formula, start, code, mention) =>
  expectRefusal(() => nls(formula, line, { start }), code, mention),
);

test('refuses fewer rows than parameters', () =>
  expectRefusal(() => nls('y ~ a + b * x', line, { start: { a: 1, b: 1 }, subset: [0] }), 'ERR_DATA', 'rows'));

test.each(['y ~ a * z', 'y ~ a * x + max(x)', 'y ~ a *', 'y ~ k * x'])(
  'refuses a saved model whose formula has become %s',
  (formula) => {
    const saved = nls('y ~ a * x', line, { start: { a: 1 } }).toJSON();
    expectRefusal(() => modelFromJSON({ ...saved, formula }), 'ERR_FILE_FORMAT', /json\.formula/);
  },
);
