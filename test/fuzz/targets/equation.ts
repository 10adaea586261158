import assert from 'node:assert/strict';
import { linearHypothesis, lm } from 'eigenstat';
import type { Trial } from '../support/campaign.js';
import { table } from '../support/formulas.js';
import { mutated } from '../support/mutate.js';
import { isRefusal, outcome } from '../support/oracles.js';

// Some of its names hold operators and spaces, and some begin with others.
const model = lm('y ~ x * g + I(x - n) + `a b` + poly(w, 2) + cut(n, c(0, 2, 5)) + o', table());
const covariance = model.vcov();

const TOKENS = [...'+ - * / = == ( ) ` , : 0 1e3 1e-320 x gb Inf'.split(' '), ...model.names];
const CODES = ['ERR_FORMULA', 'ERR_VALUE', 'ERR_SINGULAR', 'ERR_NOT_FINITE', 'ERR_TOO_LARGE'] as const;

export function tryEquation({ draw, show }: Trial) {
  const weights = model.names.map(() => 0);
  let constant = 0;
  const gap = draw.pick([' ', '']);
  const term = (side: number, isFirst: boolean) => {
    const [sign, size] = [draw.pick([1, -1]), draw.pick([1, 2, 0.5, 30])];
    const operator = sign < 0 ? `-${gap}` : isFirst ? '' : `+${gap}`;
    if (draw.oneIn(4)) {
      constant += side * sign * size;
      return operator + size;
    }
    const j = draw.integer(0, weights.length - 1);
    weights[j] += side * sign * size;
    return operator + (size === 1 ? '' : `${size}${gap}*${gap}`) + model.names[j];
  };
  const sum = (side: number) => draw.list(1, 3, (k) => term(side, k === 0)).join(gap);
  const written = draw.oneIn(4) ? sum(1) : `${sum(1)}${gap}=${gap}${sum(-1)}`;
  const isValid = draw.oneIn(2) && weights.some(Boolean);
  const equation = show('equation', isValid ? written : mutated(draw, written, TOKENS));
  if (!isValid) return !isRefusal(outcome(() => String(linearHypothesis(model, equation)), CODES));

  const estimate = weights.reduce((total, weight, j) => total + weight * model.coefficients[j], constant);
  const terms = weights.flatMap((a, i) => weights.map((b, j) => a * b * covariance.get(i, j)));
  const expected = estimate ** 2 / terms.reduce((total, value) => total + value);
  const { statistic } = linearHypothesis(model, equation);
  assert.ok(Math.abs(statistic - expected) <= 1e-6 * (1 + expected), `expected ${expected}; got ${statistic}`);
  return true;
}
