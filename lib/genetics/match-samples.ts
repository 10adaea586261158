import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { rowNumber } from '../data/row-numbers.js';
import { findInSlices, inSlices } from '../data/slices.js';
import { EigenstatError } from '../errors.js';
import type { Steps } from '../native/steps.js';
import { type IdColumn, type Ids, type RowIds, readIds } from './ids.js';
import type { Samples } from './names.js';

/** The samples that have a row of data, ascending, and the row of each. */
export interface Matches {
  readonly samples: Int32Array;
  readonly rows: Int32Array;
}

/** 0, 1, 2 and so on. */
export function allIndices(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

function inFileOrder(check: Check, count: number, rows: number): Matches {
  if (rows !== count) {
    const remedy = "to match rows to samples by their IID, give the option id with that column's name";
    throw check.error('ERR_SHAPE', `expected data to have ${count} rows, one for each sample; got ${rows}; ${remedy}`);
  }
  const all = allIndices(count);
  return { samples: all, rows: all };
}

/** The key is unambiguous, since no id in a .fam file has a space. */
function keyOf(own: string, family: string | undefined): string {
  return family === undefined ? own : `${family} ${own}`;
}

/** Finds rows by their ids. Joining FID and IID is slow, so it is done only for an IID that repeats. */
class RowIndex {
  readonly #firsts = new Map<string, number>();
  readonly #others = new Map<string, number>();

  constructor(
    private readonly ownOf: Ids,
    private readonly familyOf: Ids,
  ) {}

  has(row: number, own: string, family: string | undefined): boolean {
    return this.ownOf(row) === own && this.familyOf(row) === family;
  }

  find(own: string, family: string | undefined): number | undefined {
    const row = this.#firsts.get(own);
    return row === undefined || this.familyOf(row) === family ? row : this.#others.get(keyOf(own, family));
  }

  /** Gives the earlier row that has the same ids, if there is one. */
  add(own: string, family: string | undefined, row: number): number | undefined {
    if (!this.#firsts.has(own)) return void this.#firsts.set(own, row);
    const earlier = this.find(own, family);
    this.#others.set(keyOf(own, family), row);
    return earlier;
  }

  /** The key of the first row. */
  example(): string | undefined {
    const [first] = this.#firsts;
    return first && keyOf(first[0], this.familyOf(first[1]));
  }
}

function* indexRows(check: Check, rows: number, ownIds: IdColumn, familyIds: IdColumn | undefined): Steps<RowIndex> {
  const ownOf = yield* readIds(check, ownIds);
  const familyOf: Ids = familyIds === undefined ? () => undefined : yield* readIds(check, familyIds);
  const index = new RowIndex(ownOf, familyOf);
  yield* inSlices(rows, (from, to) => {
    for (let row = from; row < to; row++) {
      const own = ownOf(row);
      const family = familyOf(row);
      if (own === undefined || (familyIds !== undefined && family === undefined)) continue;
      const earlier = index.add(own, family, row);
      if (earlier === undefined) continue;
      const got = `${describe(keyOf(own, family))} in rows ${rowNumber(earlier)} and ${rowNumber(row)}`;
      throw check.error('ERR_DATA', `expected each id to occur once in data; got ${got}`);
    }
  });
  return index;
}

/** What errors advise, in the caller's terms. */
export interface Remedies {
  /** How to tell apart samples that share an IID. */
  readonly familyColumn: string;
  /** For where no row matches both ids. */
  readonly withoutFamilies?: string;
}

/** Pairs samples with rows. */
export function* matchSamples(
  check: Check,
  { fid, iid }: Samples,
  { rows: rowCount, own, family }: RowIds,
  { familyColumn, withoutFamilies }: Remedies = { familyColumn: 'the option familyId' },
): Steps<Matches> {
  if (own === undefined) return inFileOrder(check, iid.length, rowCount);
  const index = yield* indexRows(check, rowCount, own, family);
  const describeSample = (i: number): string => describe(keyOf(iid[i], family && fid[i]));

  const [samples, rows] = [new Int32Array(iid.length), new Int32Array(iid.length)];
  const isTaken = new Uint8Array(rowCount);
  let count = 0;
  yield* inSlices(iid.length, (from, to) => {
    for (let i = from; i < to; i++) {
      // The rows are mostly in the order of the samples, and comparing is quicker than looking up.
      const next = count > 0 ? rows[count - 1] + 1 : 0;
      const row =
        next < rowCount && index.has(next, iid[i], family && fid[i]) ? next : index.find(iid[i], family && fid[i]);
      if (row === undefined) continue;
      if (isTaken[row]++ > 0) {
        const remedy = family ? '' : `; ${familyColumn} tells families apart`;
        throw check.error(
          'ERR_DATA',
          `expected one sample to have the id ${describeSample(i)}; the .fam has more${remedy}`,
        );
      }
      samples[count] = i;
      rows[count++] = row;
    }
  });
  if (count > 0) return { samples: samples.subarray(0, count), rows: rows.subarray(0, count) };
  const example = index.example();
  if (example === undefined) {
    const got = rowCount === 0 ? 'no rows' : 'a missing id in every row';
    throw check.error('ERR_DATA', `expected data to have a row for some sample; got ${got}`);
  }
  const examples = `the data's first is ${describe(example)}, and the .fam's ${describeSample(0)}`;
  const remedy = family && withoutFamilies ? `; ${withoutFamilies}` : '';
  throw check.error('ERR_DATA', `expected some id in data to be a sample's; none is: ${examples}${remedy}`);
}

/** For each of `count` indices, whether it is among `chosen`. */
export function markChosen(chosen: Int32Array, count: number): Uint8Array {
  const isChosen = new Uint8Array(count);
  for (let k = 0; k < chosen.length; k++) isChosen[chosen[k]] = 1;
  return isChosen;
}

/** A column of numbers cannot spell an IID such as 007, so that sample would be left out unnoticed. */
export function* spellingWarnings({ iid }: Samples, { rows, own }: RowIds, matches: Matches): Steps<string[]> {
  if (own === undefined || !('values' in own.cells) || matches.rows.length === rows) return [];
  const { values } = own.cells;
  const isMatched = markChosen(matches.rows, rows);
  const spare = new Set<number>();
  yield* inSlices(rows, (from, to) => {
    for (let row = from; row < to; row++) if (!isMatched[row] && !Number.isNaN(values[row])) spare.add(values[row]);
  });
  const missed: string[] = [];
  yield* inSlices(iid.length, (from, to) => {
    missed.push(...iid.slice(from, to).filter((name) => spare.has(Number(name)) && String(Number(name)) !== name));
  });
  if (missed.length === 0) return [];
  const example = `such as ${describe(missed[0])}, where data has ${Number(missed[0])}`;
  return [
    `samples left out because ${describe(own.name)} holds numbers: ${missed.length}, ${example}; give the ids as text`,
  ];
}

/** The first row that has another sample's id, or −1. */
function* findMisplaced(iid: readonly string[], ids: Ids): Steps<number> {
  if ((yield* findInSlices(iid, (own, row) => ids(row) !== own)) < 0) return -1;
  const known = new Set<string | undefined>();
  yield* inSlices(iid.length, (from, to) => {
    for (let i = from; i < to; i++) known.add(iid[i]);
  });
  return yield* findInSlices(iid, (own, row) => ids(row) !== own && known.has(ids(row)));
}

/** Without the option id, rows are matched to samples in order. Warns if a column of ids shows another order. */
export function* orderWarnings(check: Check, { iid }: Samples, { likely }: RowIds): Steps<string[]> {
  for (const column of likely) {
    let ids: Ids;
    try {
      ids = yield* readIds(check, column);
    } catch (error) {
      // A column that mixes text with other types is not a column of ids.
      if (error instanceof EigenstatError) continue;
      throw error;
    }
    const row = yield* findMisplaced(iid, ids);
    if (row < 0) continue;
    const name = describe(column.name);
    const example = `row ${rowNumber(row)} has ${describe(ids(row))} in ${name}, where the .fam has ${describe(iid[row])}`;
    return [`the rows are taken for the samples in order, but ${example}; give id: ${name} to match them`];
  }
  return [];
}
