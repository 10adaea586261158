// What the library that reads the rows does not tell: which sheets there are, which are hidden, and where they are stored.
import { posix } from 'node:path';
import { readXml } from 'hucre/xml';
import { requireHeap } from '../../native/room.js';
import type { TableFile } from '../table-file.js';
import type { Archive } from './archive.js';
import { describeArchive } from './other-files.js';

/** For a part that is parsed whole. Short shared strings take the most. */
const HEAP_BYTES_PER_XML_BYTE = 40;
const ROOT_LINKS = '_rels/.rels';
const CONTENT_TYPES = '[Content_Types].xml';

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** Undefined for a sheet that has no cells, such as a chart. */
  readonly part: string | undefined;
}

export interface Contents {
  readonly sheets: readonly Sheet[];
  /** Whether dates count from 1904, as in old workbooks from a Mac. */
  readonly countsFrom1904: boolean;
  /** Whether its writer left the formulas for the next program to calculate. */
  readonly awaitsCalculation: boolean;
  readonly hasSharedStrings: boolean;
}

type Attributes = Readonly<Record<string, string | null | undefined>>;

function elements(xml: Buffer, tag: string): Attributes[] {
  return readXml<Record<string, string | null>>(xml, { rowTag: tag, stripNamespaces: true, attrPrefix: '' }).data;
}

const isTrue = (value: string | null | undefined): boolean => value === '1' || value === 'true';

export async function readContents(file: TableFile, archive: Archive): Promise<Contents> {
  const requireRoom = (part: string): void =>
    requireHeap(file.check, `the part ${part} of ${file.label}`, archive.sizeOf(part) * HEAP_BYTES_PER_XML_BYTE);
  const read = (part: string): Promise<Buffer> => {
    requireRoom(part);
    return archive.read(part);
  };
  const linksIn = async (part: string, folder: string) =>
    elements(await read(part), 'Relationship').map(({ Id, Type, Target }) => ({
      id: Id,
      kind: posix.basename(Type ?? ''),
      part: posix.resolve('/', folder, Target ?? '').slice(1),
    }));

  const rootLinks = archive.has(ROOT_LINKS) ? await linksIn(ROOT_LINKS, '') : [];
  const main = rootLinks.find(({ kind }) => kind === 'officeDocument')?.part;
  const workbook = main?.endsWith('.xml') ? await read(main) : Buffer.alloc(0);
  const listed = elements(workbook, 'sheet');
  if (main === undefined || listed.length === 0) throw file.error(describeArchive(archive.names));

  const { dir, base } = posix.parse(main);
  const links = await linksIn(posix.join(dir, '_rels', `${base}.rels`), dir);
  const [styles, strings] = ['styles', 'sharedStrings'].map((kind) => links.find((link) => link.kind === kind)?.part);
  // Some writers link to shared strings that they never needed. Without its styles, though, a date would pass for a number.
  const hasSharedStrings = strings !== undefined && archive.has(strings);
  for (const part of [CONTENT_TYPES, styles, hasSharedStrings ? strings : undefined]) if (part) requireRoom(part);

  const parts = new Map(links.filter(({ kind }) => kind === 'worksheet').map(({ id, part }) => [id, part]));
  return {
    sheets: listed.map(({ name, state, ...others }) => ({
      name: name ?? '',
      isHidden: state === 'hidden' || state === 'veryHidden',
      part: parts.get(Object.entries(others).find(([key, id]) => id && key.endsWith(':id'))?.[1]),
    })),
    countsFrom1904: elements(workbook, 'workbookPr').some(({ date1904 }) => isTrue(date1904)),
    awaitsCalculation: elements(workbook, 'calcPr').some(({ fullCalcOnLoad }) => isTrue(fullCalcOnLoad)),
    hasSharedStrings,
  };
}
