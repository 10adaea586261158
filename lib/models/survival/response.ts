// Evaluates Surv() as a matrix of starts, stops and events, and reports the rows whose times cannot be right.
import { rowName } from '../../data/chunk-check.js';
import { isDateText } from '../../data/date-text.js';
import type { Evaluator } from '../../formula/evaluate.js';
import { apply, type LazyColumn, NA, ONE, ZERO } from '../../formula/lazy/columns.js';
import { firstRowWhere } from '../../formula/lazy/fetch.js';
import { evaluateRows } from '../../formula/lazy/program.js';
import type { Runner } from '../../formula/lazy/runner.js';
import { splitByGaps } from '../../formula/rows.js';
import { excerpt } from '../../formula/syntax/source.js';
import type { Node } from '../../formula/syntax/tree.js';
import { describeNoNumbers, readAsNumbers } from '../../formula/text-numbers.js';
import { isNumbers, isSingle, type Numbers, widthOf } from '../../formula/values.js';
import type { Steps } from '../../native/steps.js';
import { readEvent, surely } from './events.js';
import type { SurvCall } from './formula.js';

interface Time {
  /** For messages. */
  readonly text: string;
  readonly cell: LazyColumn;
  readonly isDuration: boolean;
}

/** The subset's rows that pass a test. */
interface Found {
  readonly count: number;
  /** Such as 'row 7', or '3 rows, of which the first is row 7'. */
  readonly place: string;
  readonly first: number;
}

const ONLY_EVENTS_LEFT =
  'Such rows were dropped, and only rows with an event are left, which makes survival look shorter';

function evaluateTime(evaluator: Evaluator, node: Node, mayBeConstant: boolean): Time {
  const { source, scope } = evaluator;
  const text = excerpt(source.textOf(node));
  const constant = mayBeConstant ? evaluator.evaluate(node) : undefined;
  const given = constant && (constant.perRow || isSingle(constant)) ? constant : evaluator.variable(node);
  const refusal = (got: string): Error =>
    source.fault(node, `expected the time ${text} to hold numbers; got ${got}`, 'ERR_DATA');
  const advice = 'Give the time since each row began, as a difference of dates such as';
  if (isNumbers(given) && given.dates !== undefined) throw refusal(`dates. ${advice} end - signup`);
  if (!isNumbers(given) && isDateText(given.levels) && readAsNumbers(scope, given) === undefined)
    throw refusal(`dates as text. ${advice} as.Date(end) - as.Date(signup)`);
  if (given.type === 'logical') throw refusal('logical values. The event comes last, as in Surv(time, event)');
  if (widthOf(given) > 1) throw refusal('a matrix');
  const numbers = readAsNumbers(scope, given);
  if (numbers === undefined) throw refusal(describeNoNumbers(scope.runner, given));
  return { text, cell: numbers.cells[0], isDuration: numbers.duration !== undefined };
}

class RowFinder {
  constructor(
    readonly runner: Runner,
    readonly selected: Int32Array | undefined,
  ) {}

  *find(test: LazyColumn): Steps<Found | undefined> {
    const { runner, selected } = this;
    if ((yield* firstRowWhere(runner, [surely(test)])) < 0) return undefined;
    const value: Numbers = { type: 'numeric', cells: [apply('ifelse', test, ZERO, NA)], perRow: true };
    const { dataRows } = yield* splitByGaps(runner, { variables: [{ label: '', value }], selected });
    const [count, first] = dataRows ? [dataRows.length, dataRows[0]] : [runner.rows, 0];
    if (count === 0) return undefined;
    const row = rowName(runner.check, first);
    return { count, first, place: count === 1 ? row : `${count} rows, of which the first is ${row}` };
  }

  *valueAt({ cell }: Time, row: number): Steps<number> {
    const into = new Float64Array(1);
    yield* evaluateRows(this.runner.check, this.runner.rows, [{ columns: [cell], into }], { rows: Int32Array.of(row) });
    return into[0];
  }
}

/** R takes a negative time as it is, and the curves then begin before 0. */
function* checkSign(rows: RowFinder, time: Time, warnings: string[]): Steps<void> {
  const negative = yield* rows.find(apply('<', time.cell, ZERO));
  if (negative === undefined) return;
  const { text, isDuration } = time;
  if (!isDuration) {
    warnings.push(`the time ${text} is negative in ${negative.place}`);
    return;
  }
  const got = `it is negative in ${negative.place} (${yield* rows.valueAt(time, negative.first)})`;
  throw rows.runner.check.error(
    'ERR_DATA',
    `expected the interval ${text} not to end before it starts; ${got}. Correct the dates, or leave such rows out with subset`,
  );
}

