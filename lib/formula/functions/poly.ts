import { rowName } from '../../data/chunk-check.js';
import type { Call, Definition } from '../call.js';
import { apply, basisColumns, constant, type LazyColumn } from '../lazy/columns.js';
import { findNonFinite } from '../lazy/fetch.js';
import { MAX_BASIS_COLUMNS, MAX_DEGREE } from '../limits.js';
import { singleNumber } from '../operands.js';
import type { Facts } from '../scope.js';
import { columnsOf, isSingle, type Numbers, type Value } from '../values.js';

function learn(call: Call, variables: readonly Numbers[], degree: number): Facts {
  for (const x of variables) {
    const bad = call.runner.compute(findNonFinite(call.runner, x));
    if (bad === undefined) continue;
    const got = `${bad.value} in ${rowName(call.context.source.check, bad.row)}`;
    throw call.fault(`expected no missing or infinite value in poly(), as in R; got ${got}`, 'ERR_DATA');
  }
  const recurrences = call.sampler.recurrences(variables, degree);
  if (!recurrences.every((recurrence) => recurrence !== undefined))
    throw call.fault(`expected more than ${degree} distinct values for a polynomial of that degree`, 'ERR_DATA');
  const alpha = recurrences.flatMap((recurrence) => recurrence.alpha);
  const norm2 = recurrences.flatMap((recurrence) => recurrence.norm2);
  if (!norm2.every((norm) => norm > 0 && Number.isFinite(norm)))
    throw call.fault(
      `the values are too large or too small for a polynomial of degree ${degree}; rescale them`,
      'ERR_DATA',
    );
  return { alpha, norm2 };
}

/** For each variable, its polynomials of degree 1 and up. */
function basesOf(call: Call, variables: readonly Numbers[], degree: number): LazyColumn[][] {
  if (call.flag('raw', false))
    return variables.map(({ cells: [x] }) => Array.from({ length: degree }, (_, k) => apply('^', x, constant(k + 1))));
  const facts = call.remember((unrecorded) => learn(unrecorded, variables, degree));
  return variables.map(({ cells: [x] }, v) => {
    const share = (name: 'alpha' | 'norm2', size: number): number[] =>
      call.fact(facts, name, size * variables.length).slice(v * size, (v + 1) * size);
    return basisColumns('polynomials', x, [...share('alpha', degree), ...share('norm2', degree + 1)], degree);
  });
}

/** Every choice of degrees with a total from 1 to `degree`, the first variable's varying fastest. */
function degreeChoices(call: Call, count: number, degree: number): number[][] {
  let choices: number[][] = [[]];
  for (let v = 0; v < count; v++) {
    choices = choices.flatMap((later) => {
      const left = later.reduce((rest, spent) => rest - spent, degree);
      return Array.from({ length: left + 1 }, (_, own) => [own, ...later]);
    });
    if (choices.length > MAX_BASIS_COLUMNS + 1 || count > MAX_DEGREE)
      throw call.fault(
        `expected at most ${MAX_DEGREE} variables and ${MAX_BASIS_COLUMNS} columns in poly()`,
        'ERR_TOO_LARGE',
      );
  }
  return choices.slice(1);
}

function productOf(bases: readonly LazyColumn[][], degrees: readonly number[]): LazyColumn {
  const factors = degrees.flatMap((degree, v) => (degree > 0 ? bases[v][degree - 1] : []));
  return factors.reduce((product, factor) => apply('*', product, factor));
}

/** As in R, a lone constant after x is the degree whatever its name, and columns there are further variables. */
function readArguments(call: Call): { variables: Numbers[]; degree: number } {
  const isAbbreviation = call.rest.length === 1 && 'degree'.startsWith(call.rest[0].name ?? '?');
  const rest = isAbbreviation ? [call.context.evaluate(call.rest[0].value)] : call.unnamedRest();
  const operands = [call.numbers('x'), ...rest.map((value) => call.asNumbers(value))];
  const hasDegreeInRest = operands.length === 2 && isSingle(operands[1]);
  let degree = call.has('degree') ? call.number('degree') : 1;
  if (hasDegreeInRest) degree = singleNumber(call.runner, operands.splice(1)[0]);
  if (!Number.isInteger(degree) || degree < 1 || degree > MAX_DEGREE)
    throw call.fault(`expected the degree of poly() to be a whole number from 1 to ${MAX_DEGREE}; got ${degree}`);
  if (!operands.every((operand) => operand.perRow))
    throw call.fault('expected columns in poly(), then named options, as in poly(x, z, degree = 2, raw = TRUE)');
  return { variables: operands.flatMap(columnsOf), degree };
}

function polynomials(call: Call): Value {
  const { variables, degree } = readArguments(call);
  if (variables.length === 1) {
    const [cells] = basesOf(call, variables, degree);
    return { type: 'numeric', cells, perRow: true, columns: cells.map((_, k) => String(k + 1)) };
  }
  const choices = degreeChoices(call, variables.length, degree);
  const bases = basesOf(call, variables, degree);
  const cells = choices.map((degrees) => productOf(bases, degrees));
  return { type: 'numeric', cells, perRow: true, columns: choices.map((degrees) => degrees.join('.')) };
}

export const poly: Definition = {
  parameters: ['x', '...', 'degree', 'coefs', 'raw', 'simple'],
  refused: ['coefs'],
  apply: polynomials,
};
