import { describe } from '../checks/describe.js';
import { isDateText } from '../data/date-text.js';
import { compareNumbers, compareText } from '../data/levels.js';
import { inSlices } from '../data/slices.js';
import { otherSpellingFinder } from '../data/spelling.js';
import { truthFromText } from '../data/truth-text.js';
import type { Steps } from '../native/steps.js';
import { calculate, cellOf } from './arithmetic.js';
import type { Context } from './call.js';
import { asCategories, findLevel, lookUp, mapLevels, textsOf, withLevels } from './categories.js';
import { apply, constant, type LazyColumn, withTable, ZERO } from './lazy/columns.js';
import { constantsOf, firstRowWhere } from './lazy/fetch.js';
import type { Runner } from './lazy/runner.js';
import { requireNumbers } from './operands.js';
import { excerpt } from './syntax/source.js';
import type { ChainNode, Link } from './syntax/tree.js';
import { compareLabels, isEquality } from './text-comparisons.js';
import { requireUsable, type SurveyedText, surveyText } from './text-numbers.js';
import { type Categories, isNumbers, LOGICAL_LEVELS, mapCells, type Numbers, type Value } from './values.js';

/** A comparison or %in%, on operands that are both numbers or else taken as text. */
type Comparer = (left: Value, right: Value) => Numbers;

/** A whole number as R spells it, for which equal text and equal value are the same thing. */
const PLAIN_INTEGER = /^(?:0|-?[1-9]\d{0,4})$/;

/** The operands as numbers, where each of them is numbers or numeric text. */
function asNumericOperands(context: Context, node: ChainNode, link: Link, operands: Value[]): Value[] | undefined {
  const { source, scope } = context;
  const { runner } = scope;
  const texts = operands.map((x) => (x.type === 'text' ? surveyText(scope, x) : undefined));
  const kinds = operands.map((x, k) => (isNumbers(x) ? 'numbers' : texts[k]?.evidence.kind));
  const areNumeric = kinds.every((kind) => kind === 'numbers' || (kind === 'truths' && operands.some(isNumbers)));
  // Recording a decision that later changes makes a stream be read again. Skip it where text and numbers compare alike,
  // as for a sorted column of chromosomes, which starts with 1, 2, … and ends with X and Y.
  const isSameEitherWay =
    isEquality(link.operator) &&
    texts.every((x) => !x || findLevel(runner, x.text, (level) => !PLAIN_INTEGER.test(level)) === undefined);
  if (!isSameEitherWay) scope.texts.decide(`${source.textOf(node)} ${link.at.start - node.start}`, String(areNumeric));
  if (!areNumeric) return undefined;
  return operands.map((x, k) =>
    kinds[k] === 'truths' && !isNumbers(x)
      ? lookUp(x, mapLevels(runner, x, truthFromText), 'logical')
      : requireNumbers(context, link.at, `'${link.operator}'`, x),
  );
}

function conversionAdvice(x: Value): string[] {
  if (isNumbers(x)) return [];
  if (!x.perRow) return ['without quotes'];
  const label = excerpt(x.origin ?? '');
  return [`by as.numeric(${x.type === 'text' ? label : `as.character(${label})`})`];
}

/** Warns where text was compared as text, and some of its numerals would have given another answer as numbers. */
function warnOfNumerals(
  context: Context,
  node: ChainNode,
  { operator }: Link,
  operands: Value[],
  asText: Numbers,
  compare: Comparer,
): void {
  const { source, scope } = context;
  const { runner } = scope;
  const surveyed = operands.map((x): SurveyedText | Numbers => (isNumbers(x) ? x : surveyText(scope, x)));
  if (surveyed.some((x) => 'evidence' in x && !x.evidence.numerals.hasNumerals)) return;
  if (isEquality(operator) && surveyed.some((x) => 'evidence' in x && x.evidence.numerals.hasRounded)) return;
  const [left, right] = surveyed.map((x) => ('evidence' in x ? lookUp(x.text, x.numbers, 'numeric') : x));
  if (left.cells.length === 0 || right.cells.length === 0) return;
  const isUnread = apply('|', apply('is.na', left.cells[0]), apply('is.na', right.cells[0]));
  const orNeither = (truth: LazyColumn): LazyColumn => apply('ifelse', apply('is.na', truth), constant(2), truth);
  const cells = compare(left, right).cells.map((truth, k) =>
    apply('ifelse', isUnread, ZERO, apply('!=', orNeither(truth), orNeither(cellOf(asText, k)))),
  );
  const differs = asText.perRow
    ? runner.compute(firstRowWhere(runner, cells)) >= 0
    : constantsOf(runner, { cells, perRow: false }).includes(1);
  if (!differs) return;
  const text = excerpt(source.textOf(node));
  scope.texts.warnOfComparison(text, () => {
    const withWord = surveyed.find((x): x is SurveyedText => 'evidence' in x && x.evidence.numerals.word !== undefined);
    const cause = withWord ? `, since ${withWord.label} has ${describe(withWord.evidence.numerals.word)}` : '';
    const remedy = operands.flatMap(conversionAdvice).join(' and ');
    return `${text} compares text, not numbers${cause}; as numbers, ${remedy}, it picks other rows`;
  });
}

/** The first label, in English order, that differs from one of `constants` only in spelling, and that constant. */
function* findOtherSpelling(
  labels: readonly string[],
  constants: readonly string[],
): Steps<[string, string] | undefined> {
  const otherSpellingOf = otherSpellingFinder(constants);
  let found: [string, string] | undefined;
  yield* inSlices(labels.length, (from, to) => {
    for (let k = from; k < to; k++) {
      const intended = otherSpellingOf(labels[k]);
      if (intended !== undefined && (found === undefined || compareText(labels[k], found[0]) < 0))
        found = [labels[k], intended];
    }
  });
  return found;
}

