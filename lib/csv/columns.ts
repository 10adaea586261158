import { describe } from '../checks/describe.js';
import { suggestion } from '../checks/nearest.js';
import { findInSlices, inSlices, mapInSlices } from '../data/slices.js';
import type { Steps } from '../native/steps.js';
import { ROW_NAMES } from './layout.js';
import type { Doubt } from './marks.js';
import type { Settings } from './options.js';
import type { Reading } from './reading.js';
import { type Fixed, type Kind, Tally } from './tally.js';

/** For each column that is read. */
export type Kinds = readonly Kind[];

/** The kinds that options set, whatever the cells look like. */
export function fixedKinds({ text, numeric }: Settings, spellsRowNames: boolean = false): Map<string, Fixed> {
  const fixed = new Map<string, Fixed>(spellsRowNames ? [[ROW_NAMES, 'labels']] : []);
  for (const name of text) fixed.set(name, 'text');
  for (const name of numeric) fixed.set(name, 'numbers');
  return fixed;
}

/** Row names are labels, so no word can spoil them. */
function kindOf(tally: Tally): Kind | 'spoilt' {
  const { kind } = tally;
  return kind === 'spoilt' && tally.name === ROW_NAMES ? 'text' : kind;
}

/** The columns that one pass reads, each as a kind that was chosen beforehand, and the evidence for or against it. */
export class Columns {
  readonly #doubts = new Map<string, Doubt[]>();

  private constructor(
    readonly names: readonly string[],
    public kinds: Kinds,
    public tallies: readonly Tally[],
    private readonly fixed: ReadonlyMap<string, Fixed>,
  ) {}

  /** Without `known`, a column is read as numbers, unless it is fixed as text. */
  static *of(names: readonly string[], known: Kinds | undefined, fixed: ReadonlyMap<string, Fixed>): Steps<Columns> {
    const kinds =
      known ?? (yield* mapInSlices(names, (name): Kind => (fixed.get(name) === 'text' ? 'text' : 'numbers')));
    return new Columns(names, kinds, yield* Columns.#newTallies(names, fixed), fixed);
  }

  static #newTallies(names: readonly string[], fixed: ReadonlyMap<string, Fixed>): Steps<Tally[]> {
    return mapInSlices(names, (name) => new Tally(name, fixed.get(name)));
  }

  /** For each cell of a file's rows, the position of its column here; −1 for one that is not read. */
  *positionsOf(header: readonly (string | undefined)[]): Steps<number[]> {
    const { names } = this;
    // Most files have them in this order, which spares a table of names.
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
    return mapInSlices(this.tallies, (tally) => {
      const kind = kindOf(tally);
      return kind === 'spoilt' ? 'numbers' : kind;
    });
  }

  logicalNames(): string[] {
    return this.names.filter((name, column) => this.kinds[column] === 'logical' && name !== ROW_NAMES);
  }

  /** The first column that is being read as the wrong kind, as far as the evidence goes; −1 for none. */
  misread(): Steps<number> {
    return findInSlices(this.tallies, (tally, column) => kindOf(tally) !== this.kinds[column]);
  }

  addDoubt(name: string, doubt: Doubt | undefined): void {
    if (doubt !== undefined) this.#doubts.set(name, [...(this.#doubts.get(name) ?? []), doubt]);
  }

  /** Throws for the first column that, with every row seen, can be read neither way, and notes the guesses about others. */
  requireSound(presumed: readonly string[] = []): Steps<void> {
    const arePresumed = new Set(presumed);
    return inSlices(this.tallies.length, (from, to) => {
      for (const tally of this.tallies.slice(from, to)) {
        const [{ name }, kind] = [tally, kindOf(tally)];
        if (kind === 'spoilt') throw tally.error();
        if (name === ROW_NAMES) continue;
        if (kind === 'text') tally.noteContraryAmounts();
        if (kind !== 'numbers') continue;
        for (const doubt of this.#doubts.get(name) ?? []) doubt();
        tally.notePossibleZero();
        tally.units?.noteDoubts(name, arePresumed.has(name));
      }
    });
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

export function* requireKnownColumns(header: readonly string[], reading: Reading): Steps<void> {
  for (const option of ['text', 'numeric'] as const) {
    const unknown = yield* firstUnknown(reading.settings[option], header);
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
