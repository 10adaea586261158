// Reads a file of new rows so that each column has the type that it had in the fit, whatever these rows look like.
import { Check } from '../../checks/check.js';
import { describe } from '../../checks/describe.js';
import type { CsvTable } from '../../csv/files.js';
import { isDateText } from '../../data/date-text.js';
import { isFactor } from '../../data/factor.js';
import { otherSpellingFinder } from '../../data/spelling.js';
import type { Data } from '../../data/table.js';
import { memoryOf } from '../../formula/new-rows.js';
import type { Schema } from '../../formula/schema.js';
import type { Input } from '../../formula/scope.js';
import { quoteName } from '../../formula/syntax/deparse.js';
import { textsBeside } from '../../formula/truth-words.js';
import { LOGICAL_LEVELS } from '../../formula/values.js';
import type { TableReader } from '../../tables/reader.js';
import { requireNames } from '../columns.js';
import type { CsvFlags } from '../csv-flags.js';
import type { Tables } from '../inputs.js';
import { modelData } from '../model-data.js';
import { tellOnSuccess } from '../output.js';

const ISO_DAY = /^\d{4}-\d\d-\d\d/;

const namesOf = (inputs: readonly Input[]): string[] => inputs.map(({ name }) => name);

/** Leaves out the columns that the model read as dates, which may come as dates or as text. */
function textInputs({ inputs, dateTexts = [] }: Schema): Input[] {
  const readAsDates = new Set(dateTexts.map(({ expression }) => expression));
  return inputs.filter(({ name, type }) => type !== 'numeric' && type !== 'date' && !readAsDates.has(quoteName(name)));
}

export async function openNewRows(schema: Schema, tables: Tables, flags: CsvFlags): Promise<TableReader> {
  const header = await tables.header();
  const used = new Set(requireNames('the model', namesOf(schema.inputs), header));
  // The model uses no column, but one must be read to count the rows.
  if (used.size === 0)
    return tables.open({
      wanted: (name) => name === header[0],
      text: header.slice(0, 1),
      numeric: [],
      dates: {},
      notesEmptyRows: true,
    });
  // A column that a flag lists is read as the flag says, and the model refuses it if it does not fit.
  const { text = [], numeric = [], dates = {} } = flags;
  const listed = new Set([...text, ...numeric, ...Object.keys(dates)]);
  const unlisted = (inputs: readonly Input[]): string[] => namesOf(inputs).filter((name) => !listed.has(name));
  const presumed = unlisted(schema.inputs.filter(({ type }) => type === 'numeric'));
  return tables.open({
    wanted: (name) => used.has(name),
    numeric: [...numeric, ...presumed],
    text: [...text, ...unlisted(textInputs(schema))],
    presumed,
    notesEmptyRows: true,
  });
}

/**
 * The first of a column's `labels` that is written otherwise than the formula's `texts`, as 2 is for `zip == "02"` and
 * 14/03/2025 for `day > "2025-02-01"`. Such a comparison picks the wrong rows, and no error would show that.
 */
function describeMismatch(labels: readonly string[], texts: readonly string[]): string | undefined {
  const otherSpellingOf = otherSpellingFinder(texts);
  const label = labels.find((each) => otherSpellingOf(each) !== undefined);
  if (label !== undefined)
    return `${describe(label)}, which does not match the formula's ${describe(otherSpellingOf(label))}`;
  const isoDate = texts.find((text) => ISO_DAY.test(text));
  const date = isoDate && labels.find((each) => !ISO_DAY.test(each) && isDateText([each]));
  if (date === undefined) return undefined;
  return `${describe(date)}, which is compared with the formula's ${describe(isoDate)} as text; write its dates in that form`;
}

/** Gives a function that turns each chunk of new rows into the model's data, and notes each column's first mismatch. */
export function newRowsReader(schema: Schema, fileLabel: string): (rows: CsvTable) => Data {
  const trees = [...memoryOf(new Check('predict'), schema).trees.values()];
  const inputs = textInputs(schema).map(({ name, type }) => ({
    name,
    isLogical: type === 'logical',
    texts: trees.flatMap((tree) => textsBeside(tree, name)),
  }));
  const noted = new Set<string>();

  return ({ columns }) => {
    const logical: string[] = [];
    for (const { name, isLogical, texts } of inputs) {
      const column = columns[name];
      if (!isFactor(column) || (!isLogical && texts.length === 0)) continue;
      // A file's booleans arrive as the text TRUE and FALSE. As booleans they also match a formula's "True" or "true".
      if (isLogical || column.levels.every((level) => LOGICAL_LEVELS.includes(level))) logical.push(name);
      else if (!noted.has(name)) {
        const mismatch = describeMismatch(column.levels, texts);
        if (mismatch === undefined) continue;
        noted.add(name);
        tellOnSuccess(`Note: column ${describe(name)} of ${fileLabel} has ${mismatch}`);
      }
    }
    return modelData({ columns, logical });
  };
}
