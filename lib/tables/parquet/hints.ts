// What writers note in the footer, where Parquet has no type for it: that a column is a factor, or a duration.
import type { FileMetaData } from 'hyparquet';
import type { TableFile } from '../table-file.js';

export interface Hint {
  readonly categories?: 'categories' | 'ordered';
  /** All the levels, where the pages may lack some or have them in another order. */
  readonly levels?: readonly string[] | undefined;
  /** Of a duration. */
  readonly ticksPerSecond?: number;
}

function noteOf({ key_value_metadata: notes }: FileMetaData, key: string): string | undefined {
  return notes?.find((note) => note.key === key)?.value;
}

/** Polars writes each level of an Enum as its length in bytes, a semicolon and its text. */
function enumLevels(note: string | undefined): string[] | undefined {
  if (note === undefined) return undefined;
  const bytes = Buffer.from(note);
  const levels: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const start = bytes.indexOf(';', at) + 1;
    const length = bytes.toString('latin1', at, start - 1);
    if (start === 0 || !/^\d+$/.test(length)) return undefined;
    at = start + Number(length);
    levels.push(bytes.toString('utf8', start, at));
  }
  return levels;
}

async function arrowHints(file: TableFile, note: string): Promise<Hint[]> {
  const { arrowFields, Type } = await import('./arrow-schema.js');
  return (await arrowFields(file, note)).map(({ type, metadata }): Hint => {
    if (type.typeId === Type.Duration) return { ticksPerSecond: 1000 ** type.unit };
    if (type.typeId !== Type.Dictionary) return {};
    const levels = enumLevels(metadata?.get('_PL_ENUM_VALUES2') ?? metadata?.get('_PL_ENUM_VALUES'));
    return { categories: type.ordered ? 'ordered' : 'categories', levels };
  });
}

interface PandasColumn {
  readonly field_name?: string;
  readonly pandas_type?: string;
  readonly metadata?: { readonly ordered?: boolean } | null;
}

/** For fastparquet, which writes no Arrow schema. */
function pandasHints(note: string, names: readonly string[]): Hint[] {
  const { columns }: { columns: PandasColumn[] } = JSON.parse(note);
  const factors = new Map(
    columns.filter((each) => each.pandas_type === 'categorical').map((each) => [each.field_name, each]),
  );
  return names.map((name) =>
    factors.has(name) ? { categories: factors.get(name)?.metadata?.ordered ? 'ordered' : 'categories' } : {},
  );
}

/** One for each of the schema's top-level fields; undefined where the note cannot be understood. */
export async function readHints(
  file: TableFile,
  footer: FileMetaData,
  names: readonly string[],
): Promise<Hint[] | undefined> {
  const [arrow, pandas] = [noteOf(footer, 'ARROW:schema'), noteOf(footer, 'pandas')];
  try {
    if (arrow === undefined) return pandas === undefined ? [] : pandasHints(pandas, names);
    const hints = await arrowHints(file, arrow);
    return hints.length === names.length ? hints : undefined;
  } catch {
    file.signal?.throwIfAborted();
    return undefined;
  }
}
