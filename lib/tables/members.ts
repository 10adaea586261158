// The files of a table of which at least one is typed. Text files among them are read as the typed ones say.
import { type CsvTable, ReadAgain } from '../csv/files.js';
import { makeUnique } from '../csv/layout.js';
import { type Factor, faultOf, isFactor } from '../data/factor.js';
import { asDamage } from './damage.js';
import { DelimitedFiles } from './delimited-files.js';
import type { Batch, Cells, DelimitedTable, Field, FieldType, Remark, TypedTable, UnsupportedField } from './format.js';
import { datesIn } from './format.js';
import type { TableFilesOptions } from './reader.js';
import type { Context, TableFile } from './table-file.js';

/** One file, whose fields have distinct names. */
export interface Member extends Pick<TypedTable, 'fields' | 'rowNames' | 'rows'> {
  readonly label: string;
  /** The texts that mean a missing cell. Empty where the file's own reader has already applied them. */
  readonly missing: readonly string[];
  /** The columns of text that are a sheet's dates. */
  readonly isoDates?: readonly string[];
  remarks(): readonly Remark[];
  batches(positions: readonly number[], onProgress: (fraction: number) => void): AsyncIterable<Batch>;
}

export async function typedMember(
  { table, file, format }: { table: TypedTable; file: TableFile; format: string },
  missing: readonly string[],
): Promise<Member> {
  const names = await file.run(makeUnique(table.fields.map(({ name }, k) => (name === '' ? `V${k + 1}` : name))));
  return {
    label: file.label,
    fields: table.fields.map((field, k) => ({ ...field, name: names[k] as string })),
    rowNames: table.rowNames,
    rows: table.rows,
    missing,
    remarks: () => table.remarks ?? [],
    async *batches(positions, onProgress) {
      file.onProgress = onProgress;
      try {
        yield* table.batches(positions);
      } catch (error) {
        throw asDamage(error, file, format);
      } finally {
        await file.close();
      }
    },
  };
}

function cellsOf({ columns }: CsvTable, name: string): Cells {
  const column = columns[name] as Float64Array | Factor;
  return isFactor(column) ? { codes: column.codes, levels: column.levels } : column;
}

/** The options without those that choose columns or their types. */
function withoutColumns(options: TableFilesOptions): TableFilesOptions {
  return { ...options, columns: undefined, text: [], numeric: [], dates: undefined, dropsRowNames: true };
}

/** Reads all the rows, since the last may show that a column is not what it seemed. */
async function confirmTypes(files: DelimitedFiles): Promise<void> {
  await files.confirmChunks().catch((error) => {
    if (!(error instanceof ReadAgain)) throw error;
  });
}

/** What the columns `names` hold, judging by the text files alone. */
export async function delimitedTypes(
  context: Context,
  tables: readonly DelimitedTable[],
  options: TableFilesOptions,
  names: readonly string[],
): Promise<Map<string, FieldType>> {
  const types = new Map<string, FieldType>();
  if (names.length === 0) return types;
  const wanted = new Set(names);
  const quiet = { ...withoutColumns(options), onNote: () => {}, onBytes: () => {} };
  const files = new DelimitedFiles(context, tables, { ...quiet, wanted: (name) => wanted.has(name) });
  await confirmTypes(files);
  for await (const { names: read, columns, logical } of files.chunks()) {
    for (const name of read) {
      const column = columns[name];
      // Measurements with a stray word stay numbers, so that reading them names the word.
      types.set(name, isFactor(column) && faultOf(column) === undefined ? 'text' : 'numbers');
    }
    for (const name of logical) types.set(name, 'booleans');
    break;
  }
  return types;
}

/** @param typeOf What the typed files, or the options, make of a column. */
export async function delimitedMember(
  context: Context,
  table: DelimitedTable,
  options: TableFilesOptions,
  typeOf: (name: string) => FieldType | undefined,
): Promise<Member> {
  const plain = withoutColumns(options);
  const header = await new DelimitedFiles(context, [table], plain).header();
  const fields = header.map((name): Field | UnsupportedField => {
    const type = typeOf(name);
    return { name, type: type === 'numbers' || type === 'integers' ? type : 'text' };
  });
  const remarks: Remark[] = [];
  return {
    label: table.input.label,
    fields,
    missing: [],
    isoDates: datesIn(table),
    remarks: () => remarks,
    async *batches(positions, onProgress) {
      const read = positions.map((position) => fields[position]);
      const named = (type: FieldType): string[] => read.filter((field) => field.type === type).map(({ name }) => name);
      const wanted = new Set(read.map(({ name }) => name));
      const files = new DelimitedFiles(context, [table], {
        ...plain,
        wanted: (name) => wanted.has(name),
        text: named('text'),
        numeric: named('numbers'),
        onNote: (message) => remarks.push({ message, isGuess: true }),
        onBytes: (done, total) => onProgress(total ? done / total : 0),
      });
      // Only a column of integers can prove to be text late, and so only that is worth a pass of its own.
      if (named('integers').length > 0) await confirmTypes(files);
      for await (const chunk of files.chunks())
        yield { rows: chunk.rows, columns: read.map(({ name }) => cellsOf(chunk, name)) };
    },
  };
}
