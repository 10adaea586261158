import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { findInSlices, inSlices, mapInSlices } from '../data/slices.js';
import { ROW_LABELS } from '../data/table.js';
import type { Steps } from '../native/steps.js';
import { ROW_NAMES } from './layout.js';
import type { Doubt } from './marks.js';
import type { Settings } from './options.js';
import type { Reading } from './reading.js';
import { type Fixed, type Kind, Tally } from './tally.js';
import { type Finisher, judge, requireClearMarks, requireNoWords } from './verdicts.js';

/** For each column that is read. */
export type Kinds = readonly Kind[];

/** The kinds that options set, whatever the cells look like. */
export function fixedKinds({ text, numeric, dates }: Settings, spellsRowNames: boolean = false): Map<string, Fixed> {
  const fixed = new Map<string, Fixed>(spellsRowNames ? [[ROW_NAMES, 'labels']] : []);
  for (const name of text) fixed.set(name, 'text');
  for (const name of numeric) fixed.set(name, 'numbers');
  for (const [name, dateFormat] of Object.entries(dates)) fixed.set(name, { dateFormat });
  return fixed;
}

/** Row names are labels, so they are numbers or plain text, and a mix of the two is no problem. */
function kindOf(tally: Tally): Kind {
  const { kind } = tally;
  return kind !== 'numbers' && tally.name === ROW_NAMES ? 'text' : kind;
}

/** Whether a column of this kind gets its final form only once all its cells have been seen. */
export const needsVerdict = (kind: Kind): boolean => kind === 'grouped' || kind === 'dates' || kind === 'mixed';

/** The columns that one pass reads: the kind that each is read as, and a tally that shows whether that was right. */
export class Columns {
  readonly #doubts = new Map<string, Doubt[]>();

  private constructor(
    readonly names: readonly string[],
    public kinds: Kinds,
    public tallies: readonly Tally[],
    private readonly fixed: ReadonlyMap<string, Fixed>,
  ) {}

  /** Without `known`, a column is read as numbers, unless it is fixed as text or dates. */
  static *of(names: readonly string[], known: Kinds | undefined, fixed: ReadonlyMap<string, Fixed>): Steps<Columns> {
    const firstKind = (name: string): Kind => {
      const kind = fixed.get(name);
      return typeof kind === 'object' ? 'dates' : kind === 'text' ? kind : 'numbers';
    };
    const kinds = known ?? (yield* mapInSlices(names, firstKind));
    return new Columns(names, kinds, yield* Columns.#newTallies(names, fixed), fixed);
  }

  static #newTallies(names: readonly string[], fixed: ReadonlyMap<string, Fixed>): Steps<Tally[]> {
    return mapInSlices(names, (name) => new Tally(name, fixed.get(name)));
  }

  /** For each cell of a file's rows, the position of its column here; −1 for one that is not read. */
  *positionsOf(header: readonly (string | undefined)[]): Steps<number[]> {
    const { names } = this;
    // Most files have the columns in the expected order, so try that before building a map of names.
    let next = 0;
    const inOrder = yield* mapInSlices(header, (name) => {
      if (name === ROW_NAMES) return names.at(-1) === ROW_NAMES ? names.length - 1 : -1;
      return name !== undefined && name === names[next] ? next++ : -1;
    });
    if (next === names.length || names[next] === ROW_NAMES) return inOrder;
    const positions = new Map<string | undefined, number>();
    yield* inSlices(names.length, (from, to) => {
      for (let column = from; column < to; column++) positions.set(names[column], column);
    });
    return yield* mapInSlices(header, (name) => positions.get(name) ?? -1);
  }

  *forgetEvidence(): Steps<void> {
    this.tallies = yield* Columns.#newTallies(this.names, this.fixed);
  }

  /** The kinds that the evidence so far points to. */
  likelyKinds(): Steps<Kinds> {
    return mapInSlices(this.tallies, kindOf);
  }

