import type { RawColumn, Table } from '../data/table.js';
import { parseFormula } from './syntax/parse.js';
import type { FormulaText } from './syntax/source.js';
import { expandTerms, type Terms } from './terms.js';

interface Entry {
  readonly terms: Terms;
  /** The data's columns, where the formula has a dot. */
  readonly columns: readonly string[] | undefined;
}

const MAX_ENTRIES = 64;
/** A larger formula is not kept: fitting it costs far more than parsing it. */
const MAX_CHARACTERS = 2000;
const MAX_PARTS = 500;

const entries = new Map<string, Entry>();

function suits({ columns }: Entry, table: Table<RawColumn>): boolean {
  if (columns === undefined) return true;
  const names = table.names();
  return names.length === columns.length && names.every((name, i) => name === columns[i]);
}

/** A formula's terms. Recent ones are kept, since a server fits the same few formulas over and over. */
export function termsOf(source: FormulaText, table: Table<RawColumn>): Terms {
  const known = entries.get(source.text);
  if (known !== undefined && suits(known, table)) return known.terms;

  let columns: readonly string[] | undefined;
  const terms = expandTerms(source, parseFormula(source), () => {
    columns = [...table.names()];
    return columns;
  });
  if (source.text.length <= MAX_CHARACTERS && terms.terms.length + terms.variables.length <= MAX_PARTS) {
    entries.set(source.text, { terms, columns });
    if (entries.size > MAX_ENTRIES) entries.delete(entries.keys().next().value as string);
  }
  return terms;
}
