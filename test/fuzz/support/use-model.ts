// Calls all that a model has, whatever its kind.
import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { avgSlopes, coefficientPlot, emmeans, linearHypothesis, Matrix, vif } from 'eigenstat';
import { range } from '../../support/arithmetic.js';
import { isRefusal, outcome, SLIPS } from './oracles.js';

/** A model may lack what a method needs, or want other data. */
export const MODEL_CODES = [
  'ERR_DATA',
  'ERR_VALUE',
  'ERR_TYPE',
  'ERR_SHAPE',
  'ERR_FORMULA',
  'ERR_SINGULAR',
  'ERR_NOT_FINITE',
  'ERR_NO_CONVERGENCE',
  'ERR_TOO_LARGE',
] as const;

const NEW_ROWS = 4;

const objectsIn = (value): object[] =>
  typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

/** Rows that a saved model can predict, made from the inputs and the levels that its schemas list. */
export function rowsFor(json) {
  const objects = objectsIn(json);
  const schemas = objects.filter((object) => 'variables' in object);
  if (schemas.length === 0) return Matrix.constant(NEW_ROWS, objects.find(({ cols }) => cols)?.cols ?? 1, 0.5);
  const levelsOf = (input: string) => {
    const labels = [input, `factor(${input})`, `ordered(${input})`];
    return objects.find(({ expression, name, levels }) => levels && labels.includes(expression ?? name))?.levels;
  };
  const column = ({ name, type, width }) => {
    if (width !== undefined) return Matrix.constant(NEW_ROWS, width, 0.5);
    const levels = levelsOf(name);
    return range(NEW_ROWS).map((i) => {
      const level = levels?.[i % levels.length];
      if (type === 'numeric') return Number(level ?? i + 1);
      return type === 'logical' ? i > 1 : (level ?? `2025-03-1${i}`);
    });
  };
  return Object.fromEntries(schemas.flatMap(({ inputs }) => inputs).map((input) => [input.name, column(input)]));
}

/** The argument lists to try, for the methods that take any. */
const argumentsFor = (data) => ({
  predict: [
    [],
    [data],
    [data, { unseen: 'missing' }],
    [data, { type: 'response', unseen: 'missing' }],
    [data, { lambda: 0.1 }],
    [data, { unseen: 'population' }],
  ],
  predictInterval: [[data, { unseen: 'missing' }], [data], [data, { interval: 'prediction' }]],
  survival: [[data, [1, 5]]],
  coefAt: [[0.1]],
  selectedAt: [[0.1]],
  confint: [[], [0.9, { method: 'wald' }]],
  anova: [[], [{ type: 3, test: 'Wald' }]],
  summary: [[], [{ times: [1, 5] }], [{ vcov: 'classical' }]],
  residualsOf: [['deviance']],
  toJSON: [[], [{ compact: true }]],
});

function membersOf(model: object): string[] {
  const names = [];
  for (let owner = model; owner !== Object.prototype; owner = Object.getPrototypeOf(owner))
    names.push(...Object.getOwnPropertyNames(owner));
  return [...new Set(names)].filter((name) => name !== 'constructor');
}

/** Each member must give a result that prints, or a clear error. Gives whether a prediction for `data` was made. */
export function useModel(model, data): boolean {
  const tried = (work: () => unknown) => {
    const result = outcome(work, MODEL_CODES);
    if (isRefusal(result)) return false;
    const prints = typeof result === 'string' || result?.[inspect.custom] !== undefined;
    if (prints && !(result instanceof Matrix)) assert.doesNotMatch(inspect(result, { maxStringLength: null }), SLIPS);
    return true;
  };
  const lists = argumentsFor(data);
  let hasPredicted = false;
  for (const name of membersOf(model)) {
    if (!tried(() => model[name]) || typeof model[name] !== 'function') continue;
    for (const args of Object.hasOwn(lists, name) ? lists[name] : [[]])
      if (tried(() => model[name](...args)) && name === 'predict' && args.length > 0) hasPredicted = true;
  }
  const factorName = Object.keys(data).findLast((name) => typeof data[name]?.[0] === 'string') ?? 'x';
  tried(() => emmeans(model, factorName).pairs());
  tried(() => linearHypothesis(model, model.names?.at(-1) ?? 'x'));
  tried(() => coefficientPlot(model));
  tried(() => avgSlopes(model, data));
  tried(() => vif(model));
  return hasPredicted;
}
