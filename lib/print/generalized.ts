import { wrapCall } from './call.js';
import { namedVectorLines, vectorLines } from './layout.js';
import { FULL_DIGITS, formatNumber, formatNumbers } from './numbers.js';
import type { GeneralizedModelReport, GeneralizedSummaryReport } from './reports.js';
import { signif, zapSmall } from './rounding.js';
import {
  coefficientTableLines,
  estimateLines,
  hasResiduals,
  MODEL_DIGITS,
  omittedLines,
  QUARTILE_NAMES,
  warningLines,
} from './sections.js';
import { thetaLines } from './theta.js';

const DEVIANCE_DIGITS = 5;
const FAMILIES_OF_KNOWN_DISPERSION = ['binomial', 'poisson'];

function residualLines({ residuals, dfResidual, coefficients }: GeneralizedSummaryReport): string[] {
  if (dfResidual === 0) {
    const count = 'values' in residuals ? residuals.values.length : coefficients.length;
    return vectorLines(new Array<string>(count).fill('0'), 2);
  }
  const [names, values] =
    'quartiles' in residuals ? [QUARTILE_NAMES, residuals.quartiles] : [residuals.labels, residuals.values];
  return namedVectorLines(names, formatNumbers(zapSmall(Array.from(values), MODEL_DIGITS + 1), MODEL_DIGITS, ''), 2);
}

function devianceLines(summary: GeneralizedSummaryReport): string[] {
  const [before, after] = formatNumbers([summary.nullDeviance, summary.deviance], DEVIANCE_DIGITS);
  const dfNull = String(summary.dfNull);
  const dfResidual = String(summary.dfResidual).padStart(dfNull.length);
  return [
    `    Null deviance: ${before}  on ${dfNull}  degrees of freedom`,
    `Residual deviance: ${after}  on ${dfResidual}  degrees of freedom`,
  ];
}

/** As R prints a `glm`. */
export function formatGeneralizedModel(model: GeneralizedModelReport): string {
  const [before, after, aic] = [model.nullDeviance, model.deviance, model.aic].map((value) =>
    formatNumber(signif(value, MODEL_DIGITS), FULL_DIGITS, 'NA'),
  );
  return [
    `Call:  ${wrapCall(model.call)}`,
    '',
    ...estimateLines(model),
    ...(model.names.length === 0 ? ['', ''] : ['']),
    `Degrees of Freedom: ${model.dfNull} Total (i.e. Null);  ${model.dfResidual} Residual`,
    ...omittedLines(model.omitted),
    `Null Deviance:\t    ${before} `,
    `Residual Deviance: ${after} \tAIC: ${aic}`,
  ].join('\n');
}

/** As R 4.2 prints the summary of a `glm`, followed by the warnings. */
export function formatGeneralizedSummary(summary: GeneralizedSummaryReport): string {
  const { family, estimatedTheta: fitted } = summary;
  return [
    'Call:',
    wrapCall(summary.call),
    '',
    ...(hasResiduals(summary) ? ['Deviance Residuals: ', ...residualLines(summary), ''] : []),
    ...coefficientTableLines(summary, fitted || FAMILIES_OF_KNOWN_DISPERSION.includes(family) ? 'z' : 't'),
    '',
    `(Dispersion parameter for ${family} family taken to be ${formatNumber(summary.dispersion, FULL_DIGITS)})`,
    '',
    ...devianceLines(summary),
    ...omittedLines(summary.omitted),
    `AIC: ${formatNumber(summary.aic, DEVIANCE_DIGITS, family.startsWith('quasi') ? 'NA' : 'NaN')}`,
    '',
    `Number of Fisher Scoring iterations: ${summary.iterations}`,
    ...(fitted ? thetaLines(fitted.theta, fitted.se, fitted.logLikelihood) : []),
    ...warningLines(summary.warnings),
  ].join('\n');
}
