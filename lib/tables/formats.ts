import { startsAsArrow, startsAsParquet, startsAsWorkbook } from '../files/signatures.js';
import type { TableFormat } from './format.js';
import { looksLikeJson } from './json/detect.js';

/** A format that is told by its first bytes, and loaded only then. */
export interface KnownFormat {
  /** Follows "is a" or "is a damaged". */
  readonly name: string;
  /** Whether it reads its file in order, so that a gzipped one need not be unpacked first. */
  readonly isSequential?: boolean;
  /** @param head Up to 4 KiB or more, after any gzip is undone. */
  matches(head: Buffer): boolean;
  load(): Promise<TableFormat>;
}

/** Any other file goes to the reader of delimited text, which names what it cannot read. */
export const FORMATS: readonly KnownFormat[] = [
  { name: 'Parquet file', matches: startsAsParquet, load: async () => (await import('./parquet/index.js')).parquet },
  { name: 'Arrow file', matches: startsAsArrow, load: async () => (await import('./arrow/index.js')).arrow },
  { name: 'workbook', matches: startsAsWorkbook, load: async () => (await import('./workbook/index.js')).workbook },
  {
    name: 'JSON file',
    isSequential: true,
    matches: looksLikeJson,
    load: async () => (await import('./json/index.js')).json,
  },
];
