import { factor, Matrix, multinom, polr } from 'eigenstat';
import { reference } from '../../support/reference.js';

export const FITTERS = { multinom, polr };

const withLink = (link) => (formula, data, options?) => polr(formula, data, { ...options, link });

/** As [name, fitter] pairs, for `describe.each`. */
export const MODELS = [
  ['multinom', multinom],
  ...['logit', 'probit', 'cloglog'].map((link) => [`polr with the ${link} link`, withLink(link)]),
] as const;

export const normal = (rows: number, seed: number) => Array.from(Matrix.random(rows, 1, { seed }).data);

/** Three classes that rise with x. */
export function simulated(rows = 400, seed = 1) {
  const [x, z, noise] = [0, 1, 2].map((k) => normal(rows, 3 * seed + k));
  const y = x.map((value, i) => [-0.8, 0.8].filter((threshold) => value + 1.5 * noise[i] > threshold).length);
  return { x, z, y, g: x.map((_, i) => 'abc'[i % 3]) };
}

export const HOUSING = reference('models/housing');

export const housing = Object.fromEntries(
  Object.entries(HOUSING.data).map(([name, column]) => [
    name,
    column.levels
      ? factor(
          column.codes.map((code) => column.levels[code]),
          { levels: column.levels },
        )
      : column,
  ]),
);
