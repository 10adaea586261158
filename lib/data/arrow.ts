import type { Check } from '../checks/check.js';
import { describe } from '../checks/describe.js';
import { allocate } from '../matrix/storage.js';
import { readArrowDates } from './arrow-dates.js';
import { ARROW_TYPE, type ArrowTable, type ArrowVector, forEachChunk, presence } from './arrow-layout.js';
import { readArrowNumbers } from './arrow-numbers.js';
import { readArrowText } from './arrow-text.js';
import { cellError, readLabels, type TypedCells, toCoded } from './cells.js';
import { type Coded, Distinct, MISSING } from './levels.js';
import { withoutPauses } from './slices.js';
import type { ColumnSource } from './source.js';

/** By type id. */
const REFUSED_TYPES: Readonly<Record<number, string>> = {
  4: 'Binary',
  9: 'Time',
  11: 'Interval',
  12: 'List',
  13: 'Struct',
  14: 'Union',
  15: 'FixedSizeBinary',
  16: 'FixedSizeList',
  17: 'Map',
  18: 'Duration',
  19: 'LargeBinary',
  21: 'LargeList',
  22: 'RunEndEncoded',
  23: 'BinaryView',
};

/** The code among `levels` of each entry of a dictionary, which may repeat a value or hold a null. */
function mergeEntries({ codes, levels: labels }: Coded, levels: Distinct<string>): Int32Array {
  return codes.map((code) => (code === MISSING ? MISSING : levels.codeOf(labels[code])));
}

function requireSameOrder(check: Check, what: string, entries: Int32Array, levels: readonly string[]): void {
  const codes = [...new Set(entries)].filter((code) => code !== MISSING);
  const late = codes.findIndex((code, k) => k > 0 && code < codes[k - 1]);
  if (late < 0) return;
  const pair = `${describe(levels[codes[late - 1]])} and ${describe(levels[codes[late]])}`;
  throw check.error('ERR_DATA', `expected the chunks of ${what} to order its levels alike; they differ on ${pair}`);
}

/** Levels are in the dictionary's order; those that a later chunk adds come after. */
function readDictionary(check: Check, what: string, vector: ArrowVector): TypedCells {
  const ordered = vector.type.isOrdered ?? vector.type.ordered ?? false;
  const dictionaries = [...new Set(vector.data.flatMap((chunk) => chunk.dictionary ?? []))];
  // Start with the longest dictionary, which fixes the order of the most levels.
  if (ordered) dictionaries.sort((a, b) => b.length - a.length);
  const levels = new Distinct<string>();
  const entriesOf = new Map<ArrowVector | undefined, Int32Array>();
  for (const dictionary of dictionaries) {
    const entries = mergeEntries(toCoded(readArrowVector(check, `the dictionary of ${what}`, dictionary)), levels);
    if (ordered) requireSameOrder(check, what, entries, levels.values);
    entriesOf.set(dictionary, entries);
  }

  const codes = new Int32Array(vector.length).fill(MISSING);
  forEachChunk(vector, (chunk, first) => {
    const entries = entriesOf.get(chunk.dictionary) ?? [];
    const isPresent = presence(chunk);
    const { values: keys, length } = chunk;
    for (let row = 0; row < length; row++) {
      if (!isPresent(row)) continue;
      const code: number | undefined = entries[Number(keys[row])];
      if (code === undefined) throw cellError(check, what, 'keys of its dictionary', keys[row], first + row);
      codes[first + row] = code;
    }
  });
  return { kind: 'categories', codes, levels: levels.values, ordered };
}

export function readArrowVector(check: Check, what: string, vector: ArrowVector): TypedCells {
  const { typeId } = vector.type;
  switch (typeId) {
    case ARROW_TYPE.int:
    case ARROW_TYPE.float:
    case ARROW_TYPE.decimal:
      return { kind: 'numeric', ...readArrowNumbers(check, what, vector) };
    case ARROW_TYPE.date:
    case ARROW_TYPE.timestamp:
      return readArrowDates(check, what, vector);
    case ARROW_TYPE.bool:
      return { kind: 'logical', ...readArrowNumbers(check, what, vector) };
    case ARROW_TYPE.null:
      return { kind: 'numeric', values: allocate(check, vector.length, 1).fill(Number.NaN) };
    case ARROW_TYPE.utf8:
    case ARROW_TYPE.largeUtf8:
      return readArrowText(vector, new Distinct(check, what));
    case ARROW_TYPE.utf8View:
      return withoutPauses(readLabels(check, what, Array.from(vector)));
    case ARROW_TYPE.dictionary:
      return readDictionary(check, what, vector);
  }
  const got = `the Arrow type ${REFUSED_TYPES[typeId] ?? typeId}`;
  throw check.error('ERR_DATA', `expected ${what} to hold numbers, text, booleans or dates; got ${got}`);
}

export function arrowSource(check: Check, table: ArrowTable): ColumnSource {
  const names = table.schema.fields.map((field) => field.name);
  return {
    rows: check.size('the number of rows', table.numRows),
    names: () => names,
    read(name: string, what: string): TypedCells | undefined {
      const index = names.indexOf(name);
      if (index < 0) return undefined;
      if (names.includes(name, index + 1))
        throw check.error('ERR_DATA', `expected one ${what}; got several of that name`);
      return readArrowVector(check, what, table.getChildAt(index));
    },
  };
}
