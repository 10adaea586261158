import { feols, fepois, modelFromJSON } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectClose, expectRefusal } from '../../support/assertions.js';
import { panel } from './panel.js';

const data = panel();

test.each([
  ['y ~ x', ['(Intercept)', 'x'], []],
  ['y ~ x | 0', ['(Intercept)', 'x'], []],
  ['y ~ 1 | firm', [], ['firm']],
  ['y ~ x + x^2 + z:w^0.5 + I(z^3) | firm', ['x', 'I(x^2)', 'I(z^3)', 'z:I(w^0.5)'], ['firm']],
  ['y ~ (x + z)^2 | firm^year^grade', ['I((x + z)^2)'], ['firm^year^grade']],
  ['y ~ grade | firm * year', ['grademid', 'gradetop'], ['firm', 'year', 'firm:year']],
  ['y ~ x | (year > 2021) + factor(worker)', ['x'], ['year > 2021', 'factor(worker)']],
  ['y ~ x | price ~ z', ['(Intercept)', 'fit_price', 'x'], []],
  ['y ~ w:x | firm | price + x:price ~ z + x:z', ['fit_price', 'fit_price:x', 'w:x'], ['firm']],
  ['y ~ 0 + x | grade ~ z + w', ['fit_grademid', 'fit_gradetop', 'x'], []],
  ['y ~ . - count - grade | worker + firm^year | price ~ z', ['fit_price', 'x', 'w'], ['worker', 'firm^year']],
])('%s has its coefficients and effects', (formula, names, effects) => {
  const model = feols(formula, data);
  expect([model.names, Object.keys(model.effectSizes)]).toEqual([names, effects]);
});

test.each([
  ['y ~ x | firm[year]', 'varying slopes'],
  ['y ~ i(year, x) | firm', 'i()'],
  ['y ~ l(x, 1) | firm', 'lags'],
  ['c(y, z) ~ x | firm', 'several models'],
  ['y ~ x | sw(firm, year)', 'several models'],
  ['~ x | firm', 'response'],
  ['y ~ x | firm | year', 'no further part'],
  ['y ~ x | firm | price ~ z | year', 'no further part'],
  ['y ~ x | price ~ z ~ w', 'at most two'],
  ['y ~ price ~ z', "'|' before"],
  ['y ~ x | .', 'by name'],
  ['y ~ x | offset(z)', 'among the regressors'],
  ['y ~ x | price ~ 1', 'some instruments'],
  ['y ~ price | price ~ z', 'both endogenous and exogenous'],
  ['y ~ x | price ~ price', 'both endogenous and an instrument'],
  ['y ~ x | price ~ y', 'both an instrument and the response'],
  ['y ~ x | grade ~ z', 'as many instruments'],
  ['y ~ x | frim', "did you mean 'firm'"],
])('%s is refused', (formula, mention) => {
  expectRefusal(() => feols(formula, data), 'ERR_FORMULA', 'feols', mention);
});

test('instruments must explain something, and are only for feols', () => {
  expectRefusal(() => feols('y ~ x | year | price ~ I(year + x)', data), 'ERR_DATA', 'price', 'not identified');
  expectRefusal(() => feols('y ~ 1 | price + I(2 * price) ~ z + x', data), 'ERR_DATA', 'I(2 * price)');
  expectRefusal(() => fepois('count ~ x | price ~ z', data), 'ERR_FORMULA', 'only feols');
});

test('an offset is taken from the response alone', () => {
  const [model, net] = ['y ~ x + offset(w)', 'I(y - w) ~ x'].map((left) => feols(`${left} | firm | price ~ z`, data));
  expectClose(model.coefficients, net.coefficients);
});

test('a cluster firm^year is a combination, and no power', () => {
  const both = data.firm.map((firm, i) => `${firm} ${data.year[i]}`);
  const errors = (cluster) => feols('y ~ x | worker', { ...data, both }, { vcov: { cluster } }).se;
  expectClose(errors('firm^year'), errors('both'));
});

test('an effect combined with itself is that effect, and can be saved', () => {
  const opened = modelFromJSON(JSON.stringify(feols('y ~ x | firm^firm', data)));
  expect(opened.predict(data)).toEqual(feols('y ~ x | firm', data).predict(data));
});
