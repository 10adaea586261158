import { describe } from '../../checks/describe.js';
import { readNumeral } from '../../data/numerals.js';
import { isNumericText } from '../../data/numeric-text.js';
import { truthFromText } from '../../data/truth-text.js';
import type { Call, Definitions } from '../call.js';
import { asText, lookUp, mapLevels } from '../categories.js';
import { durationOf } from '../dates/operators.js';
import { isDates } from '../dates/times.js';
import { apply, constant, NA, ONE, ZERO } from '../lazy/columns.js';
import { withRememberedLevels } from '../operands.js';
import { excerpt } from '../syntax/source.js';
import { readEachCell, withMarksMissing } from '../text-numbers.js';
import {
  type Categories,
  isFactorValue,
  isNumbers,
  mapCells,
  type Numbers,
  plainNumbers,
  type Value,
} from '../values.js';
import { unitOf } from './dates.js';

const INTEGER_LIMIT = constant(2 ** 31);

function warnOfCodes({ context: { source, scope }, node }: Call, x: Categories, levels: readonly string[]): void {
  const [text, label] = [excerpt(source.textOf(node)), excerpt(x.origin ?? '')];
  scope.texts.warn(text, () => {
    // A later chunk of a stream may have had a number.
    if (x.type === 'text' && scope.texts.evidenceOf(x.origin ?? '').kind !== 'labels') return [];
    if (x.type === 'text')
      return [
        `${label} has no number, so ${text} gives the positions of its levels, such as 1 for ${describe(levels[0])}`,
      ];
    const differing = levels.findIndex((level, k) => readNumeral(level)?.value !== k + 1);
    if (differing < 0 || !isNumericText(levels)) return [];
    const example = `such as ${differing + 1} for ${describe(levels[differing])}`;
    return [
      `${text} gives the positions of the levels, ${example}; for the labels, write as.numeric(as.character(${label}))`,
    ];
  });
}

function fromOne(x: Categories): Numbers {
  return mapCells(x, (code) => apply('+', code, ONE));
}

/** Text is read as numbers, but a factor gives the positions of its levels. */
function asNumeric(call: Call): Numbers {
  const { context, node } = call;
  const x = call.vector('x');
  const duration = isNumbers(x) ? x.duration : undefined;
  if (call.has('units')) {
    if (duration === undefined) throw call.mismatch('x', "a difference of dates, for 'units'", 'ERR_DATA');
    return plainNumbers(durationOf({ type: 'numeric', cells: duration, perRow: x.perRow }, unitOf(call)));
  }
  if (isNumbers(x)) return plainNumbers(x);
  const numbers = x.type === 'text' ? readEachCell(context.scope, x) : undefined;
  if (numbers !== undefined) return numbers;
  const placed = withRememberedLevels(context, node, x);
  warnOfCodes(call, x, placed.levels);
  return fromOne(placed);
}

/** As in R, it changes nothing but a factor or a date. */
function unclass(call: Call): Value {
  const x = call.value('x');
  if (isDates(x)) return plainNumbers(x);
  return isFactorValue(x) ? fromOne(withRememberedLevels(call.context, call.node, x)) : x;
}

function asInteger(call: Call): Value {
  // Adding zero turns −0 into 0.
  return mapCells(asNumeric(call), (x) =>
    apply('ifelse', apply('<', apply('abs', x), INTEGER_LIMIT), apply('+', apply('trunc', x), ZERO), NA),
  );
}

function asLogical(call: Call): Value {
  const x = call.vector('x');
  if (isNumbers(x)) return mapCells(x, (cell) => apply('!=', cell, ZERO), 'logical');
  return lookUp(x, mapLevels(call.runner, x, truthFromText), 'logical');
}

/** An explicit as.character() means text, so the warnings about numbers held as text are turned off. */
function asCharacter(call: Call): Value {
  return { ...asText(call.runner, call.vector('x', 'labels')), textColumns: undefined, fault: undefined };
}

function isNa(call: Call): Value {
  return mapCells(withMarksMissing(call.context.scope, call.value('x', 'labels')), (x) => apply('is.na', x), 'logical');
}

const parameters = ['x'];

export const CONVERSIONS: Definitions = {
  'as.numeric': { parameters: ['x', 'units'], apply: asNumeric },
  'as.double': { parameters: ['x', 'units'], apply: asNumeric },
  'as.integer': { parameters, apply: asInteger },
  'as.logical': { parameters, apply: asLogical },
  'as.character': { parameters, apply: asCharacter },
  'is.na': { parameters, apply: isNa },
  'is.finite': { parameters, apply: (call) => mapCells(call.numbers('x'), (x) => apply('is.finite', x), 'logical') },
  unclass: { parameters, apply: unclass },
};
