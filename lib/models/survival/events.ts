// The second part of Surv(): whether a row ends in an event, or is censored.
import { describe } from '../../checks/describe.js';
import { isDateText } from '../../data/date-text.js';
import { isMissingNumber } from '../../data/missing-text.js';
import { findInSlices } from '../../data/slices.js';
import { areTruths, truthFromText } from '../../data/truth-text.js';
import { lookUp, rankingDistinct } from '../../formula/categories.js';
import type { Evaluator } from '../../formula/evaluate.js';
import { apply, constant, type LazyColumn, ONE, ZERO } from '../../formula/lazy/columns.js';
import { firstRowWhere } from '../../formula/lazy/fetch.js';
import type { Runner } from '../../formula/lazy/runner.js';
import { excerpt } from '../../formula/syntax/source.js';
import { childrenOf, type Node } from '../../formula/syntax/tree.js';
import { readAsNumbers, withMarksMissing } from '../../formula/text-numbers.js';
import { describeNonNumericType, isNumbers, type Numbers, widthOf } from '../../formula/values.js';
import type { Steps } from '../../native/steps.js';
import { listSome } from '../core/wording.js';

const CODINGS = '0 and 1, 1 and 2, or false and true';
/** More than `listSome` shows. */
const MAX_LISTED = 20;

/** True where `test` is, and false where it is false or missing. */
export function surely(test: LazyColumn): LazyColumn {
  return apply('ifelse', apply('is.na', test), ZERO, test);
}

function* occurs(runner: Runner, test: LazyColumn): Steps<boolean> {
  return (yield* firstRowWhere(runner, [surely(test)])) >= 0;
}

function evaluateEvent(evaluator: Evaluator, node: Node, text: string): Numbers {
  const { source, scope } = evaluator;
  const given = evaluator.variable(node);
  const refusal = (got: string): Error =>
    source.fault(node, `expected the event ${text} to hold ${CODINGS}; got ${got}`, 'ERR_DATA');
  if (widthOf(given) > 1) throw refusal('a matrix');
  if (isNumbers(given) && given.dates !== undefined)
    throw refusal(`dates. Where a date marks an event, write !is.na(${text})`);
  if (!isNumbers(given) && areTruths(given.levels)) return lookUp(given, given.levels.map(truthFromText), 'logical');
  const numbers = readAsNumbers(scope, given);
  if (numbers !== undefined) return numbers;
  const labels = isNumbers(given) ? [] : [...new Set(given.levels.slice(0, MAX_LISTED))].sort().map(describe);
  throw refusal(
    `${describeNonNumericType(given)} (${listSome(labels)}). Say which is the event, as in ${text} == ${labels.at(-1)}`,
  );
}

function argumentsOfIsNa(node: Node): Node[] {
  return node.kind === 'call' && node.name === 'is.na'
    ? [...childrenOf(node)]
    : childrenOf(node).flatMap(argumentsOfIsNa);
}

/** As in R, a blank cell of text is not missing. So `!is.na(end)` would give an event to those who have no end date. */
function* warnOfBlanks(evaluator: Evaluator, node: Node, warnings: string[]): Steps<void> {
  const { source, scope } = evaluator;
  const { runner } = scope;
  for (const argument of argumentsOfIsNa(node)) {
    const value = yield* runner.evaluate(() => withMarksMissing(scope, evaluator.evaluateLabels(argument)));
    if (isNumbers(value)) continue;
    const blank = value.levels[yield* findInSlices(value.levels, isMissingNumber)];
    if (blank === undefined) continue;
    const text = excerpt(source.textOf(argument));
    const remedy = isDateText(value.levels) ? `is.na(as.Date(${text}))` : `${text} == ${describe(blank)}`;
    warnings.push(
      `is.na(${text}) is false for the text ${describe(blank)}. To count such cells as missing, write ${remedy}`,
    );
  }
}

/** 1 for an event and 0 for censoring. As in R, the coding is told from all the data's rows, before any subset. */
export function* readEvent(evaluator: Evaluator, node: Node, warnings: string[]): Steps<LazyColumn> {
  const { source, scope } = evaluator;
  const { runner } = scope;
  const text = excerpt(source.textOf(node));
  const event = yield* runner.evaluate(() => evaluateEvent(evaluator, node, text));
  yield* warnOfBlanks(evaluator, node, warnings);
  const [cell] = event.cells;
  if (event.type === 'logical') return cell;

  const isNeither = (a: number, b: number): LazyColumn =>
    apply('&', apply('!=', cell, constant(a)), apply('!=', cell, constant(b)));
  const warnOfOneCode = (code: number, rival: string): void => {
    warnings.push(
      `${text} has no code but ${code}, which is taken to mean an event. ` +
        `Write ${text} == ${code} to confirm that, or ${rival} if all are censored`,
    );
  };
  if (!(yield* occurs(runner, isNeither(0, 1)))) {
    if (!(yield* occurs(runner, isNeither(1, 1))) && (yield* occurs(runner, cell))) warnOfOneCode(1, `${text} == 2`);
    return cell;
  }
  if (!(yield* occurs(runner, isNeither(1, 2)))) {
    if (!(yield* occurs(runner, isNeither(2, 2)))) warnOfOneCode(2, `${text} == 1`);
    return apply('-', cell, ONE);
  }
  const [codes] = yield* rankingDistinct(runner, event);
  const shown = Array.from(codes.subarray(0, MAX_LISTED), String);
  const got =
    codes.length > MAX_LISTED ? `${codes.length} values from ${codes[0]} to ${codes.at(-1)}` : listSome(shown);
  const advice =
    codes.length > MAX_LISTED
      ? 'The event comes last, as in Surv(time, event) and Surv(start, stop, event)'
      : `Say which is the event, as in ${text} == ${codes.at(-1)}`;
  throw source.fault(node, `expected the event ${text} to hold ${CODINGS}; got ${got}. ${advice}`, 'ERR_DATA');
}
