// Writes workbooks from their XML, so that a test can make the forms that no program at hand does.
import { crc32, deflateRawSync } from 'node:zlib';

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
/** General, a date, a time, a duration, a percentage, and money with a "d" in its colour and in its unit. */
const STYLES = `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="0.00 &quot;dkr&quot;;[Red]-0.00"/></numFmts><cellXfs>${[0, 14, 21, 46, 9, 164].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;

/** @param sizes Those to declare in place of the true ones, by name. */
export function zip(parts, sizes = {}) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [name, content] of Object.entries(parts)) {
    const [plain, packed] = [Buffer.from(content), deflateRawSync(content)];
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(20, 0);
    shared.writeUInt16LE(8, 4);
    for (const [i, value] of [crc32(plain), packed.length, sizes[name] ?? plain.length, name.length].entries())
      shared.writeUInt32LE(value, 10 + 4 * i);
    const place = Buffer.alloc(14);
    place.writeUInt32LE(offset, 10);
    entries.push(Buffer.concat([Buffer.from('PK\x03\x04'), shared, Buffer.from(name), packed]));
    directory.push(Buffer.concat([Buffer.from('PK\x01\x02\x14\0'), shared, place, Buffer.from(name)]));
    offset += entries.at(-1).length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  for (const at of [8, 10]) end.writeUInt16LE(entries.length, at);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...entries, ...directory, end]);
}

/** A cell as its attributes and its content. */
export const raw = (attributes, content) => ({ attributes, content });
export const [date, time, duration, percent, money] = [1, 2, 3, 4, 5].map(
  (style) => (value) => raw(`s="${style}"`, `<v>${value}</v>`),
);

function cellXml(value, address) {
  if (value === null) return '';
  const escaped = String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const { attributes, content } = {
    number: raw('', `<v>${value}</v>`),
    boolean: raw('t="b"', `<v>${Number(value)}</v>`),
    string: raw('t="inlineStr"', `<is><t xml:space="preserve">${escaped}</t></is>`),
    object: value,
  }[typeof value];
  return `<c r="${address}" ${attributes}>${content}</c>`;
}

export const letters = (column) =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** @param rows Of cells, with null for an empty one. Either array may have holes. */
export function sheet(rows, { before = '', after = '' } = {}) {
  const body = rows.map(
    (row, i) => `<row r="${i + 1}">${row.map((cell, k) => cellXml(cell, letters(k) + (i + 1))).join('')}</row>`,
  );
  return `<worksheet ${MAIN}>${before}<sheetData>${body.join('')}</sheetData>${after}</worksheet>`;
}

/** @param sheets Their XML by name. One whose name starts with an underscore is hidden. */
export function workbookParts(sheets, { properties = '', strings = '' } = {}) {
  const names = Object.keys(sheets);
  const link = (kind, target, id = kind) => `<Relationship Id="${id}" Type="${OFFICE}/${kind}" Target="${target}"/>`;
  const listed = names.map(
    (name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="rId${i}"${name[0] === '_' ? ' state="hidden"' : ''}/>`,
  );
  const links = names.map((_, i) => link('worksheet', `worksheets/sheet${i + 1}.xml`, `rId${i}`));
  return {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': `<Relationships>${link('officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${OFFICE}"><workbookPr ${properties}/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}${link('styles', 'styles.xml')}${link('sharedStrings', 'sharedStrings.xml')}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheets[name]])),
    'xl/styles.xml': STYLES,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings}</sst>`,
  };
}

export const workbook = (sheets, settings) => zip(workbookParts(sheets, settings));
