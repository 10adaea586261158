// The library gives each cell's value and no more, and checks nothing of a sheet that it streams. So a sheet is first
// unpacked against its checksum, and searched for what the values do not show.
import { parseCellRef } from 'hucre/xlsx';
import type { TableFile } from '../table-file.js';
import type { Archive } from './archive.js';
import type { Contents } from './contents.js';

/** A cell holds at most 32,767 characters, each of which may be escaped. */
const MAX_CELL_XML = 2 ** 20;
/** How far a sheet is searched, from its first value, for something like a table. */
const GLANCE_BYTES = 2 ** 18;

const FORMULA =
  /<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:\/>|(?<!\/)>[^<]*<\/[^<>]*>)\s*(<(?:\w+:)?(?:v|is)\b[^<>]*>([^<]*))?/g;
const MERGE = /<(?:\w+:)?mergeCell\s+ref=["'](\w+):(\w+)/g;
const VALUE = /<(?:\w+:)?(?:v|t)(?:\s[^<>/]*)?>[^<]/g;
const NUMBER = /<(?:\w+:)?c(?![^<>]*\st=["'][si])(?:\s[^<>]*)?>\s*<(?:\w+:)?v>[^<]/g;

/** Rows and columns count from 0. */
export interface Place {
  readonly row: number;
  readonly col: number;
}

export interface Survey {
  readonly merges: readonly (readonly [first: Place, last: Place])[];
  /** Formulas that were saved without their results. */
  readonly uncalculated: readonly Place[];
  /** Strict workbooks store dates so, and the library gives them as text. */
  readonly hasIsoDates: boolean;
  /** About how many rows are stored, for the progress. */
  readonly rows: number;
}

/** A sheet's XML, in pieces that cut no cell in two. Only its ASCII matters here. */
async function* xmlOf(file: TableFile, archive: Archive, part: string): AsyncGenerator<string> {
  let rest = '';
  for await (const piece of archive.pieces(part)) {
    const text = rest + piece.toString('latin1');
    let cut = text.lastIndexOf('<', text.lastIndexOf(' r='));
    if (cut <= 0 && (text.length > MAX_CELL_XML || !text.includes('<f'))) cut = text.lastIndexOf('<');
    rest = text.slice(Math.max(cut, 0));
    if (rest.length > MAX_CELL_XML) throw file.error(`is damaged: ${part} has a cell longer than a workbook allows`);
    if (cut > 0) yield text.slice(0, cut);
  }
  if (!/<\/(\w+:)?worksheet\s*>\s*$/.test(rest)) throw file.error(`is cut short: ${part} does not end as a sheet does`);
  yield rest;
}

/** A table has two rows with several values, or two numbers. Other values are notes, as on a cover sheet. */
export async function glanceAt(
  file: TableFile,
  archive: Archive,
  part: string,
): Promise<'nothing' | 'notes' | 'table'> {
  let xml = '';
  for await (const text of xmlOf(file, archive, part)) {
    if (xml !== '' || text.search(VALUE) >= 0) xml += text;
    if (xml.length > GLANCE_BYTES) return 'table';
  }
  if (xml === '') return 'nothing';
  const hasSeveral = (text: string, pattern: RegExp): boolean => (text.match(pattern)?.length ?? 0) > 1;
  const wideRows = xml.split('row>').filter((row) => hasSeveral(row, VALUE));
  return wideRows.length > 1 || hasSeveral(xml, NUMBER) ? 'table' : 'notes';
}

export async function surveySheet(file: TableFile, archive: Archive, part: string, book: Contents): Promise<Survey> {
  const merges: [Place, Place][] = [];
  const uncalculated: Place[] = [];
  // XlsxWriter and writexl store 0 as the result of every formula. Any other result shows that the zeros are real.
  let zeros: Place[] | undefined = book.awaitsCalculation ? [] : undefined;
  let [hasIsoDates, rows] = [false, 0];
  for await (const xml of xmlOf(file, archive, part)) {
    if (!book.hasSharedStrings && /<[^<>]*\st=["']s["']/.test(xml))
      throw file.error('is damaged: it lacks the part that holds its text');
    rows += xml.match(/row>/g)?.length ?? 0;
    hasIsoDates ||= xml.includes(' t="d"');
    if (xml.includes('mergeCell'))
      for (const [, first, last] of xml.matchAll(MERGE)) merges.push([parseCellRef(first), parseCellRef(last)]);
    if (!xml.includes('f>') && !xml.includes('f ')) continue;
    for (const [, attributes, result, value] of xml.matchAll(FORMULA)) {
      const isLacking = result === undefined || (value === '' && !/\bt=["'](str|inlineStr)/.test(attributes));
      if (!isLacking && value !== '0') zeros = undefined;
      const list = isLacking ? uncalculated : zeros;
      const address = list && /\br=["'](\w+)/.exec(attributes)?.[1];
      if (address) list.push(parseCellRef(address));
    }
  }
  return { merges, uncalculated: uncalculated.concat(zeros ?? []), hasIsoDates, rows };
}
