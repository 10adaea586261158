// The random effects as users see them: their variances, and their values by level.
import type { Check } from '../../../checks/check.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { newMatrix } from '../../../matrix/operands.js';
import { columnOf } from '../../../matrix/storage.js';
import type { Steps } from '../../../native/steps.js';
import type { Strided } from '../../../native/strided.js';
import { withPlainJson } from '../../../print/index.js';
import { factorRows, factorsOf, type MixedEstimates, type TermEstimates } from './estimates.js';
import { levelName } from './frame.js';
import type { GroupEffects, GroupValues, VarianceComponent } from './model.js';

/** Where a factor has several terms, lme4 makes all the names R's syntactic ones, and numbers those that repeat. */
function componentNames(terms: readonly TermEstimates[]): string[] {
  const names = terms.map(({ factor }) => factor.name);
  if (new Set(names).size === names.length) return names;
  const plain = names.map((name) => name.replace(/[^\p{L}\p{N}._]/gu, '.').replace(/^(?!\p{L}|\.(?!\d))/u, 'X'));
  const taken = new Set(plain);
  return plain.map((name, t) => {
    if (plain.indexOf(name) === t) return name;
    let number = 1;
    while (taken.has(`${name}.${number}`)) number++;
    taken.add(`${name}.${number}`);
    return `${name}.${number}`;
  });
}

export function varianceComponents({ terms, sigma }: MixedEstimates): VarianceComponent[] {
  const groups = componentNames(terms);
  return terms.map((term, t) => {
    const rows = factorRows(term);
    const lengths = rows.map((row) => Math.hypot(...row));
    const cosine = (a: number, b: number): number =>
      rows[a].reduce((sum, cell, j) => sum + (cell / lengths[a]) * (rows[b][j] / lengths[b]), 0);
    return {
      group: groups[t],
      names: [...term.schema.names],
      sd: lengths.map((length) => sigma * length),
      correlation: rows.map((_, a) => rows.map((_, b) => (a === b ? 1 : Math.max(-1, Math.min(1, cosine(a, b)))))),
    };
  });
}

/** The columns of `parts` side by side, with their rows in `order`. */
export function inOrder(check: Check, parts: readonly Strided[], order: readonly number[]): Matrix {
  const columns = parts.flatMap((cells) => Array.from({ length: cells.cols }, (_, j) => columnOf(cells, j)));
  const matrix = newMatrix(check, order.length, columns.length);
  for (const [j, column] of columns.entries())
    for (let i = 0; i < order.length; i++) matrix.data[i + j * order.length] = column[order[i]];
  return matrix;
}

/** @param sds Shaped as the terms' modes. Without them, the result has NaN in their place. */
export function* effectsByFactor(
  check: Check,
  { terms }: MixedEstimates,
  sds: readonly Strided[] | undefined,
): Steps<[string, GroupEffects][]> {
  const entries: [string, GroupEffects][] = [];
  for (const factor of factorsOf(terms)) {
    const own = [...terms.keys()].filter((t) => terms[t].factor === factor);
    const [order, labels] = [yield* factor.order(check), factor.labels()];
    const names = own.flatMap((t) => terms[t].schema.names);
    const values = inOrder(
      check,
      own.map((t) => terms[t].modes),
      order,
    );
    const sd = sds
      ? inOrder(
          check,
          own.map((t) => sds[t]),
          order,
        )
      : newMatrix(check, order.length, names.length);
    if (sds === undefined) sd.data.fill(Number.NaN);
    entries.push([factor.name, { levels: order.map((level) => levelName(labels[level])), names, values, sd }]);
  }
  return entries;
}

export function* randomEffects(check: Check, estimates: MixedEstimates): Steps<Record<string, GroupEffects>> {
  const sds = estimates.conditionalSds && (yield* estimates.conditionalSds(check));
  const entries = yield* effectsByFactor(check, estimates, sds);
  return Object.fromEntries(entries.map(([name, effects]) => [name, withPlainJson(effects)]));
}

/** As lme4's `coef`, in which an effect that is only random comes first. */
export function* groupCoefficients(check: Check, estimates: MixedEstimates): Steps<Record<string, GroupValues>> {
  const fixed = estimates.names.filter((_, j) => !Number.isNaN(estimates.coefficients[j]));
  const fixedValues = estimates.coefficients.filter((value) => !Number.isNaN(value));
  const entries = yield* effectsByFactor(check, estimates, undefined);
  const onlyRandom = new Set(entries.flatMap(([, { names }]) => names.filter((name) => !fixed.includes(name))));
  const totals = entries.map(([factor, { levels, names: random, values: modes }]) => {
    const names = [...onlyRandom, ...fixed];
    const values = newMatrix(check, levels.length, names.length);
    for (const [j, value] of fixedValues.entries()) columnOf(values, onlyRandom.size + j).fill(value);
    for (const [j, name] of random.entries()) {
      const [total, own] = [columnOf(values, names.indexOf(name)), columnOf(modes, j)];
      for (let i = 0; i < total.length; i++) total[i] += own[i];
    }
    return [factor, withPlainJson({ levels, names, values })];
  });
  return Object.fromEntries(totals);
}