/** The stops, which are missing where an interval is empty: as in R, such a row is dropped. */
function* checkIntervals(rows: RowFinder, start: Time, stop: Time, warnings: string[]): Steps<LazyColumn> {
  const negative = yield* rows.find(apply('<', stop.cell, start.cell));
  if (negative !== undefined) {
    const [from, to] = [yield* rows.valueAt(start, negative.first), yield* rows.valueAt(stop, negative.first)];
    throw rows.runner.check.error(
      'ERR_DATA',
      `expected the stop time ${stop.text} to be after the start time ${start.text}; ` +
        `the interval is negative in ${negative.place}: (${from}, ${to}]. Correct the times, or leave such rows out with subset`,
    );
  }
  const isEmpty = apply('==', stop.cell, start.cell);
  const empty = yield* rows.find(isEmpty);
  if (empty === undefined) return stop.cell;
  warnings.push(
    `the interval from ${start.text} to ${stop.text} is empty in ${empty.place}. ` +
      'Such a row is never at risk, so it was dropped, with any event that it has',
  );
  return apply('ifelse', isEmpty, NA, stop.cell);
}

/** Those who have not left have no end date. Dropping them, as R does without a word, leaves only those who left. */
function* checkOpenEnds(rows: RowFinder, stop: Time, event: LazyColumn, warnings: string[]): Steps<void> {
  const isMissing = apply('is.na', stop.cell);
  const missing = yield* rows.find(isMissing);
  if (missing === undefined) return;
  const isCensored = apply('==', event, ZERO);
  const keepsCensored = yield* rows.find(apply('&', apply('==', isMissing, ZERO), isCensored));
  const lost = keepsCensored ? yield* rows.find(apply('&', isMissing, isCensored)) : missing;
  if (lost === undefined) return;
  const effect = keepsCensored
    ? 'Such censored rows were dropped, which makes survival look shorter'
    : ONLY_EVENTS_LEFT;
  warnings.push(
    `the time ${stop.text} is missing in ${lost.place}. ${effect}. If they have not ended yet, give their time so far, ` +
      "as in Surv(pmin(as.Date(end), '2025-06-30', na.rm = TRUE) - as.Date(signup), !is.na(as.Date(end)))",
  );
}

/** An event may be marked where it happened, and otherwise left blank. Dropping the blanks leaves no censored rows. */
function* checkBlankEvents(rows: RowFinder, text: string, event: LazyColumn, warnings: string[]): Steps<void> {
  const blank = yield* rows.find(apply('is.na', event));
  if (blank === undefined || (yield* rows.find(apply('==', event, ZERO)))) return;
  warnings.push(
    `the event ${text} is missing in ${blank.place}. ${ONLY_EVENTS_LEFT}. If they are censored, write !is.na() of the column`,
  );
}

/** The columns are the starts, if any, the stops and the events. */
export function* readResponse(
  evaluator: Evaluator,
  call: SurvCall,
  selected: Int32Array | undefined,
  warnings: string[],
): Steps<Numbers> {
  const { runner } = evaluator.scope;
  const timeOf = (node: Node): Steps<Time> => runner.evaluate(() => evaluateTime(evaluator, node, node !== call.stop));
  const origin = call.origin && (yield* timeOf(call.origin));
  const since = (time: Time): Time => (origin ? { ...time, cell: apply('-', time.cell, origin.cell) } : time);
  const start = call.start && since(yield* timeOf(call.start));
  const stop = since(yield* timeOf(call.stop));
  const event = call.event ? yield* readEvent(evaluator, call.event, warnings) : ONE;

  const rows = new RowFinder(runner, selected);
  yield* checkOpenEnds(rows, stop, event, warnings);
  if (call.event) yield* checkBlankEvents(rows, excerpt(evaluator.source.textOf(call.event)), event, warnings);
  if (start === undefined) yield* checkSign(rows, stop, warnings);
  const cells = start ? [start.cell, yield* checkIntervals(rows, start, stop, warnings), event] : [stop.cell, event];
  return { type: 'numeric', cells, perRow: true, columns: cells.map(() => '') };
}