/** The few labels that a column is compared with. A logical value is compared as the text TRUE or FALSE. */
function fixedLabels(runner: Runner, given: Value): readonly string[] | undefined {
  if (given.type !== 'logical') return isNumbers(given) || given.perRow ? undefined : given.levels;
  return given.perRow ? LOGICAL_LEVELS : textsOf(runner, given).filter((text) => text !== undefined);
}

/** Warns where a column spells a constant in another way too, so that those rows do not match. */
function warnOfSpellings({ source, scope }: Context, node: ChainNode, column: Value, given: Value): void {
  if (column.type === 'numeric' || !column.perRow) return;
  const constants = fixedLabels(scope.runner, given);
  if (constants === undefined) return;
  const warn = (problem: string): void => {
    const text = excerpt(source.textOf(node));
    scope.texts.warnOfComparison(text, () => `${text} does not match ${problem}`);
  };
  const variants = scope.runner.compute(
    findOtherSpelling(isNumbers(column) ? LOGICAL_LEVELS : column.levels, constants),
  );
  if (variants !== undefined) {
    const [label, wanted] = variants;
    const padding = label.trim() === wanted.trim() ? ', by its padding with spaces' : '';
    warn(`${describe(label)}, which differs from ${describe(wanted)} only in spelling${padding}`);
  } else if (isNumbers(column)) {
    const stray = constants.find((text) => !LOGICAL_LEVELS.includes(text));
    if (stray !== undefined) warn(`any boolean to ${describe(stray)}; write TRUE or FALSE`);
  }
}

/** Warns where dates are put in order as text, which is right only for ISO dates. */
function warnOfDateText({ source, scope }: Context, node: ChainNode, operands: readonly Value[]): void {
  const texts = operands.filter((x): x is Categories => x.type === 'text');
  if (texts.length < 2 || !texts.every(({ levels }) => isDateText(levels))) return;
  if (texts.every((x) => findLevel(scope.runner, x, (level) => /^(?!\d{4}-\d\d-\d\d).*\d/.test(level)) === undefined))
    return;
  const text = excerpt(source.textOf(node));
  scope.texts.warnOfComparison(text, () => `${text} compares text, not dates; wrap the column in as.Date()`);
}

/** Numeric text is compared with a number by its value, as are two columns of it by size. Other text is as in R. */
function compareAny(
  context: Context,
  node: ChainNode,
  link: Link,
  left: Value,
  right: Value,
  compare: Comparer,
): Numbers {
  const operands = [left, right];
  if (operands.every(isNumbers)) return compare(left, right);
  const wantsNumbers = operands.some(isNumbers) || (!isEquality(link.operator) && left.perRow && right.perRow);
  if (wantsNumbers) for (const operand of operands) requireUsable(context.scope.runner, operand);
  const numeric = wantsNumbers ? asNumericOperands(context, node, link, operands) : undefined;
  if (numeric !== undefined) return compare(numeric[0], numeric[1]);

  const result = compare(left, right);
  if (context.scope.texts.isRecalling) return result;
  if (isEquality(link.operator)) {
    warnOfSpellings(context, node, left, right);
    warnOfSpellings(context, node, right, left);
  } else {
    warnOfDateText(context, node, operands);
  }
  // An ordered factor is compared by its levels, so it needs no warning. The constants are checked first, since one
  // without a numeral saves scanning a whole column of ids.
  const hasOwnOrder = !isEquality(link.operator) && operands.some(({ type }) => type === 'ordered');
  const hasNoNumeral = operands.some(
    (x) => !x.perRow && !isNumbers(x) && !surveyText(context.scope, x).evidence.numerals.hasNumerals,
  );
  if (!hasOwnOrder && !hasNoNumeral) warnOfNumerals(context, node, link, operands, result, compare);
  return result;
}

export function compareValues(context: Context, node: ChainNode, link: Link, left: Value, right: Value): Numbers {
  return compareAny(context, node, link, left, right, (x, y) =>
    isNumbers(x) && isNumbers(y)
      ? calculate(context.source, link.at, link.operator, x, y)
      : compareLabels(context, node, link, x, y),
  );
}

function isMember(runner: Runner, x: Value, set: Value): Numbers {
  if (isNumbers(x) && isNumbers(set)) {
    const members = constantsOf(runner, set);
    const sorted = members.filter((member) => !Number.isNaN(member)).sort(compareNumbers);
    const ofMissing = constant(Number(sorted.length < members.length));
    const isFound = (cell: LazyColumn): LazyColumn => apply('is.finite', withTable('match', cell, sorted));
    return mapCells(x, (cell) => apply('ifelse', apply('is.na', cell), ofMissing, isFound(cell)), 'logical');
  }
  const members = textsOf(runner, set);
  const labels = members.filter((member) => member !== undefined);
  const found = withLevels(runner, asCategories(runner, x), labels, 'text');
  const ofMissing = constant(Number(labels.length < members.length));
  const cells = x.cells.map((cell, k) =>
    apply('ifelse', apply('is.na', cell), ofMissing, apply('is.finite', found.cells[k])),
  );
  return { type: 'logical', cells, perRow: x.perRow };
}

/** x %in% set. A missing value matches a missing one. */
export function isAmong(context: Context, node: ChainNode, link: Link, x: Value, set: Value): Numbers {
  const { source, scope } = context;
  if (set.perRow) throw source.fault(link.operand, "expected constants after '%in%', such as c(1, 2); got a column");
  if (isNumbers(x) && x.columns !== undefined)
    throw source.fault(link.at, "expected a vector before '%in%'; got a matrix");
  return compareAny(context, node, link, x, set, (left, right) => isMember(scope.runner, left, right));
}
