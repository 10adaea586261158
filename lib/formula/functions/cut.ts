import { formatGeneral } from '../../print/numbers.js';
import { MAX_SIGNIFICANT_DIGITS } from '../../print/rounding.js';
import type { Call, Definition } from '../call.js';
import { lookUp } from '../categories.js';
import { isDates } from '../dates/times.js';
import { apply, constant, type LazyColumn, withTable } from '../lazy/columns.js';
import { constantsOf } from '../lazy/fetch.js';
import { MAX_CONSTANTS } from '../limits.js';
import { singleNumber } from '../operands.js';
import type { Categories, Numbers, Value } from '../values.js';
import { dateIntervals, type Intervals } from './cut-dates.js';
import { labelsOf, relabelled } from './factors.js';
import { evenlySpaced } from './sequences.js';

const MAX_DIGITS = 12;

/** Intervals of equal width, the outer ones widened by a thousandth of the range so that they hold the extremes. */
function evenBreaks(call: Call, x: Numbers): number[] {
  const count = call.integer('breaks', 2, MAX_CONSTANTS);
  const [least, most] = call.sampler.tallies([x])[0].range();
  if (!Number.isFinite(most - least)) throw call.mismatch('x', 'finite numbers, not all missing', 'ERR_DATA');
  const margin = (most - least || Math.abs(least) || 1) / 1000;
  if (least === most) return evenlySpaced(least - margin, most + margin, count + 1);
  return [least - margin, ...evenlySpaced(least, most, count + 1).slice(1, -1), most + margin];
}

function breaksOf(call: Call, x: Numbers): readonly number[] {
  const given = constantsOf(call.runner, call.asNumbers(call.constant('breaks')));
  const breaks =
    given.length === 1
      ? call.fact(
          call.remember((unrecorded) => ({ breaks: evenBreaks(unrecorded, x) })),
          'breaks',
          given[0] + 1,
        )
      : [...Float64Array.from(given.filter((value) => !Number.isNaN(value))).sort()];
  if (breaks.length < 2 || breaks.some((value, i) => i > 0 && !(value > breaks[i - 1])))
    throw call.mismatch('breaks', 'a count, or at least two distinct numbers with no ties');
  return breaks;
}

/** The breaks with the fewest digits that tell them apart. */
function formatBreaks(breaks: readonly number[], minDigits: number): string[] | undefined {
  for (let digits = minDigits; digits <= Math.max(MAX_DIGITS, minDigits); digits++) {
    const texts = breaks.map((value) => {
      if (Number.isFinite(value)) return formatGeneral(value, digits).trimStart();
      return value < 0 ? '-Inf' : ' Inf';
    });
    if (new Set(texts).size === texts.length) return texts;
  }
  return undefined;
}

function intervalLabels(call: Call, breaks: readonly number[], right: boolean, includeLowest: boolean): string[] {
  const texts = formatBreaks(breaks, call.has('dig.lab') ? call.integer('dig.lab', 1, MAX_SIGNIFICANT_DIGITS) : 3);
  return breaks.slice(1).map((_, i) => {
    if (texts === undefined) return `Range_${i + 1}`;
    const open = !right || (includeLowest && i === 0) ? '[' : '(';
    const close = right || (includeLowest && i === breaks.length - 2) ? ']' : ')';
    return `${open}${texts[i]},${texts[i + 1]}${close}`;
  });
}

function intervalOf(x: LazyColumn, breaks: readonly number[], right: boolean, includeLowest: boolean): LazyColumn {
  // Look up the interval by the number of breaks before x. If that is none or all of them, x is out of range.
  const codes = breaks.map((_, passed) => (passed === 0 ? Number.NaN : passed - 1));
  const inside = withTable('lookUp', withTable(right ? 'countBelow' : 'countUpTo', x, breaks), codes);
  if (!includeLowest) return inside;
  const [openEnd, code] = right ? [breaks[0], 0] : [breaks[breaks.length - 1], breaks.length - 2];
  return apply('ifelse', apply('==', x, constant(openEnd)), constant(code), inside);
}

function numberIntervals(call: Call, x: Numbers, right: boolean, includeLowest: boolean): Intervals {
  const breaks = breaksOf(call, x);
  return { points: x.cells[0], breaks, levels: intervalLabels(call, breaks, right, includeLowest) };
}

function intervalsOf(call: Call): Value {
  const x = call.column('x');
  const [right, includeLowest] = [call.flag('right', !isDates(x)), call.flag('include.lowest', false)];
  const { points, breaks, levels } = isDates(x)
    ? dateIntervals(call, x, right)
    : numberIntervals(call, x, right, includeLowest);
  const intervals: Categories = {
    type: call.flag('ordered_result', false) ? 'ordered' : 'factor',
    cells: [intervalOf(points, breaks, right, includeLowest)],
    levels,
    perRow: true,
  };
  if (!call.has('labels')) return intervals;
  const given = call.constant('labels');
  if (given.type === 'logical' && singleNumber(call.runner, given) === 0)
    return lookUp(
      intervals,
      intervals.levels.map((_, i) => i + 1),
      'numeric',
    );
  const labels = labelsOf(call, 'labels', given);
  if (labels.length !== intervals.levels.length)
    throw call.mismatch('labels', `FALSE, or one label for each of the ${intervals.levels.length} intervals`);
  return relabelled(call, intervals, labels);
}

export const cut: Definition = {
  parameters: ['x', 'breaks', 'labels', 'include.lowest', 'right', 'dig.lab', 'ordered_result', 'start.on.monday'],
  apply: intervalsOf,
};
