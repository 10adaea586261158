import { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { logChiSquareTail, logFTail } from '../../distributions/index.js';
import { RANK_TOLERANCE } from '../../linalg/qr.js';
import { newLayout } from '../../matrix/storage.js';
import { run } from '../../native/call.js';
import { runSteps } from '../../native/steps.js';
import { formatHypothesis } from '../../print/hypothesis.js';
import { printable } from '../../print/index.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import { waldStatistic } from '../core/covariance/wald-statistic.js';
import { partsOf } from '../core/estimated-model.js';
import type { Estimates } from '../core/estimates.js';
import type { AnyModel, WithCovariance } from '../core/model.js';
import { EquationParser, type LinearForm } from './equations.js';
import type { Test } from './test.js';
import { spelledOut } from './update.js';

const MAX_EQUATIONS = 5000;

interface Equation extends LinearForm {
  readonly text: string;
}

function readEquations(check: Check, estimates: Estimates, given: unknown): Equation[] {
  if (typeof given !== 'string' && !Array.isArray(given))
    throw check.mismatch('ERR_TYPE', 'equations', "a string such as 'wt = 2 * hp', or an array of them", given);
  const texts: unknown[] = typeof given === 'string' ? [given] : Array.from(given);
  if (texts.length === 0) throw check.error('ERR_VALUE', 'expected at least one equation; got an empty array');
  const parser = new EquationParser(check, estimates);
  const equations: Equation[] = [];
  for (const [k, text] of texts.entries()) {
    const what = typeof given === 'string' ? 'the equation' : `equations[${k}]`;
    if (typeof text !== 'string') throw check.mismatch('ERR_TYPE', what, 'a string', text);
    for (const { multiples, constant } of parser.parse(what, text)) {
      if (![constant, ...multiples.values()].every(Number.isFinite))
        throw check.mismatch('ERR_VALUE', what, 'made of finite numbers', text);
      const kept = [...multiples].filter(([, multiple]) => multiple !== 0).sort(([a], [b]) => a - b);
      if (kept.length === 0)
        throw check.error(
          'ERR_VALUE',
          `expected ${what} to restrict a coefficient; got ${describe(text)}, in which none is left`,
        );
      if (equations.push({ text, multiples: new Map(kept), constant }) > MAX_EQUATIONS)
        throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_EQUATIONS} equations`);
    }
  }
  return equations;
}

/** The first of the vectors that depends on those before it, or −1. Each is a list of positions with their values. */
function firstDependent(check: Check, vectors: readonly ReadonlyMap<number, number>[]): number {
  // Each position is scaled to its largest value, since coefficients have units of their own.
  const largest = new Map<number, number>();
  for (const vector of vectors)
    for (const [j, value] of vector) largest.set(j, Math.max(largest.get(j) ?? 0, Math.abs(value)));
  const rows = new Map([...largest.keys()].map((j, row) => [j, row]));
  const [a, packed] = [0, 1].map(() => newLayout(check, rows.size, vectors.length));
  for (const [k, vector] of vectors.entries())
    for (const [j, value] of vector) a.data[(rows.get(j) as number) + k * a.rows] = value / (largest.get(j) || 1);
  const order = new Int32Array(a.cols);
  const rank = run(check, 'orderedQr', a, RANK_TOLERANCE, packed, new Float64Array(Math.min(a.rows, a.cols)), order);
  return rank === a.cols ? -1 : Math.min(...order.subarray(rank));
}

function requireIndependent(check: Check, equations: readonly Equation[]): void {
  const k = firstDependent(
    check,
    equations.map(({ multiples }) => multiples),
  );
  if (k < 0) return;
  const withConstants = equations
    .slice(0, k + 1)
    .map(({ multiples, constant }) => new Map([...multiples, [-1, constant]]));
  const fault =
    firstDependent(check, withConstants) < 0
      ? 'contradicts those before it'
      : 'follows from those before it, so leave it out';
  throw check.error(
    'ERR_VALUE',
    `expected independent equations; equation ${k + 1}, ${describe(equations[k].text)}, ${fault}`,
  );
}

/**
 * A joint Wald test of linear equations in the coefficients, as R's `car::linearHypothesis`. It is an F test where the
 * coefficients have t tests, and otherwise chi-squared.
 * @param equations Equations in the model's `names`, such as 'wt = 2 * hp'. An expression without '=' is tested against
 * 0.
 * @throws `ERR_VALUE` for equations that repeat or contradict one another; `ERR_DATA` for an aliased coefficient.
 * @example
 * const data = { y: [1, 3, 2, 5, 6], x: [1, 2, 3, 4, 5] };
 * linearHypothesis(lm('y ~ x', data), ['(Intercept) = 0', 'x = 1']).df; // 2
 */
export function linearHypothesis(
  model: AnyModel,
  equations: string | readonly string[],
  options?: WithCovariance,
): Test {
  refuseExtra('linearHypothesis', 3, arguments);
  const check = new Check('linearHypothesis', 'the equations');
  const parts = partsOf(check, model);
  const { kind, estimates } = parts;
  const { names, coefficients } = estimates;
  const { vcov } = check.options(options, ['vcov']);
  const forms = readEquations(check, estimates, equations);
  requireIndependent(check, forms);

  const df = forms.length;
  const l = newLayout(check, df, names.length);
  const gaps = Float64Array.from(forms, ({ constant }) => constant);
  for (const [i, { multiples }] of forms.entries()) {
    for (const [j, multiple] of multiples) {
      l.data[i + j * df] = multiple;
      gaps[i] += multiple * coefficients[j];
    }
  }
  const covariance = runSteps(check, covarianceOf(check, parts, vcov));
  const chiSquare = runSteps(check, waldStatistic(check, gaps, runSteps(check, covariance.transform(l))));
  const warnings = [...covariance.warnings];
  if (Number.isNaN(chiSquare) && covariance.df > 0)
    warnings.push(
      'the covariance of these equations is singular, as it is with more equations than clusters, so they have no joint test',
    );
  const isF = Number.isFinite(covariance.df);
  const dfResidual = kind.satterthwaite
    ? runSteps(check, kind.satterthwaite.ofJointTest(check, estimates, l))
    : covariance.df;
  const statistic = isF ? chiSquare / df : chiSquare;
  const pValue = Math.exp(isF ? logFTail(statistic, df, dfResidual) : logChiSquareTail(statistic, df));
  // A kind that absorbs effects may have instruments, under which F is no ratio of residual sums of squares.
  const comparesSquares = kind.hasExactIntervals && !kind.absorbedPredictor && covariance.description === undefined;
  const text = (): string =>
    formatHypothesis({
      equations: forms.map(({ multiples, constant }) => ({
        terms: Array.from(multiples, ([j, multiple]) => [names[j], multiple]),
        value: 0 - constant,
      })),
      formula: spelledOut(check, estimates.schema),
      test: isF ? 'F' : 'Chisq',
      statistic,
      pValue,
      dfResidual: isF ? dfResidual : estimates.dfResidual,
      squares: comparesSquares ? [estimates.deviance, chiSquare * kind.sigma(estimates) ** 2] : undefined,
      covariance: covariance.description,
      warnings,
    });
  return printable({ statistic, df, ...(isF && { dfResidual }), pValue, warnings }, text);
}
