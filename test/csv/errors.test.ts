import { gzipSync } from 'node:zlib';
import { readCsv } from 'eigenstat';
import { expect, test } from 'vitest';
import { expectError, type Mention, rejectionOf } from '../support/assertions.js';
import { scratchFolder } from '../support/scratch.js';
import { type Content, expectUnreadable, lines, read } from './support.js';

const bytes = (text: string) => Buffer.from(text, 'latin1');
const zipped = gzipSync(`a,b\n${lines(5000, (i) => `${i},${i * i}`)}`);

test.each<[string, Content, Mention[]]>([
  ['a short row', 'a,b,c\n1,2,3\n\n1,2\n1,2,3\n', ['line 4', '2 cells', 'calls for 3']],
  ['a long row below a title', 'Title\r\n\r\na,b\r\n1,2\r\n1,2,3\r\n1,2\r\n', ['line 5', '3 cells', 'line 3']],
  ['a short row below quoted line ends', 'a,b\r"x\ry",1\rz\r', ['line 4', '1 cell']],
  ['rows that are all short', 'a,b,c\n1,2\n3,4\n', ['line 2', 'option skip']],
  ['rows that are mostly short', 'a,b,c\n1,2,3\n1,2\n3,4\n5,6\n', ['line 3']],
  ['short rows of text', 'a,b,c\nx,y\nz,w\n', ['line 2']],
  ['a short row between spaces', 'a b c\n1 2 3\n4 5\n6 7 8\n', ['line 3', 'spaces']],
  ['a short row among times', 'time stamp,x\n2020-01-01 10:00,1\n2020-01-01 11:00\n2020-01-01 12:00,3\n', ['line 3']],
  ['decimal commas between commas', 'a,b\n1,2,5\n2,3,5\n', ['line 2', 'option rowNames']],
  ['a second cell in one column', 'x\n1\n2\n3,4\n5\n', ['line 4', 'option decimal']],
  ['no header', '1.5,2\n3,4\n', ['line 1', 'option header']],
  ['no header above text and numbers', 'x 1.5\ny 2\n', ['line 1', 'option header']],
  [
    'no header, and spaces in cells between tabs',
    '1\toak\t2\n3\tred oak\t4\n5\tpin oak\t6\n',
    ['line 1', 'option header'],
  ],
  ['a row of units', 'a,b\nkg,m\n1.5,2.5\n2.5,3.5\n', ['line 2', 'units']],
  ['a title that looks like a header', 'Table one\nx y\n1 2\n3 4\n', ['line 2', 'option skip to 1']],
  ['two tables', 'x,y\n1,2\n\nu,v,w\n1,2,3\n4,5,6\n', ['line 4', '3 cells']],
  ['one column with bare commas', 'name\nSmith, John\nDoe, Jane\n', ['line 2', 'option delimiter']],
  ['an unclosed quote', 'a,b\n1,x\n2,"y\n3,z\n', ['line 3', 'never closed', 'option quote']],
  ['an unclosed quote in the header', '"a,b\n1,2\n', ['line 1', 'never closed']],
  ['a quote that the next one closes', 'a,b\n1,"x\n2,"y"\n', ['line 2', 'quote']],
  ['nothing', '', ['empty']],
  ['only blanks', '\ufeff\n \n,,\n', ['empty']],
  ['only no-break spaces', '\u00a0\n\u00a0\n', ['empty']],
  ['only a no-break space of Windows-1252', bytes('\xa0'), ['empty']],
  ['gzip cut short', zipped.subarray(0, 5000), ['gzip', 'truncated']],
  ['gzip without its checksum', zipped.subarray(0, -4), ['gzip', 'truncated']],
  ['damaged gzip', Buffer.concat([zipped.subarray(0, -8), Buffer.alloc(8)]), ['damaged gzip']],
  ['a workbook', bytes('PK\x03\x04\x14\0\0\0[Content_Types].xml'), ['.xlsx', 'readTable']],
  ['an old workbook', bytes('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), ['.xls']],
  ['a zip archive', bytes('PK\x03\x04\x14\0\0\0data.csv'), ['zip']],
  ['an .rds file', gzipSync(bytes('X\n\0\0\0\x03\0\x04')), ['R data']],
  ['JSON', '[{"a": 1, "b": 2}]', ['JSON']],
  ['any binary file', Uint8Array.from({ length: 999 }, (_, i) => (i * 37) % 256), ['binary']],
])('%s', (_, file, mentions) => expectUnreadable(file, ['readCsv', 'table.csv', ...mentions]));

test('input past the limits is refused without being read to its end', async () => {
  // Members of a gzip file follow one another, so these unpack to 4 GB.
  const bomb = (start: string, filler: string) =>
    Buffer.concat([gzipSync(start), ...Array(4096).fill(gzipSync(Buffer.alloc(2 ** 20, filler)))]);
  expectError(await rejectionOf(read(bomb('a,b\n1,2\n', 'x'))), 'ERR_TOO_LARGE', 'line 3', '32 MiB');
  await expectUnreadable(bomb(`a,b\n${'1,2\n'.repeat(20)}1,"`, `${'x'.repeat(999)}\n`), ['line 22', 'quote', '32 MiB']);
  expectError(await rejectionOf(read('a,'.repeat(1_000_001))), 'ERR_TOO_LARGE', '1000000 columns');
});

test("a file that cannot be opened gives Node's error", async () => {
  const folder = scratchFolder();
  await expect(readCsv(`${folder}/none.csv`)).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(readCsv(folder)).rejects.toMatchObject({ code: 'EISDIR' });
});

test.each<[object, string, Mention]>([
  [{ delimeter: ';' }, 'ERR_VALUE', "did you mean 'delimiter'"],
  [{ delimiter: '::' }, 'ERR_VALUE', 'one ASCII character'],
  [{ delimiter: '"' }, 'ERR_VALUE', 'delimiter and quote'],
  [{ decimal: ',', thousands: ',' }, 'ERR_VALUE', 'decimal and thousands'],
  [{ encoding: 'klingon' }, 'ERR_VALUE', 'encoding'],
  [{ missing: 'NA' }, 'ERR_TYPE', 'missing'],
  [{ missing: [-99] }, 'ERR_TYPE', 'missing[0]'],
  [{ skip: -1 }, 'ERR_VALUE', 'skip'],
  [{ text: ['wieght'] }, 'ERR_VALUE', "did you mean 'weight'"],
  [{ columns: ['wieght'] }, 'ERR_VALUE', "did you mean 'weight'"],
  [{ columns: ['row.names'] }, 'ERR_VALUE', 'option columns'],
  [{ dates: ['wieght'] }, 'ERR_VALUE', 'option dates'],
  [{ dates: 'weight' }, 'ERR_TYPE', 'dates'],
  [{ dates: { weight: '%Q' } }, 'ERR_VALUE', '%Q'],
  [{ dates: ['weight'], text: ['weight'] }, 'ERR_VALUE', 'text and dates'],
  [{ fill: 1 }, 'ERR_TYPE', 'fill'],
  [{ text: ['weight'], numeric: ['weight'] }, 'ERR_VALUE', 'text and numeric'],
])('the options %o are refused', async (options, code, mention) => {
  expectError(await rejectionOf(read('weight\n1\n', options)), code, mention);
});

test('the path must be one', async () => {
  expectError(await rejectionOf(readCsv(7 as never)), 'ERR_TYPE', 'path');
  expectError(await rejectionOf(readCsv('a,b\n1,2\n')), 'ERR_VALUE', 'not its text');
});
