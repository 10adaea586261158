import { range } from '../../support/arithmetic.js';
import { randomVector } from '../../support/samples.js';

/** Rows with intervals and tied times, in which `x` raises the hazard. */
export function simulated(count: number, seed = 1, unit = 5) {
  const [x, z, luck, entry, ending] = range(5).map((k) => randomVector(count, 5 * seed + k));
  const start = entry.map((value) => Math.max(Math.floor(unit * value), 0));
  const stop = start.map((from, i) => from + Math.ceil(-unit * Math.log(Math.abs(luck[i])) * Math.exp(-x[i])));
  const event = ending.map((value, i) => Number(i === 0 || value < 0.5));
  return { x, z, start, stop, event, g: range(count).map((i) => 'abc'[i % 3]), id: range(count).map((i) => i >> 1) };
}

export const rowsAt = (data: Record<string, unknown[]>, rows: number[]) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, rows.map((i) => column[i])]));

/** Efron's or Breslow's partial log-likelihood, from its definition. */
export function partialLikelihood(
  { start, stop, event }: ReturnType<typeof simulated>,
  eta: number[],
  isEfron: boolean,
) {
  const rows = range(eta.length);
  let sum = 0;
  for (const time of new Set(stop.filter((_, i) => event[i]))) {
    const atRisk = rows.filter((i) => start[i] < time && time <= stop[i]);
    const events = atRisk.filter((i) => event[i] && stop[i] === time);
    const largest = Math.max(...atRisk.map((i) => eta[i]));
    const riskOf = (some: number[]) => some.reduce((total, i) => total + Math.exp(eta[i] - largest), 0);
    for (const [turn, i] of events.entries())
      sum += eta[i] - largest - Math.log(riskOf(atRisk) - (isEfron ? turn / events.length : 0) * riskOf(events));
  }
  return sum;
}
