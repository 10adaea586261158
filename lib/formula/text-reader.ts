import { firstExample } from '../checks/describe.js';
import type { DecimalMark } from '../data/numerals.js';
import { NumericText } from '../data/numeric-text.js';
import { mapInSlices } from '../data/slices.js';
import { truthFromText } from '../data/truth-text.js';
import type { Steps } from '../native/steps.js';
import { firstRowsIfAnyUnused } from './categories.js';
import type { Runner } from './lazy/runner.js';
import type { Categories } from './values.js';

/**
 * What a column of text holds. 'truths' and 'labels' are only for columns from files: TRUE and FALSE alone, and nothing
 * that reads as a number. Any other column that has a word is 'mixed'.
 */
export const TEXT_KINDS = ['numbers', 'truths', 'labels', 'mixed'] as const;
export type TextKind = (typeof TEXT_KINDS)[number];

/** How an expression's text was read, as a schema holds it, so that new rows are read alike. */
export interface TextReading {
  readonly expression: string;
  readonly holds: TextKind;
  readonly decimal?: DecimalMark;
  /** Currencies, '%', and '' for plain numbers. Absent where all are plain. */
  readonly units?: readonly string[];
}

const PLAIN: readonly string[] = [''];

/** What the rows of one expression have shown so far. */
export class TextEvidence {
  readonly numerals: NumericText;
  /** An example of a word, other than a file's TRUE or FALSE: the first in sorted order. */
  unreadable: string | undefined;
  /** For new rows, the units that the model was fitted with. */
  readonly fittedUnits: readonly string[];
  readonly #remembered: TextKind | undefined;
  readonly #truths = new Set<string>();
  #isFromFile = false;
  #last: { readonly levels: readonly string[]; readonly numbers: Float64Array } | undefined;

  constructor(remembered?: Omit<TextReading, 'expression'>) {
    this.numerals = new NumericText(remembered?.decimal);
    this.#remembered = remembered?.holds;
    this.fittedUnits = remembered?.units ?? PLAIN;
  }

  get kind(): TextKind {
    if (this.#remembered !== undefined) return this.#remembered;
    const { word, hasNumerals } = this.numerals;
    if (word === undefined) return 'numbers';
    if (hasNumerals || !this.#isFromFile) return 'mixed';
    // A lone letter proves nothing: F may be a sex, and T an allele.
    const hasTruthWords = [...this.#truths].some((text) => text.length > 1);
    if (this.unreadable === undefined && (hasTruthWords || this.#truths.size > 1)) return 'truths';
    return hasTruthWords ? 'mixed' : 'labels';
  }

  /** An example of a word that as.numeric() makes missing. */
  get lostWord(): string | undefined {
    if (this.kind === 'truths') return undefined;
    return this.unreadable ?? [...this.#truths].sort().find((text) => text.length === 1);
  }

  /** Adds the values of `x`, and gives the number for each of its levels: NaN for a word, or for one that is unused. */
  *add(runner: Runner, x: Categories): Steps<Float64Array> {
    const { levels } = x;
    const firstRows = yield* firstRowsIfAnyUnused(runner, x);
    if (firstRows === undefined && levels === this.#last?.levels) return this.#last.numbers;
    const used = firstRows && (yield* mapInSlices(levels, (level, code) => (firstRows[code] < 0 ? null : level)));
    this.#isFromFile ||= x.isFromFile === true;
    const numbers = yield* this.numerals.readInSlices(used ?? levels, (word) => this.#addWord(word));
    this.#last = used ? undefined : { levels, numbers };
    return numbers;
  }

  #addWord(word: string): void {
    if (this.#isFromFile && !Number.isNaN(truthFromText(word))) this.#truths.add(word);
    else this.unreadable = firstExample(this.unreadable, word);
  }
}

/**
 * Decides which text a formula reads as numbers, and collects the warnings. The decision is for a whole column, so in a
 * stream it can change, and the chunks must then be read again.
 */
export class TextReader {
  readonly #remembered: ReadonlyMap<string, TextReading> | undefined;
  readonly #evidence = new Map<string, TextEvidence>();
  readonly #decisions = new Map<string, string>();
  /** Keyed by subject. The messages are built at the end, when all the rows have been seen. */
  readonly #warnings = new Map<string, () => readonly string[]>();
  #comparisons: Set<string> | undefined;
  #hasChanged = false;

  /** @param remembered A fitted model's readings, for new rows. */
  constructor(remembered?: readonly TextReading[]) {
    this.#remembered = remembered && new Map(remembered.map((reading) => [reading.expression, reading]));
  }

  /** Whether new rows are being read. Predictions carry no warnings, so anything doubtful is an error there. */
  get isRecalling(): boolean {
    return this.#remembered !== undefined;
  }

  /** Whether the model read this expression's text as numbers. */
  recallsNumbers(expression: string): boolean {
    return this.#remembered?.get(expression)?.holds === 'numbers';
  }

  evidenceOf(expression: string): TextEvidence {
    const remembered = this.#remembered && (this.#remembered.get(expression) ?? { holds: 'mixed' as const });
    const evidence = this.#evidence.get(expression) ?? new TextEvidence(remembered);
    this.#evidence.set(expression, evidence);
    return evidence;
  }

  /** Records a decision that results depend on, so that `takeChange` can tell if a later chunk reverses it. */
  decide<Answer extends string>(question: string, answer: Answer): Answer {
    this.#hasChanged ||= (this.#decisions.get(question) ?? answer) !== answer;
    this.#decisions.set(question, answer);
    return answer;
  }

  /** Whether results since the last call rested on a decision that has changed. */
  takeChange(): boolean {
    let hasChanged = this.#hasChanged;
    for (const { numerals } of this.#evidence.values()) {
      hasChanged ||= numerals.wasMisread;
      numerals.wasMisread = false;
    }
    this.#hasChanged = false;
    return hasChanged;
  }

  warn(subject: string, warnings: () => readonly string[]): void {
    this.#warnings.set(subject, warnings);
  }

  /** For a comparison that may not pick the rows that were meant. */
  warnOfComparison(comparison: string, warning: () => string): void {
    this.#comparisons ??= new Set();
    this.#comparisons.add(comparison);
    this.warn(comparison, () => [warning()]);
  }

  /** These may explain why no row is left. */
  comparisonWarnings(): string[] {
    return [...(this.#comparisons ?? [])].flatMap((comparison) => this.#warnings.get(comparison)?.() ?? []).sort();
  }

  warnings(): string[] {
    if (this.#warnings.size === 0) return [];
    return [...new Set([...this.#warnings.values()].flatMap((warnings) => warnings()))].sort();
  }

  /** Sorted, so that a stream gives what a table does. Text that is not listed is 'mixed'. */
  readings(): TextReading[] {
    if (this.#evidence.size === 0) return [];
    const readings: TextReading[] = [];
    for (const [expression, { kind, numerals }] of this.#evidence) {
      const { decimal, units } = numerals;
      const hasUnits = units.some((unit) => unit !== '');
      if (kind === 'mixed' && decimal === undefined && !hasUnits) continue;
      readings.push({ expression, holds: kind, ...(decimal && { decimal }), ...(hasUnits && { units }) });
    }
    return readings.sort((a, b) => (a.expression < b.expression ? -1 : 1));
  }
}
