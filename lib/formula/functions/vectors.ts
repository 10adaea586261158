import { cellOf, combine, commonShape } from '../arithmetic.js';
import type { Call, Definition, Definitions } from '../call.js';
import { asCategories, textsOf } from '../categories.js';
import { alignDates } from '../dates/operators.js';
import { apply, constant, type LazyColumn, ZERO } from '../lazy/columns.js';
import { MAX_COLUMNS } from '../limits.js';
import { isFactorValue, isNumbers, isSingle, mapCells, type Numbers, textOf, type Value, widthOf } from '../values.js';
import { requireFewConstants } from './sequences.js';

function jointType(parts: readonly Value[]): Numbers['type'] {
  return parts.every(({ type }) => type === 'logical') ? 'logical' : 'numeric';
}

/** R would silently take a factor's codes here. */
function refuseFactors(call: Call, values: readonly Value[]): void {
  if (values.some(isFactorValue))
    throw call.fault(
      `a factor within ${call.node.name}() is not supported; convert it by as.character() or as.numeric()`,
    );
}

function c(call: Call): Value {
  let count = 0;
  const parts = call.rest.map(({ value }) => {
    const part = call.context.evaluate(value);
    if (part.perRow) throw call.context.source.fault(value, 'expected constants within c(); got a column');
    count += part.cells.length;
    requireFewConstants(call.context.source, call.node, count);
    return part;
  });
  refuseFactors(call, parts);
  const dates = alignDates(call.context.scope, parts);
  if (dates) return dates.restore({ type: 'numeric', cells: dates.times.flatMap(({ cells }) => cells), perRow: false });
  if (!parts.every(isNumbers)) return textOf(parts.flatMap((part) => textsOf(call.runner, part)));
  return { type: jointType(parts), cells: parts.flatMap(({ cells }) => cells), perRow: false };
}

function cbind(call: Call): Value {
  const given = call.rest.map(({ value }) => call.context.evaluate(value));
  refuseFactors(call, given);
  const parts = given.map((part, k) => call.asNumbers(part, call.rest[k].value));
  if (!parts.some((part) => part.perRow) || parts.some((part) => !part.perRow && !isSingle(part)))
    throw call.fault('expected columns, and perhaps single numbers, within cbind()');
  if (parts.reduce((width, part) => width + widthOf(part), 0) > MAX_COLUMNS)
    throw call.fault(`expected at most ${MAX_COLUMNS} columns`, 'ERR_TOO_LARGE');
  const columns = call.rest.flatMap(
    ({ name, value }, k) => parts[k].columns ?? name ?? (value.kind === 'name' ? value.name : ''),
  );
  return { type: jointType(parts), cells: parts.flatMap(({ cells }) => cells), perRow: true, columns };
}

function ifelse(call: Call): Value {
  const test = call.numbers('test');
  // Under a test of one column, R would silently take only the first column of a matrix.
  const [yes, no] = ['yes', 'no'].map((name) => (widthOf(test) > 1 ? call.value(name) : call.vector(name)));
  refuseFactors(call, [yes, no]);
  const { perRow } = commonShape(call.context.source, call.node, [test, yes, no]);
  if (perRow && !test.perRow) throw call.mismatch('test', 'a column');
  const choose = (a: Value, b: Value): LazyColumn[] =>
    test.cells.map((truth, k) => apply('ifelse', truth, cellOf(a, k), cellOf(b, k)));
  const dates = widthOf(test) > 1 ? undefined : alignDates(call.context.scope, [yes, no]);
  if (dates) return dates.restore({ type: 'numeric', cells: choose(dates.times[0], dates.times[1]), perRow });
  if (isNumbers(yes) && isNumbers(no))
    return { type: jointType([yes, no]), cells: choose(yes, no), perRow, columns: test.columns };

  if (widthOf(test) > 1) throw call.mismatch('test', 'one column');
  const [a, b] = [asCategories(call.runner, yes), asCategories(call.runner, no)];
  const later = mapCells(b, (code) => apply('+', code, constant(a.levels.length)));
  const textColumns = [...new Set([a, b].flatMap((side) => side.textColumns ?? []))];
  const [levels, fault] = [a.levels.concat(b.levels), a.fault ?? b.fault];
  return { type: 'text', cells: choose(a, later), levels, perRow, isRaw: true, textColumns, fault };
}

function xor(call: Call): Value {
  const differ = (x: LazyColumn, y: LazyColumn): LazyColumn => apply('!=', apply('==', x, ZERO), apply('==', y, ZERO));
  return combine(call.context.source, call.node, call.numbers('x'), call.numbers('y'), differ, 'logical');
}

function identity(parameter: string): Definition {
  return { parameters: [parameter], apply: (call) => call.value(parameter) };
}

export const VECTORS: Definitions = {
  I: identity('x'),
  offset: identity('object'),
  c: { parameters: ['...', 'recursive', 'use.names'], apply: c },
  cbind: { parameters: ['...', 'deparse.level'], refused: ['deparse.level'], apply: cbind },
  ifelse: { parameters: ['test', 'yes', 'no'], apply: ifelse },
  xor: { parameters: ['x', 'y'], apply: xor },
};
