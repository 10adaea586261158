import { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import { refuseExtra } from '../../checks/extra-arguments.js';
import { suggestion } from '../../checks/nearest.js';
import { runSteps } from '../../native/steps.js';
import { estimatePlot } from '../../plot/coefficients.js';
import { levelText } from '../../plot/svg.js';
import { covarianceOf } from '../core/covariance/in-force.js';
import { type ModelParts, partsOf } from '../core/estimated-model.js';
import type { AnyModel, WithCovariance } from '../core/model.js';
import { checkLevel, waldBounds } from '../core/wald.js';
import { ownersOf } from './term-wald.js';

/** The options of `coefficientPlot`. */
export interface CoefficientPlotOptions extends WithCovariance {
  /** The confidence level of the intervals; 0.95 by default. */
  level?: number | undefined;
  /** Shows ratios, such as odds ratios, on a logarithmic axis. */
  exponentiate?: boolean | undefined;
  /**
   * The names of the coefficients to draw, in order. A term's name stands for all of its coefficients. By default,
   * every coefficient except the intercept is drawn.
   */
  terms?: readonly string[] | undefined;
  /** The plot's title; the model's formula by default. */
  title?: string | undefined;
}

const MAX_ROWS = 1000;

function chosenCoefficients(check: Check, parts: ModelParts, terms: unknown): number[] {
  const { names, schema } = parts.estimates;
  const all = [...names.keys()];
  if (terms === undefined) {
    const slopes = all.filter((j) => !/(^|:)\(Intercept\)$/.test(names[j]));
    return slopes.length > 0 ? slopes : all;
  }
  if (!Array.isArray(terms)) throw check.mismatch('ERR_TYPE', 'terms', 'an array of names', terms);
  if (terms.length > MAX_ROWS)
    throw check.error('ERR_TOO_LARGE', `expected at most ${MAX_ROWS} terms; got ${terms.length}`);
  const owners = ownersOf(parts);
  const chosen = Array.from(terms).flatMap((term, k) => {
    if (typeof term !== 'string') throw check.mismatch('ERR_TYPE', `terms[${k}]`, 'a name', term);
    if (names.includes(term)) return names.indexOf(term);
    const owner = schema.termLabels.indexOf(term) + 1;
    if (owner > 0) return all.filter((j) => owners[j] === owner);
    const hint = suggestion(term, [...names, ...schema.termLabels]);
    throw check.error('ERR_VALUE', `expected terms to name coefficients or terms; got ${describe(term)}${hint}`);
  });
  return [...new Set(chosen)];
}

/**
 * The coefficients with the Wald intervals of `tidy`, as one standalone SVG. It takes any model, a saved one too.
 * @example
 * const data = { y: [1, 3, 2, 5, 6], x: [1, 2, 3, 4, 5] };
 * coefficientPlot(lm('y ~ x', data), { vcov: 'HC1' }).startsWith('<svg'); // true
 */
export function coefficientPlot(model: AnyModel, options?: CoefficientPlotOptions): string {
  refuseExtra('coefficientPlot', 2, arguments);
  const check = new Check('coefficientPlot');
  const parts = partsOf(check, model);
  const { names, coefficients, schema } = parts.estimates;
  const given = check.options(options, ['vcov', 'level', 'exponentiate', 'terms', 'title']);
  const level = checkLevel(check, given.level);
  const areLogs = check.flag('exponentiate', given.exponentiate) ?? false;
  const { title = schema.formula } = given;
  if (typeof title !== 'string') throw check.mismatch('ERR_TYPE', 'title', 'a string', title);
  const shown = chosenCoefficients(check, parts, given.terms).filter((j) => !Number.isNaN(coefficients[j]));
  if (shown.length === 0)
    throw check.error('ERR_VALUE', 'expected a coefficient to plot that is not aliased; got none');
  if (shown.length > MAX_ROWS)
    throw check.error(
      'ERR_TOO_LARGE',
      `expected at most ${MAX_ROWS} coefficients to plot; got ${shown.length}. Choose some with the option terms`,
    );

  const covariance = runSteps(check, covarianceOf(check, parts, given.vcov));
  const { estimates, description, warnings } = covariance;
  const { lower, upper } = waldBounds(estimates, runSteps(check, covariance.coefficientDf()), level, shown);
  return estimatePlot({
    title,
    rows: shown.map((j, k) => ({ term: names[j], estimate: coefficients[j], lower: lower[k], upper: upper[k] })),
    areLogs,
    axisTitle: `${areLogs ? 'exp(estimate)' : 'Estimate'}, with its ${levelText(level)} interval`,
    notes: [
      ...(description === undefined ? [] : [`Standard errors: ${description}`]),
      ...warnings.map((warning) => `Warning: ${warning}`),
    ],
  });
}