  logicalNames(): string[] {
    return this.names.filter((name, column) => this.kinds[column] === 'logical' && name !== ROW_NAMES);
  }

  /** The first column that is read as numbers but has proved not to be, or the reverse; −1 for none. */
  misread(): Steps<number> {
    return findInSlices(
      this.tallies,
      (tally, column) => (kindOf(tally) === 'numbers') !== (this.kinds[column] === 'numbers'),
    );
  }

  /** The first column whose rows cannot be given out before the rest have been seen; −1 for none. */
  unsettled(): Steps<number> {
    return findInSlices(
      this.tallies,
      (tally, column) => needsVerdict(this.kinds[column]) || kindOf(tally) !== this.kinds[column],
    );
  }

  /** Whether a column that must be numbers has had a word. Its cell is NaN, and the pass will end in an error. */
  get hasRefusedWord(): boolean {
    return this.fixed.size > 0 && this.tallies.some((tally) => tally.fixed === 'numbers' && tally.firstWord);
  }

  addDoubt(name: string, doubt: Doubt | undefined): void {
    if (doubt !== undefined) this.#doubts.set(name, [...(this.#doubts.get(name) ?? []), doubt]);
  }

  /**
   * Call this after the last row, if no column was misread. Lists the columns' problems, throws for a column that
   * contradicts an option, and returns the conversions that remain, by position.
   */
  *judge(presumed: readonly string[] = []): Steps<Map<number, Finisher>> {
    const arePresumed = new Set(presumed);
    const finishers = new Map<number, Finisher>();
    yield* inSlices(this.tallies.length, (from, to) => {
      for (let column = from; column < to; column++) {
        const tally = this.tallies[column];
        const { name } = tally;
        if (name === ROW_NAMES) continue;
        if (this.kinds[column] !== 'numbers') {
          const finisher = judge(tally);
          if (finisher !== undefined) finishers.set(column, finisher);
          continue;
        }
        requireNoWords(tally);
        for (const doubt of this.#doubts.get(name) ?? []) doubt();
        requireClearMarks(tally);
        tally.notePossibleZero();
        tally.units?.noteDoubts(name, arePresumed.has(name));
      }
    });
    return finishers;
  }
}

/** The first of `names` that `header` lacks. */
function* firstUnknown(names: readonly string[], header: readonly string[]): Steps<string | undefined> {
  if (names.length === 0) return undefined;
  const known = new Set<string>();
  yield* inSlices(header.length, (from, to) => {
    for (let column = from; column < to; column++) known.add(header[column]);
  });
  return names[yield* findInSlices(names, (name) => !known.has(name))];
}

export function* requireKnownColumns(header: readonly string[], hasRowNames: boolean, reading: Reading): Steps<void> {
  const { text, numeric, dates, columns = [] } = reading.settings;
  const chosen = columns.filter((name) => !(hasRowNames && name === ROW_LABELS));
  const lists = { columns: chosen, text, numeric, dates: Object.keys(dates) };
  for (const option of ['columns', 'text', 'numeric', 'dates'] as const) {
    const unknown = yield* firstUnknown(lists[option], header);
    if (unknown === undefined) continue;
    const hint = suggestion(unknown, header);
    throw reading.fileError(
      `has no column ${describe(unknown)}, which ${reading.option(option)} lists${hint}`,
      'ERR_VALUE',
    );
  }
}

export function* requireSameColumns(
  header: readonly string[],
  reading: Reading,
  first: readonly string[],
  firstLabel: string,
): Steps<void> {
  const lacking = yield* firstUnknown(first, header);
  if (lacking !== undefined) throw reading.fileError(`has no column ${describe(lacking)}, which ${firstLabel} has`);
  const extra = yield* firstUnknown(header, first);
  if (extra !== undefined) throw reading.fileError(`has a column ${describe(extra)}, which ${firstLabel} lacks`);
}
