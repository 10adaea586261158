import { FULL_DIGITS, formatNumber } from './numbers.js';
import { round } from './rounding.js';

/** The decimals shown for a θ that has no standard error. */
const DEFAULT_PLACES = 3;
const MAX_PLACES = 15;

/** As R's `format(value, nsmall = places)`. */
function withPlaces(value: number, places: number): string {
  const text = formatNumber(value, FULL_DIGITS, 'NA');
  const isShort = /^-?[\d.]+$/.test(text) && (text.split('.')[1] ?? '').length < places;
  return isShort ? value.toFixed(places) : text;
}

/** How MASS ends the summary of a `glm.nb`: to three digits of the standard error. */
export function thetaLines(theta: number, se: number, logLikelihood: number): string[] {
  const places = se > 0 ? Math.min(Math.max(2 - Math.floor(Math.log10(se)), 0), MAX_PLACES) : DEFAULT_PLACES;
  return [
    '',
    '',
    `              Theta:  ${withPlaces(round(theta, places), places)} `,
    `          Std. Err.:  ${withPlaces(round(se, places), places)} `,
    '',
    ` 2 x log-likelihood:  ${withPlaces(round(2 * logLikelihood, 3), places)} `,
  ];
}
